using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// Tells a table's data from its comments, totals and repeated headings, and says what a reader of the sheet would not
/// expect to find in it.
/// </summary>
internal sealed partial class RowSieve(Reading reading, TableShape shape, Headings headings)
{
    private readonly HashSet<int> _headed =
    [
        .. headings.Columns.Select(column => column.Index),
        .. headings.Fields.Values.Select(pair => pair.Column.Index),
    ];

    private readonly int _width = headings
        .Fields.Values.Select(pair => pair.Column.Index + 1)
        .Append(headings.Width)
        .Max();

    /// <summary>How many the last whole reading passed over.</summary>
    public int Totals { get; private set; }

    /// <summary>Whether a label holds a word for a sum, as in "North total".</summary>
    public static bool SpeaksOfTotal(string label) => TotalWord().IsMatch(label);

    public IEnumerable<Row> Rows()
    {
        var unheaded = new SortedSet<int>();
        var hidden = 0;
        int? firstHidden = null;
        var totals = 0;
        foreach (var row in headings.Body().Where(row => !IsComment(row) && !IsFence(row) && !RepeatsHeadings(row)))
        {
            if (IsTotal(row))
            {
                totals++;
                continue;
            }

            var data = FaultedIfShifted(row);
            hidden += row.IsHidden ? 1 : 0;
            firstHidden ??= row.IsHidden ? row.Line : null;
            if (data.Fault is null)
            {
                unheaded.UnionWith(row.Filled.Select(cell => cell.Column).Where(column => !_headed.Contains(column)));
            }

            yield return data;
        }

        Totals = totals;
        WarnOfHidden(hidden, firstHidden);
        WarnOfUnheaded(unheaded);
    }

    [GeneratedRegex(
        @"\b((grand|sub) ?-?)?(totals?|sum|summe|zwischensumme|gesamt|gesamtergebnis|totaal|totale|somme)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TotalWord();

    /// <summary>An id such as #41 is none.</summary>
    [GeneratedRegex(@"^#(?!\S*[0-9])")]
    private static partial Regex Comment();

    /// <summary>Round text that was copied from a page.</summary>
    private static bool IsFence(Row row) => row.Filled is [{ Cell.Text: "```" }];

    /// <summary>An id may begin with # too, but its row is then a full one.</summary>
    private bool IsComment(Row row) =>
        row.Filled[0].Cell is { Kind: CellKind.Text, Text: ['#', ..] and var text }
        && Comment().IsMatch(text)
        && row.Filled.Length < Math.Max(2, headings.Understood);

    private bool RepeatsHeadings(Row row) =>
        Array.Exists(headings.Rows, own => row.Filled.AsSpan().SequenceEqual(own.Filled));

    /// <summary>"Total" is one. "Total loss of pressure" may be the remark on a whole row of data.</summary>
    private bool IsTotal(Row row)
    {
        var (column, first) = row.Filled[0];
        if (first.IsTyped || TotalWord().Match(first.Text) is not { Success: true, Index: 0 } word)
        {
            return false;
        }

        var rest = first.Text[word.Length..];
        var isKnownId = headings.FieldIn(column)?.Holds?.Invoke(first.Text) is true;
        return !isKnownId && (!rest.Any(char.IsLetterOrDigit) || !HasAllThatIsNeeded(row, besides: column));
    }

    private bool HasAllThatIsNeeded(Row row, int besides)
    {
        return shape.Needed.All(either =>
            either.Select(headings.Fields.GetValueOrDefault).OfType<Pairing>().ToList() is var pairs
            && (pairs.Count == 0 || pairs.Exists(IsFilled))
        );

        bool IsFilled(Pairing pair) => pair.Column.Index != besides && !row[pair.Column.Index].IsEmpty;
    }

    /// <summary>
    /// In a text file, a row wider than its headings has a separator inside a cell. In a sheet it is only a note.
    /// </summary>
    private Row FaultedIfShifted(Row row)
    {
        if (row.Width <= _width || headings.Source.IsSheet || row.Fault is not null)
        {
            return row;
        }

        return row with
        {
            Fault =
                $"has {row.Width} cells under {_width} headings, so they have shifted; "
                + $"put quotes round the cell that holds '{headings.Source.Name}'",
        };
    }

    private void WarnOfHidden(int count, int? first)
    {
        if (count > 0)
        {
            reading.Warn(
                $"{count:N0} row(s) are hidden, by a filter or by hand, from row {first} on. They are read like the "
                    + $"others. To leave rows out, delete them, or {reading.Entry("where", "HEADING", "VALUE")}."
            );
        }
    }

    private void WarnOfUnheaded(SortedSet<int> columns)
    {
        if (columns.Count > 0)
        {
            var numbers = Spelling.Some([.. columns.Select(column => $"{column + 1}")]);
            reading.Warn($"Columns that hold something but have no heading are not used: {numbers}.");
        }
    }
}
