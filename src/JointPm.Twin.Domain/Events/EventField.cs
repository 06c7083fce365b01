using System.Reflection;
using System.Text.Json;

namespace JointPm.Twin.Domain.Events;

/// <summary>What a field of an event's data holds.</summary>
internal enum FieldForm
{
    Amount,
    Counter,
    Flag,
    Text,
    Time,
    Date,
    DateOrTime,
    Series,

    /// <summary>Anything at all. It stays in the log, and is not read.</summary>
    Remark,
}

/// <param name="Name">As it stands in JSON.</param>
/// <param name="IsAdded">See <see cref="AddedAttribute"/>.</param>
internal sealed record EventField(string Name, FieldForm Form, bool Required, bool IsAdded)
{
    public bool IsNumber => Form is FieldForm.Amount or FieldForm.Counter;

    /// <summary>A parameter of an event's record is a field. It is required unless it may be null.</summary>
    public static EventField Of(ParameterInfo parameter) =>
        new(
            JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!),
            FormOf(parameter),
            Required: new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.NotNull,
            IsAdded: parameter.IsDefined(typeof(AddedAttribute))
        );

    private static FieldForm FormOf(ParameterInfo parameter)
    {
        var type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        return type.Name switch
        {
            nameof(Double) => parameter.IsDefined(typeof(CounterAttribute)) ? FieldForm.Counter : FieldForm.Amount,
            nameof(Boolean) => FieldForm.Flag,
            nameof(String) => FieldForm.Text,
            nameof(DateTimeOffset) => FieldForm.Time,
            nameof(DateOnly) => FieldForm.Date,
            nameof(DateOrTime) => FieldForm.DateOrTime,
            nameof(Object) => FieldForm.Remark,
            _ when type == typeof(double[]) => FieldForm.Series,
            _ => throw new NotSupportedException($"An event's field cannot be a {type}."),
        };
    }
}
