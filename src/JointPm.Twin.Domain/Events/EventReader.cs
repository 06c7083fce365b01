using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <param name="Event">Null if its type is not known, or a field that it needs is not there.</param>
/// <param name="Problems">Of its data.</param>
internal readonly record struct EventReading(DomainEvent? Event, IReadOnlyList<InputProblem> Problems);

/// <summary>
/// Reads an event's data into its record. Fields that the twin does not know are kept in the log, and ignored.
/// </summary>
internal static class EventReader
{
    /// <summary>
    /// A field of the wrong form reads as if it were absent, so an older log folds under stricter rules.
    /// </summary>
    public static EventReading Read(FleetEvent e)
    {
        var kind = EventKind.Named(e.Type);
        var fields = kind?.Fields ?? [];
        var values = new object?[fields.Length];
        var problems = ReadFields(e.Data, fields, values);
        var missing = Missing(fields, values);
        var read = missing.Count == 0 ? kind?.Create(e, values) : null;
        if (problems.Count > 0)
        {
            return new(read, problems);
        }

        return new(read, read?.Objection is { } objection ? [objection] : missing);
    }

    private static List<InputProblem> ReadFields(string data, EventField[] fields, object?[] values)
    {
        var problems = new List<InputProblem>();
        try
        {
            using var document = JsonDocument.Parse(data, JsonTree.Shallow);
            foreach (var given in document.RootElement.EnumerateObject())
            {
                if (given.Value.ValueKind != JsonValueKind.Null && IndexOf(given, fields) is >= 0 and var i)
                {
                    values[i] = new FieldValue(fields[i].Name, given.Value, problems).As(fields[i].Form);
                }
            }

            return problems;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return [new InputProblem("data", "is not a JSON object; write it like {\"units\": 310}")];
        }
    }

    /// <summary>Nearly every name is spelled exactly, and that is found without making a string of it.</summary>
    private static int IndexOf(JsonProperty given, EventField[] fields)
    {
        for (var i = 0; i < fields.Length; i++)
        {
            if (given.NameEquals(fields[i].Name))
            {
                return i;
            }
        }

        return IndexOfAlike(given, fields);
    }

    private static int IndexOfAlike(JsonProperty given, EventField[] fields) =>
        Array.FindIndex(fields, field => Spelling.Alike(field.Name, given.Name));

    private static List<InputProblem> Missing(EventField[] fields, object?[] values)
    {
        var missing = new List<InputProblem>();
        for (var i = 0; i < fields.Length; i++)
        {
            if (fields[i].Required && values[i] is null)
            {
                missing.Add(new InputProblem($"data.{fields[i].Name}", "is missing; add it"));
            }
        }

        return missing;
    }
}
