using JointPm.Models.Numerics;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Output;
using Spectre.Console;

namespace JointPm.Twin.Host.Reports;

/// <summary>Lines and tables for a reader. Nothing passes through markup, so users' text stays text.</summary>
internal sealed class Report
{
    private const int Width = 200;
    private const int ColumnGap = 2;

    private readonly StringWriter _text;
    private readonly IAnsiConsole _console;

    private Report(StringWriter text)
    {
        _text = text;
        var plain = new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new() { UseDefaultEnrichers = false },
        };
        _console = AnsiConsole.Create(plain);
        _console.Profile.Width = Width;
        _console.Profile.Capabilities.Unicode = true;
    }

    public static string Render(Action<Report> write)
    {
        using var text = new StringWriter();
        write(new Report(text));
        var lines = text.ToString().Split('\n').Select(line => line.TrimEnd()).ToList();
        // No empty line comes first, or after another.
        var kept = lines.Where((line, i) => line.Length > 0 || (i > 0 && lines[i - 1].Length > 0));
        return $"{string.Join('\n', kept).TrimEnd()}\n";
    }

    public static string Interval(Estimate estimate, int decimals = 0) =>
        estimate.Low == estimate.High
            ? Number(estimate.Mean, decimals)
            : $"{Number(estimate.Mean, decimals)} ({Number(estimate.Low, decimals)} "
                + $"to {Number(estimate.High, decimals)})";

    public void Line(string? text) => _text.WriteLine(Terminal.Printable(text ?? ""));

    /// <summary>Columns with nothing in them are left out.</summary>
    public void Table(Sheet sheet, bool evenIfEmpty = false)
    {
        var rows = sheet.Rows.ToList();
        if (rows.Count > 0 || evenIfEmpty)
        {
            Line($"\n{sheet.Title}");
        }

        var columns = Enumerable
            .Range(0, sheet.Headings.Count)
            .Where(i => rows.Exists(row => row[i] is not (null or "")))
            .ToList();
        if (columns.Count == 0)
        {
            return;
        }

        var table = new Table().Border(TableBorder.None);
        foreach (var i in columns)
        {
            table.AddColumn(
                ColumnOf(sheet.Headings[i], isNumeric: rows.Exists(row => Sheet.NumberOf(row[i]) is not null))
            );
        }

        rows.ForEach(row => table.AddRow(columns.Select(i => new Text(Cell(row[i])))));
        _console.Write(table);
        Line("");
    }

    private static TableColumn ColumnOf(string heading, bool isNumeric) =>
        new(new Text(Terminal.Printable(heading)))
        {
            Alignment = isNumeric ? Justify.Right : Justify.Left,
            Padding = new Padding(left: 0, top: 0, right: ColumnGap, bottom: 0),
        };

    private static string Number(double value, int decimals) =>
        Sheet.Rounded(value, decimals).ToString($"N{decimals}", null);

    private static string Cell(object? cell) =>
        cell switch
        {
            double number => Number(number, 0),
            int or long => Number(Sheet.NumberOf(cell)!.Value, 0),
            Share share => $"{share.Value:0.0#%}",
            Precise precise => Number(precise.Value, precise.Decimals),
            DateOnly date => $"{date:O}",
            bool flag => flag ? "yes" : "",
            _ => Terminal.Printable($"{cell}"),
        };
}
