using JointPm.Models.Inputs;
using JointPm.Planning.Changes;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>Reads a scenario's workbook back, and names each problem by its sheet and cell.</summary>
internal sealed class ScenarioBookReader
{
    private readonly List<RowSource> _sheets;
    private readonly Action<string> _warn;
    private readonly MapNode _root = BookValues.NewMap();
    private readonly BookPlaces _places = new();

    // Each sheet's rows as they stand in the document, with their paths.
    private readonly Dictionary<BookSheet, List<(string Path, MapNode Node)>> _things = [];

    private string? _origin;

    private ScenarioBookReader(Book book, Action<string> warn)
    {
        _sheets = RowSource.Of(book);
        _warn = warn;
    }

    /// <param name="path">Of a workbook in any format.</param>
    /// <exception cref="InvalidInputException">It names the sheet, the cell and the fix of each problem.</exception>
    public static ScenarioEdit Read(string path, Func<Scenario, IEnumerable<InputProblem>> check, Action<string> warn)
    {
        var reader = new ScenarioBookReader(Books.Open(path)!, warn);
        try
        {
            return new(Document.Bind(reader.Root, path, check), reader._origin);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(reader._places.Locate);
        }
    }

    private static string? TextAt(MapNode node, string key) => (node.Get(key) as ScalarNode)?.Text;

    private MapNode Root()
    {
        ReadSettings();
        Array.ForEach([.. BookSheet.Main, .. BookSheet.Further], ReadList);
        ReadDemand();
        MarkThoseWithNoProducts(BookSheet.Makes, unless: "unitsPerHour");
        MarkThoseWithNoProducts(BookSheet.Stocks, unless: "stock");

        string[] ours = [BookSheet.Plant, BookSheet.Demand, .. _things.Keys.Select(sheet => sheet.Title)];
        if (
            _sheets.Select(sheet => sheet.Name).ExceptBy(ours.Select(Accents.Fold), Accents.Fold).ToList()
            is [_, ..] others
        )
        {
            _warn($"These sheets are not read: {Spelling.Some(others)}.");
        }

        return _root;
    }

    /// <summary>Null if the workbook lacks the sheet.</summary>
    private BookPage? PageOf(string title, IEnumerable<string> headings) =>
        _sheets.Find(sheet => Accents.Fold(sheet.Name) == Accents.Fold(title)) is { } source
            ? new BookPage(source, headings, _warn)
            : null;

    private void ReadSettings()
    {
        var (name, value) = (BookSheet.PlantHeadings[0], BookSheet.PlantHeadings[1]);
        var page = PageOf(BookSheet.Plant, BookSheet.PlantHeadings)
            ?? throw new InvalidInputException(
                "",
                $"has no sheet {BookSheet.Plant}, and so is no scenario; start from "
                    + "the workbook of jointpm init plant.xlsx"
            );
        if (Array.Find([name, value], heading => page.ColumnOf(heading) is null) is { } lost)
        {
            throw new InvalidInputException(
                $"sheet {BookSheet.Plant}",
                $"has no column {lost}; put that heading back, as a new workbook has it"
            );
        }

        var settings = BookSheet.Settings.ToDictionary(column => column.Heading);
        var known = new BookHeadings(settings.Keys);
        foreach (var row in page.Rows)
        {
            var label = page.Get(row, name).Text;
            var cell = page.Get(row, value);
            var place = page.AddressOf(row, value);
            if (Spelling.Alike(label, BookSheet.Origin))
            {
                _origin = cell.IsEmpty ? null : cell.Text;
                continue;
            }

            if (known.Take(label, page.AddressOf(row, name)) is not { } heading)
            {
                RefuseUnless(cell.IsEmpty, page.AddressOf(row, name), () =>
                    Spelling.IsNot("a setting", label, settings.Keys)
                );
                continue;
            }

            var column = settings[heading];
            RefuseUnless(_places.TryAdd(column.Path, _ => $"{place}, {heading}"), place, () =>
                "gives a setting a second time; remove one of them"
            );
            if (!cell.IsEmpty)
            {
                _root.Put(column.Path, BookValues.Of(cell, column, place));
            }
            else if (column.Keys is [{ Required: true } group, _, ..])
            {
                // So that it is the empty cell that is missed, and not its whole group.
                _root.Put(group.Name, BookValues.NewMap());
            }
        }
    }

    private void ReadList(BookSheet sheet)
    {
        var headings = Array.ConvertAll(sheet.Columns, column => column.Heading);
        var page = PageOf(sheet.Title, sheet.Owner is { } owning ? [owning.Singular, .. headings] : headings);
        var owners = sheet.Owner is null ? null : new Owners(sheet.Owner, _things[sheet.Owner], "id");
        _things[sheet] = [];
        _places.AddSheet(sheet);
        if (BookSheet.Main.Contains(sheet))
        {
            _root.Put(sheet.Key, BookValues.NewList());
        }

        foreach (var row in page?.Rows ?? [])
        {
            var (ownerPath, owner) = owners?.Find(page!, row) ?? ("", _root);
            var list = owner.Put(sheet.Key, BookValues.NewList());
            var path = $"{InputShape.Join(ownerPath, sheet.Key)}[{list.Items.Count}]";
            var node = BookValues.NewMap();
            foreach (
                var (column, heading) in sheet
                    .Columns.Zip(headings)
                    .Where(entry => !page!.Get(row, entry.Second).IsEmpty)
            )
            {
                node.Put(column.Path, BookValues.Of(page!.Get(row, heading), column, page.AddressOf(row, heading)));
            }

            list.Items.Add(node);
            _things[sheet].Add((path, node));
            _places.AddRow(path, sheet, page!, row);
        }
    }

