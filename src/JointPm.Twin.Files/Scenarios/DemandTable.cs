using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>A table of demand as sales departments keep it, which may serve many warehouses and products.</summary>
internal sealed class DemandTable
{
    private readonly Reading _reading;
    private readonly Surroundings _scenario;
    private readonly KnownIds _warehouses;
    private readonly KnownIds _products;
    private readonly SmallTable _table;
    private readonly SalesReader _sales;
    private readonly ILookup<LineId, Row> _rows;
    private readonly Dictionary<(LineId Rows, string Field), LineId> _served = [];

    public DemandTable(Reading reading, Surroundings scenario)
    {
        _reading = reading;
        _scenario = scenario;
        _warehouses = new KnownIds(scenario.Warehouses);
        _products = new KnownIds(scenario.Products);
        _table = new SmallTable(reading, ShapeOfFile(), DemandColumns.Mean);
        _sales = new SalesReader(_table, scenario.Calendar);
        _rows = Keyed().ToLookup(entry => entry.Key, entry => entry.Row);
    }

    private bool NamesWarehouses => _table.File.Has(DemandColumns.Warehouse);

    private bool NamesProducts => _table.File.Has(DemandColumns.Product);

    /// <param name="line">Of the scenario, which later problems are reported at.</param>
    public MapNode Of(LineId stocked, int line)
    {
        var parts = KeysOf(stocked).Select(key => SeriesOf(stocked, key)).ToList();
        if (parts.Count == 0)
        {
            var named = Spelling.Some([.. _rows.Select(rows => Spelling.Clip($"{rows.Key}"))]);
            var others = _rows.Count > 0 ? $", only for {named}" : "";
            throw _table.File.Refusal(null, $"has no row for '{stocked}'{others}; add one, or correct the name");
        }

        // A fleet of one product sells all that a table lists for the warehouse.
        var periods = Enumerable
            .Range(0, parts.Max(part => part.Count))
            .Select(period => parts.ConvertAll(part => part[Math.Min(period, part.Count - 1)]))
            .ToList();
        WarnIfShort(periods.Count);
        var means = periods.Select(all => all.Sum(part => part.Mean));
        var spreads = periods.Select(all => Math.Sqrt(all.Sum(part => part.StdDev * part.StdDev)));
        return new MapNode(line, [Entry("mean", means), Entry("stdDev", spreads)]);

        MapEntry Entry(string key, IEnumerable<double> series) =>
            new(
                line,
                key,
                new ListNode(
                    line,
                    [.. series.Select(value => new ScalarNode(line, $"{value:G15}") { IsSettled = true })]
                )
            );
    }

    /// <summary>Once every warehouse has asked. Their sales would be in no plan.</summary>
    public void WarnOfUnusedRows()
    {
        var used = _served.Keys.Select(key => key.Rows);
        if (
            _rows.Select(rows => rows.Key).Except(used).Select(key => Spelling.Clip($"{key}")).ToList() is [_, ..] names
        )
        {
            _reading.Warn(
                $"The rows of {Spelling.Some(names)} are not used, since no demand in the scenario takes them."
            );
        }
    }

    private TableShape ShapeOfFile()
    {
        var usual = DemandColumns.Usual(_warehouses, _products);
        var byName = DemandColumns.ByName(_warehouses, _products, [.. _scenario.Warehouses.Union(_scenario.Products)]);
        return Fits(usual) || !Fits(byName) ? usual : byName;

        bool Fits(TableShape shape)
        {
            var finder = new HeadingFinder(_reading, shape);
            return finder.Lacking(finder.Find()) is null;
        }
    }

