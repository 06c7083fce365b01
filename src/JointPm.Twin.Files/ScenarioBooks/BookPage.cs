using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Sources;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>
/// One sheet of a scenario's workbook as it came back, with its columns in any order. Unlike in other tables, no row is
/// taken for a total and no dash for an empty cell, since either may be an id.
/// </summary>
internal sealed class BookPage
{
    private const int MostTitleRows = 20;

    private readonly Dictionary<string, int> _columns = [];

    /// <param name="headings">Those that it may have, as we write them.</param>
    /// <exception cref="InvalidInputException">It has none of them, has one twice, or has changed a unit.</exception>
    public BookPage(RowSource source, IEnumerable<string> headings, Action<string> warn)
    {
        Title = source.Name;
        var known = new BookHeadings(headings);
        var rows = source.Rows().ToList();
        var top = rows.Take(MostTitleRows).MaxBy(row => row.Cells.Count(cell => known.Find(cell.Text) is not null));
        foreach (var (column, cell) in top?.Filled ?? [])
        {
            var place = new CellAddress(Title, top!.Line, column);
            if (known.Take(cell.Text, place) is { } heading && !_columns.TryAdd(heading, column))
            {
                throw new InvalidInputException($"{place}", "repeats a heading; rename or remove one of the two");
            }
        }

        if (top is not null && _columns.Count == 0)
        {
            throw new InvalidInputException($"sheet {Title}", "has lost its headings; copy them from a new workbook");
        }

        var below = rows.FindAll(row => row.Line > top!.Line);
        var used = _columns.Values.ToHashSet();
        Rows = below.FindAll(row => row.Filled.Any(cell => used.Contains(cell.Column)));
        var unused = below.SelectMany(row => row.Filled).Select(cell => cell.Column).Except(used).Order().ToList();
        if (unused.Count > 0)
        {
            var names = unused.ConvertAll(column =>
                $"{CellAddress.Letters(column)} {Spelling.Clip(top![column].Text)}".Trim()
            );
            warn($"These columns of the sheet {Title} are not read: {Spelling.Some(names)}.");
        }

        if (Rows.Find(row => row.IsHidden) is { } hidden)
        {
            warn($"The sheet {Title} has hidden rows, from row {hidden.Line} on. They are read like the others.");
        }
    }

    public string Title { get; }

    public List<Row> Rows { get; }

    /// <summary>Null if the sheet lacks it.</summary>
    public int? ColumnOf(string heading) => _columns.TryGetValue(heading, out var column) ? column : null;

    public Cell Get(Row row, string heading) => ColumnOf(heading) is { } column ? row[column] : Cell.Empty;

    public CellAddress AddressOf(Row row, string heading) => new(Title, row.Line, ColumnOf(heading));
}

/// <summary>
/// Our own headings, which may have been retyped or have lost their units, but not have changed them.
/// </summary>
internal sealed class BookHeadings(IEnumerable<string> headings)
{
    private readonly Dictionary<string, string> _byName = headings.ToDictionary(NameOf);

    /// <summary>Null if it is none of them.</summary>
    public string? Find(string text) => _byName.GetValueOrDefault(NameOf(text));

    /// <inheritdoc cref="Find"/>
    /// <exception cref="InvalidInputException">It is one of them with another unit.</exception>
    public string? Take(string text, CellAddress place)
    {
        var ours = Find(text);
        return ours is null || !Heading.Of(text).IsExplicit || Accents.Fold(text) == Accents.Fold(ours)
            ? ours
            : throw new InvalidInputException(
                $"{place}",
                $"'{Spelling.Clip(text)}' gives another unit than the workbook takes; "
                    + $"convert the figures, and call it '{ours}'"
            );
    }

    private static string NameOf(string text) => Accents.Fold(text.Split('(', '[')[0]);
}
