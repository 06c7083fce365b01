using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>A number for each period, counted from 0. It is never empty, and its last entry repeats for ever.</summary>
[JsonConverter(typeof(Converter)), NumberOrList]
[SuppressMessage("Naming", "CA1710", Justification = "The model calls it a series.")]
public sealed class Series : IEnumerable<double>
{
    private readonly double[] _values;

    public Series(IEnumerable<double> values)
    {
        _values = [.. values];
        if (_values.Length == 0)
        {
            throw new ArgumentException("A series needs a value.", nameof(values));
        }
    }

    /// <summary>How many entries were given.</summary>
    public int Length => _values.Length;

    public double this[int period] => _values[Math.Clamp(period, 0, _values.Length - 1)];

    public static implicit operator Series(double value) => new([value]);

    /// <summary>The same numbers, counted from another period. Before the first entry, that one repeats.</summary>
    public Series From(int period)
    {
        var before = Enumerable.Repeat(_values[0], Math.Max(0, -period));
        var rest = _values.Skip(Math.Min(period, _values.Length - 1));
        return new(before.Concat(rest));
    }

    /// <summary>The same numbers, but for one period's.</summary>
    internal Series With(int period, double value) =>
        value == this[period]
            ? this
            : new(Enumerable.Range(0, Math.Max(Length, period + 2)).Select(k => k == period ? value : this[k]));

    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)_values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class NumberOrListAttribute : BindingAttribute
    {
        public override object? Bind(Binder binder, Node node, string path) =>
            binder.BindOneOrMany<double>(node, path) is { Count: > 0 } values
                ? new Series(values)
                : binder.Refuse(node, path, "is an empty list; give a number, or one for each period");
    }

    internal sealed class Converter : JsonConverter<Series>
    {
        public override Series Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number
                ? reader.GetDouble()
                : new Series(JsonSerializer.Deserialize<double[]>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, Series value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<object>(writer, value.Length == 1 ? value[0] : value._values, options);
    }
}
