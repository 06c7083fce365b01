using System.Text.Json;
using System.Text.Json.Serialization;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>The stock that the store should keep back: a number of units, or <see cref="Auto"/>.</summary>
[JsonConverter(typeof(Converter)), NumberOrAuto]
public readonly record struct Reserve(double Units)
{
    /// <summary>Sized by the buffer-and-reserve model from the fleet's own laws and rates.</summary>
    public static Reserve Auto { get; } = new(0) { IsAuto = true };

    public bool IsAuto { get; private init; }

    public static implicit operator Reserve(double units) => new(units);

    private sealed class NumberOrAutoAttribute : BindingAttribute
    {
        public override object? Bind(Binder binder, Node node, string path) =>
            binder.BindScalar(node, path, text => Parse(text), "a number or auto");

        private static Reserve? Parse(string text) =>
            Spelling.Alike(text, "auto") ? Auto : (Reserve?)Scalars.Number(text);
    }

    internal sealed class Converter : JsonConverter<Reserve>
    {
        public override Reserve Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String ? Auto : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, Reserve value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<object>(writer, value.IsAuto ? "auto" : value.Units, options);
    }
}
