using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Imports;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Host.Reports;

/// <summary>The preview of an import, for a reader.</summary>
internal static class PreviewReport
{
    private const int TotalsShown = 60;

    public static string Sentence(ImportTally tally, int badRows)
    {
        var replaced = tally.Replaced > 0 ? $", {tally.Replaced:N0} earlier events replaced" : "";
        var skipped = badRows > 0 ? $", {badRows:N0} rows skipped" : "";
        return $"{tally.Accepted:N0} events accepted, {tally.Duplicates:N0} duplicates{replaced}{skipped}.";
    }

    public static void Write(Report report, ImportPreview preview)
    {
        report.Line(string.Join('\n', preview.Notes));
        WriteUnderstanding(report, preview);
        WriteEvents(report, preview);
        if (preview.Mapping is { } mapping)
        {
            report.Line($"\nA mapping to check, and to save for --mapping\n{Yaml(mapping)}");
        }

        var effect = preview.Effect is { } tally ? $"With the good rows: {Sentence(tally, badRows: 0)} " : "";
        report.Line(
            $"\n{effect}{preview.BadRows:N0} bad rows, {preview.LeftOutRows:N0} left out. Nothing was imported."
        );
    }

    private static string Short(string type) => type[EventTypes.Prefix.Length..];

    private static Precise? Sum(double? value) => value is { } sum ? new(sum, Decimals: 2) : null;

    private static void WriteUnderstanding(Report report, ImportPreview preview)
    {
        report.Table(
            Sheet.Of(
                "Columns",
                preview.Columns,
                ("", column => column.Number),
                ("heading", column => column.Heading),
                ("read as", column => column.Fields is [] ? "not used" : string.Join(", ", column.Fields)),
                ("in", column => column.Note),
                ("holds", column => string.Join(" | ", column.Values.Take(3)))
            )
        );
        report.Table(
            Sheet.Of(
                "Words for types",
                preview.Words,
                ("word", word => word.Word),
                ("rows", word => word.Rows),
                ("read as", word =>
                    word.Types is null ? "not known" : string.Join(", ", word.Types.DefaultIfEmpty("no event"))
                )
            )
        );
    }

    private static void WriteEvents(Report report, ImportPreview preview)
    {
        report.Table(
            Sheet.Of(
                "The first events",
                preview.Rows,
                ("row", row => row.Line),
                ("time", row => $"{row.Time:yyyy-MM-dd HH:mm K}"),
                ("type", row => Short(row.Type)),
                ("subject", row => row.Subject),
                ("data", row => row.Data.GetRawText())
            )
        );
        report.Table(
            Sheet.Of(
                $"Totals from {preview.First:yyyy-MM-dd HH:mm K} to {preview.Last:yyyy-MM-dd HH:mm K}",
                preview.Totals.Take(TotalsShown),
                ("subject", total => total.Subject),
                ("type", total => Short(total.Type)),
                ("events", total => total.Events),
                ("hours", total => Sum(total.Hours)),
                ("units", total => Sum(total.Units)),
                ("cost", total => Sum(total.Cost))
            )
        );
        if (preview.Totals.Count > TotalsShown)
        {
            report.Line($"… and {preview.Totals.Count - TotalsShown:N0} more, which --format json lists.");
        }
    }

    /// <summary>Texts are quoted as in JSON, which YAML reads whatever they hold.</summary>
    private static string Yaml(TableMapping mapping)
    {
        var lines = new List<string>();
        foreach (var (key, value) in JsonSerializer.SerializeToNode(mapping, JsonFormat.Options)!.AsObject())
        {
            if (value is not JsonObject group)
            {
                lines.Add($"{key}: {JsonFormat.Write(value)}");
            }
            else if (group.Count > 0)
            {
                lines.Add($"{key}:");
                lines.AddRange(
                    group.Select(entry => $"  {JsonFormat.Write(entry.Key)}: {OneOrList(entry.Value!.AsArray())}")
                );
            }
        }

        return string.Join('\n', lines);

        static string OneOrList(JsonArray values) =>
            values is [var only] ? JsonFormat.Write(only) : $"[{string.Join(", ", values.Select(JsonFormat.Write))}]";
    }
}
