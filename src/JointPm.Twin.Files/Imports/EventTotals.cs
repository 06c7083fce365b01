using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Files.Imports;

/// <summary>Adds up a file's events, for its user to hold against the totals that they know.</summary>
internal static class EventTotals
{
    private const int RowsShown = 10;

    /// <summary>The preview with its first events and its totals.</summary>
    public static ImportPreview AddTo(ImportPreview preview, IEnumerable<FileRow> rows)
    {
        var first = new List<EventPreview>();
        var totals = new Dictionary<(string, string), SubjectTotal>();
        DateTimeOffset? earliest = null;
        DateTimeOffset? latest = null;
        foreach (var (line, e) in rows.SelectMany(row => row.Events, (row, e) => (row.Line, e)))
        {
            var data = JsonElement.Parse(e.Data);
            var key = (e.Subject, e.Type);
            totals[key] = With(totals.GetValueOrDefault(key) ?? new(e.Subject, e.Type, 0, null, null, null), data);
            earliest = earliest < e.Time ? earliest : e.Time;
            latest = latest > e.Time ? latest : e.Time;
            if (first.Count < RowsShown && !EventTypes.IsTerms(e.Type))
            {
                first.Add(new EventPreview(line > 0 ? line : null, e.Time, e.Type, e.Subject, data));
            }
        }

        var counts = totals.Values.AggregateBy(total => total.Type, seed: 0, (count, total) => count + total.Events);
        return preview with
        {
            Rows = first,
            Counts = new SortedDictionary<string, int>(counts.ToDictionary(), StringComparer.Ordinal),
            Totals =
            [
                .. totals
                    .Values.Where(total => !EventTypes.IsTerms(total.Type))
                    .OrderBy(total => total.Subject, StringComparer.Ordinal)
                    .ThenBy(total => total.Type, StringComparer.Ordinal),
            ],
            First = earliest,
            Last = latest,
        };
    }

    private static SubjectTotal With(SubjectTotal total, JsonElement data)
    {
        return total with
        {
            Events = total.Events + 1,
            Hours = Plus(total.Hours, "hours"),
            Units = Plus(total.Units, "units"),
            Cost = Plus(total.Cost, "cost"),
        };

        double? Plus(double? sum, string field) =>
            data.TryGetProperty(field, out var value)
            && value.ValueKind == JsonValueKind.Number
            && double.IsFinite(value.GetDouble())
                ? (sum ?? 0) + value.GetDouble()
                : sum;
    }
}