    /// <summary>
    /// A pivot table names a warehouse or a product once, above the rows that belong to it. Where the outer of the two
    /// has a row to itself besides those, that row is their sum.
    /// </summary>
    private IEnumerable<(LineId Key, Row Row)> Keyed()
    {
        var isByProduct =
            _table.File.PairOf(DemandColumns.Product)?.Column.Index
            < _table.File.PairOf(DemandColumns.Warehouse)?.Column.Index;
        var named = new List<(string Outer, string Inner, bool StandsAlone, Row Row)>();
        var outer = "";
        var inner = "";
        foreach (var row in _table.Rows.Where(row => !IsTotal(row)))
        {
            var warehouse = _warehouses.Match(_table.Text(row, DemandColumns.Warehouse));
            var product = _products.Match(_table.Text(row, DemandColumns.Product));
            var (ownOuter, ownInner) = isByProduct ? (product, warehouse) : (warehouse, product);
            var isNewGroup = ownOuter.Length > 0 && ownOuter != outer;
            outer = ownOuter.Length > 0 ? ownOuter : outer;
            inner = ownInner.Length > 0 || isNewGroup ? ownInner : inner;

            // Where the periods run down, a row with no name of its own is the next period of the one above.
            var standsAlone = ownInner.Length == 0 && (_table.File.Headings.Periods.Count > 0 || inner.Length == 0);
            named.Add((outer, inner, standsAlone, row));
        }

        var withParts = named.Where(entry => !entry.StandsAlone).Select(entry => entry.Outer).ToHashSet();
        return from entry in named
            where !entry.StandsAlone || !withParts.Contains(entry.Outer)
            select (isByProduct ? KeyOf(entry.Inner, entry.Outer) : KeyOf(entry.Outer, entry.Inner), entry.Row);

        static LineId KeyOf(string warehouse, string product) => new(warehouse, product.Length > 0 ? product : null);
    }

    private bool IsTotal(Row row) =>
        row.Cells.Any(cell =>
            RowSieve.SpeaksOfTotal(cell.Text)
            && IsLabel(row, cell)
            && !_warehouses.Knows(cell.Text)
            && !_products.Knows(cell.Text)
        );

    /// <summary>Whether the cell says whose or when the row is, and so is not some remark on it.</summary>
    private bool IsLabel(Row row, Cell cell) =>
        _table.File.Headings.Fields.Values.Any(pair => row[pair.Column.Index] == cell);

    /// <summary>A column that the table lacks holds for all.</summary>
    private List<LineId> KeysOf(LineId line)
    {
        var place = NamesWarehouses ? line.Place : "";
        if (line.Product is not null || !NamesProducts)
        {
            var key = new LineId(place, NamesProducts ? line.Product : null);
            return _rows.Contains(key) ? [key] : [];
        }

        var keys = _rows.Select(rows => rows.Key).Where(key => key.Place == place).ToList();
        if (keys.Count > 1)
        {
            _reading.Warn("The scenario lists no products, so the table's products are added up for each warehouse.");
        }

        return keys;
    }

    private List<(double Mean, double StdDev)> SeriesOf(LineId line, LineId key)
    {
        var field = FieldFor(line);
        if (!_served.TryAdd((key, field), line) && _served[(key, field)] != line)
        {
            _reading.Warn(
                $"It does not tell '{_served[(key, field)]}' from the others that take it, so each gets the whole "
                    + "demand. To split it, add a column warehouse or product."
            );
        }

        var start = _scenario.Calendar.Start;
        var sales = _sales
            .Read([.. _rows[key]], field)
            .Where(part => part.Span.To > start)
            .OrderBy(part => part.Span.From)
            .ToList();
        if (sales.Count == 0)
        {
            throw _table.File.Refusal(
                null,
                $"has no demand for '{line}' from {start:O} on; add it, or move calendar.start"
            );
        }

        if (DemandSeries.FirstBreak(sales, start) is var (broken, expected))
        {
            var cause =
                broken.Span.From > expected
                    ? $"has no demand for '{line}' from {expected:O} until "
                        + $"{broken.Span.From:O}; add it, even if it is 0"
                    : $"gives the demand of '{line}' from {broken.Span.From:O} a second "
                        + "time; keep one figure for each period";
            throw _table.File.Refusal(broken.Line, cause);
        }

        return DemandSeries.Of(sales, _scenario.Calendar);
    }

    /// <summary>The field of the line's own column, in a table that has one for each.</summary>
    private string FieldFor(LineId line)
    {
        if (_table.File.Shape.PeriodsAmong is not null)
        {
            return DemandColumns.Mean.Name;
        }

        return new[] { line.Product, line.Place }
            .OfType<string>()
            .Select(DemandColumns.FieldOf)
            .FirstOrDefault(_table.File.Has)
            ?? throw _table.File.Refusal(_table.File.Headings.LastLine, $"has no column for '{line}'; add one");
    }

    private void WarnIfShort(int periods)
    {
        if (periods > 1 && periods < _scenario.Calendar.Horizon)
        {
            var end = _scenario.Calendar.DateOf(periods);
            _reading.Warn($"It has no demand from {end:O} on, so the last period's is taken to repeat.");
        }
    }
}
