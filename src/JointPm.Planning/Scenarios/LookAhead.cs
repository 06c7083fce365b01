using System.Text.Json;
using System.Text.Json.Serialization;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>The periods that are planned past the horizon: a number of them, or <see cref="Auto"/>.</summary>
[JsonConverter(typeof(Converter)), WholeOrAuto]
public readonly record struct LookAhead(int Periods)
{
    /// <summary>Enough to cover the longest commitment that a decision within the horizon can make.</summary>
    public static LookAhead Auto { get; } = new(0) { IsAuto = true };

    public bool IsAuto { get; private init; }

    public static implicit operator LookAhead(int periods) => new(periods);

    private sealed class WholeOrAutoAttribute : BindingAttribute
    {
        public override object? Bind(Binder binder, Node node, string path) =>
            binder.BindScalar(node, path, text => Parse(text), "a whole number of periods or auto");

        private static LookAhead? Parse(string text)
        {
            if (Spelling.Alike(text, "auto"))
            {
                return Auto;
            }

            var isWhole = Scalars.Number(text) is { } number && double.IsInteger(number);
            return isWhole ? new LookAhead(int.CreateSaturating(Scalars.Number(text)!.Value)) : null;
        }
    }

    internal sealed class Converter : JsonConverter<LookAhead>
    {
        public override LookAhead Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String ? Auto : reader.GetInt32();

        public override void Write(Utf8JsonWriter writer, LookAhead value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<object>(writer, value.IsAuto ? "auto" : value.Periods, options);
    }
}