    private void ReadDemand()
    {
        var periods = Enumerable.Range(1, FileLimits.MostColumns).Select(BookSheet.HeadingOfPeriod).ToList();
        if (PageOf(BookSheet.Demand, [.. BookSheet.DemandHeadings, .. periods]) is not { } page)
        {
            return;
        }

        var warehouses = new Owners(BookSheet.Warehouses, _things[BookSheet.Warehouses], "id");
        var stocks = _things[BookSheet.Stocks]
            .GroupBy(stock => stock.Path.Split('.')[0])
            .ToDictionary(own => own.Key, own => new Owners(BookSheet.Stocks, [.. own], "product"));
        periods = periods[..(periods.FindLastIndex(period => page.ColumnOf(period) is not null) + 1)];
        foreach (var row in page.Rows)
        {
            var (path, line) = warehouses.Find(page, row);
            if (!page.Get(row, BookSheet.Products.Singular).IsEmpty)
            {
                (path, line) = stocks
                    .GetValueOrDefault(path, new(BookSheet.Stocks, [], "product"))
                    .Find(page, row, BookSheet.Products.Singular);
            }

            ReadFigure(page, row, periods, $"{path}.demand", line.Put("demand", BookValues.NewMap()));
        }
    }

    private void ReadFigure(BookPage page, Row row, List<string> periods, string path, MapNode demand)
    {
        var heading = BookSheet.DemandHeadings[^1];
        var place = page.AddressOf(row, heading);
        var word = page.Get(row, heading).Text;
        var figure = Array.Find(BookSheet.Figures, known => Spelling.Alike(known, word))
            ?? throw new InvalidInputException($"{place}", Spelling.IsNot("a figure", word, BookSheet.Figures));
        RefuseUnless(demand.Get(figure) is null, place, () => "gives a figure a second time; remove one of the rows");

        var series = demand.Put(figure, BookValues.NewList());
        foreach (var period in periods[..(periods.FindLastIndex(period => !page.Get(row, period).IsEmpty) + 1)])
        {
            var cell = page.Get(row, period);
            RefuseUnless(!cell.IsEmpty, page.AddressOf(row, period), () =>
                $"has nothing for {period}, though it has for a later one; write 0 for no demand"
            );
            series.Items.Add(BookValues.OfNumber(cell, page.AddressOf(row, period)));
        }

        _places.TryAdd(path, rest => $"{place with { Column = null }}, the {rest.TrimStart('.')} that goes with it");
        _places.TryAdd($"{path}.{figure}", rest =>
            rest is ['[', .. var index, ']'] ? page.AddressOf(row, periods[int.Parse(index, null)]) : place
        );
    }

    /// <summary>In a plant of several products, one with no rows makes or stocks none of them.</summary>
    /// <param name="unless">The key that it would have in a plant of one.</param>
    private void MarkThoseWithNoProducts(BookSheet sheet, string unless)
    {
        foreach (
            var (_, owner) in _things[sheet.Owner!]
                .Where(owner => _things[BookSheet.Products].Count > 0 && owner.Node.Get(unless) is null)
        )
        {
            owner.Put(sheet.Key, BookValues.NewList());
        }
    }

    private static void RefuseUnless(bool holds, CellAddress place, Func<string> cause)
    {
        if (!holds)
        {
            throw new InvalidInputException($"{place}", cause());
        }
    }

    /// <summary>Some rows of one sheet, as the rows of another name them.</summary>
    /// <param name="key">The one that holds their names.</param>
    private sealed class Owners(BookSheet sheet, List<(string Path, MapNode Node)> rows, string key)
    {
        private readonly ILookup<string, (string Path, MapNode Node)> _byName = rows.ToLookup(row =>
            TextAt(row.Node, key) ?? ""
        );
        private readonly KnownIds _names = new(rows.Select(row => TextAt(row.Node, key)).OfType<string>());

        /// <exception cref="InvalidInputException">The row names none of them.</exception>
        public (string Path, MapNode Node) Find(BookPage page, Row row, string? heading = null)
        {
            heading ??= sheet.Singular;
            var name = page.Get(row, heading).Text;
            return _names.Find(name) is { } known
                ? _byName[known].First()
                : throw new InvalidInputException(
                    $"{page.AddressOf(row, heading)}",
                    Spelling.IsNot($"in the sheet {sheet.Title}", name, _byName.Select(named => named.Key))
                );
        }
    }
}
