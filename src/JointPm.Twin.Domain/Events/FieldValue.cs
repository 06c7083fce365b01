using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Events;

/// <summary>The JSON that was given for one field of an event.</summary>
/// <param name="problems">Is told if the value has the wrong form.</param>
internal readonly struct FieldValue(string name, JsonElement value, List<InputProblem> problems)
{
    private const int LongestSeries = 10_000;

    // Counters run for a machine's whole life.
    private const double LargestCounter = 1e15;

    /// <summary>Null if it does not have that form.</summary>
    public object? As(FieldForm form) =>
        form switch
        {
            FieldForm.Amount => Amount(WithinAttribute.Largest),
            FieldForm.Counter => Amount(LargestCounter),
            FieldForm.Flag => value.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? value.GetBoolean()
                : Refuse("true or false"),
            FieldForm.Text => Text(),
            FieldForm.Time => Rfc3339.Parse(value.ToString()) ?? Refuse(Rfc3339.Wanted),
            FieldForm.Date => Date() ?? Refuse("a date like 2027-01-04"),
            FieldForm.DateOrTime => DateOrTime() ?? Refuse($"a date like 2027-01-04, or {Rfc3339.Wanted}"),
            FieldForm.Series => Series(),
            _ => null,
        };

    private DateOnly? Date() =>
        Scalars.Date(value.ToString()) is { } date && ScenarioLimits.Admits(date.Year) ? date : null;

    private DateOrTime? DateOrTime()
    {
        var given = new DateOrTime(Date(), Rfc3339.Parse(value.ToString()));
        return given == default ? null : given;
    }

    private object? Amount(double most) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var amount) && amount >= 0 && amount <= most
            ? amount
            : Refuse($"a number from 0 to {most:0e0}");

    /// <summary>Systems often number their shipments and tools, so a number counts as its digits.</summary>
    private object? Text() =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number && value.ToString() is { Length: > 0 } text
            ? text
            : Refuse("some text");

    private object? Series()
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return As(FieldForm.Amount) is double only ? new[] { only } : null;
        }

        if (value.GetArrayLength() is 0 or > LongestSeries)
        {
            return Refuse($"a number, or a list of 1 to {LongestSeries:N0} numbers");
        }

        var amounts = new List<object?>();
        foreach (var (i, item) in value.EnumerateArray().Index())
        {
            amounts.Add(new FieldValue($"{name}[{i}]", item, problems).As(FieldForm.Amount));
        }

        return amounts.Contains(null) ? null : amounts.Cast<double>().ToArray();
    }

    private object? Refuse(string wanted)
    {
        problems.Add(new InputProblem($"data.{name}", $"is {Spelling.Clip(value.GetRawText())}; use {wanted}"));
        return null;
    }
}
