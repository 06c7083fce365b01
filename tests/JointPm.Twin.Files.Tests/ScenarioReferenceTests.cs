using System.Text;
using JointPm.Planning.Documents;
using JointPm.Planning.Vocabulary;
using JointPm.Twin.Files.ScenarioBooks;

namespace JointPm.Twin.Files.Tests;

/// <summary>Every key has a planner's words, and the reference in the docs is written from them.</summary>
public class ScenarioReferenceTests
{
    private const string Marker =
        "<!-- What follows is written from the keys' declarations by ScenarioReferenceTests. -->";

    private static readonly (string Title, string Path, BookColumn[] Columns)[] Sections =
    [
        (BookSheet.Plant, null, BookSheet.Settings),
        .. BookSheet.Main.Select(SectionOf),
        (BookSheet.Demand, "warehouses[].demand", [.. BookColumn.AllOf(typeof(DemandForecast))]),
        .. BookSheet.Further.Select(SectionOf),
    ];

    [Fact]
    public void Every_key_has_a_meaning_a_default_unless_it_is_needed_and_an_example_that_reads()
    {
        var lacking =
            from column in Sections.SelectMany(section => section.Columns)
            let key = column.Keys[^1]
            let isNeeded = key.IsNeeded(isGiven: _ => false)
            where column.Term.Meaning == "" || (column.Term.Default is null) != isNeeded || !Reads(column)
            select $"{key.Property.DeclaringType.Name}.{key.Name}";

        Assert.Empty(lacking);
    }

    [Fact]
    public void The_reference_is_current()
    {
        var path = Path.Combine(Repository.Root, "docs", "scenario.md");
        var written = File.ReadAllText(path).ReplaceLineEndings("\n");
        var current = $"{written.Split(Marker)[0]}{Marker}\n{string.Concat(Sections.Select(TableOf))}";
        if (written != current)
        {
            File.WriteAllText(Path.ChangeExtension(path, ".received.md"), current);
        }

        Assert.True(written == current, "Move docs/scenario.received.md over docs/scenario.md.");
    }

    private static (string, string, BookColumn[]) SectionOf(BookSheet sheet) =>
        (sheet.Title, sheet.Owner is { } owner ? $"{owner.Key}[].{sheet.Key}[]" : $"{sheet.Key}[]", sheet.Columns);

    private static bool Reads(BookColumn column)
    {
        var key = column.Keys[^1];
        var binder = new Binder();
        var record = binder.Bind(Document.Parse($"{key.Name}: {column.Term.Example}"), key.Property.DeclaringType, "");
        var problems = binder.Problems.Concat(InputShape.OutOfRange(record));
        return column.Term.Example is not null && !problems.Any(problem => problem.Field.Split('[')[0] == key.Name);
    }

    private static string TableOf((string Title, string Path, BookColumn[] Columns) section)
    {
        var table = new StringBuilder($"\n## {section.Title}\n\n");
        table.Append(section.Path is null ? "" : $"In a file, these keys stand under `{section.Path}`.\n\n");
        table.Append("| key | name on pages and in the workbook | meaning | unit | default | example |\n");
        table.Append("|---|---|---|---|---|---|\n");
        return table.AppendJoin("", section.Columns.Select(RowOf)).ToString();
    }

    private static string RowOf(BookColumn column)
    {
        var term = column.Term;
        var choices = column.Type.IsEnum ? string.Join(", ", column.Choices.Select(word => $"`{word}`")) : null;
        var unit = column.HoldsNumbers ? $"{term.Unit}; a series" : term.Unit ?? choices;
        var need = column.Keys switch
        {
            _ when column.IsNeeded => "needed",
            [.., { Substitute: not null }] => "needed with one product",
            [.., var group, _] => $"needed with `{group.Name}`",
            _ => null,
        };
        string[] cells =
        [
            $"`{column.Path}`",
            Term.LabelOf(column.Keys),
            term.Meaning,
            unit,
            term.Default ?? need,
            $"`{term.Example}`",
        ];
        return $"| {string.Join(" | ", cells)} |\n";
    }
}
