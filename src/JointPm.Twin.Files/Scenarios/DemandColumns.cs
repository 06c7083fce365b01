using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>A column of a table whose periods run across the top.</summary>
/// <param name="IsSpread">Whether it holds the period's standard deviation, and not its mean.</param>
internal sealed record PeriodColumn(Column Column, PeriodLabel Label, bool IsSpread);

/// <summary>The ways in which a table of demand may be laid out.</summary>
internal static class DemandColumns
{
    public const string Warehouse = "warehouse";
    public const string Product = "product";

    // Plain numbers across the top are periods only where so many count up together.
    private const int ShortestCount = 3;

    private static readonly Per[] OverTime = [Per.Day, Per.Week, Per.Month, Per.Year];

    public static Field Mean { get; } =
        new(
            "mean",
            Measure.Count,
            "demand|forecast|mean demand|expected demand|sales forecast|quantity|qty|units|volume|sales|plan"
        )
        {
            Rates = OverTime,
            AddsUp = true,
        };

    public static Field StdDev { get; } =
        new("stdDev", Measure.Count, "sd", "standard deviation", "std", "stdev", "sigma") { TakesShare = true };

    /// <summary>Those that say when a row is, the most exact first, with what a plain number counts in each.</summary>
    public static (Field Field, LabelKind? Bare)[] Times { get; } =
    [
        (
            new(
                "date",
                Measure.Time,
                "start|start date|from|day|week commencing|week starting|week start|week of|"
                    + "w/c|week ending|w/e|month ending|period start"
            ),
            null
        ),
        (new("period", Measure.Time), LabelKind.Period),
        (new("week", Measure.Time, "calendar week", "iso week", "cw", "kw", "wk"), LabelKind.Week),
        (new("month", Measure.Time, "monat", "mois"), LabelKind.Month),
        (new("quarter", Measure.Time), LabelKind.Quarter),
    ];

    /// <summary>A row for each period, or the periods across the top.</summary>
    public static TableShape Usual(KnownIds warehouses, KnownIds products) =>
        new([.. Keys(warehouses, products), Mean, StdDev], [Mean.Name])
        {
            // A warehouse may be called W1, and a row of data has one period in it.
            PeriodsAmong = columns =>
                Across(columns.FindAll(column => !IsId(column.Own, warehouses, products))) is { Count: > 1 } periods
                    ? periods.ConvertAll(period => period.Column)
                    : [],
        };

    /// <summary>A row for each period, and a column for each of some warehouses or products.</summary>
    public static TableShape ByName(KnownIds warehouses, KnownIds products, List<string> names)
    {
        var own = names.Select(name => Mean with { Name = FieldOf(name), Aliases = [name] }).ToList();
        return new([.. Keys(warehouses, products), .. own, StdDev], [.. own.Select(field => field.Name)]);
    }

    public static string FieldOf(string name) => $"demand of {name}";

    /// <summary>Where there are weeks or months, the quarters among them are only their sums.</summary>
    public static List<PeriodColumn> Across(List<Column> columns)
    {
        var found = columns.Select(column => PeriodOf(column, bare: null)).OfType<PeriodColumn>().ToList();
        if (found.Count == 0)
        {
            return Counting(columns);
        }

        var finest = found.Min(period => period.Label.Kind);
        return found.FindAll(period => period.Label.Kind == finest);
    }

    private static bool IsId(string text, KnownIds warehouses, KnownIds products) =>
        text.Any(char.IsLetter) && (warehouses.Knows(text) || products.Knows(text));

    private static Field[] Keys(KnownIds warehouses, KnownIds products) =>
        [
            new(Warehouse, Measure.Text, "depot|warehouse id|dc|distribution centre|distribution center|location|site")
            {
                Holds = warehouses.Knows,
            },
            new(Product, Measure.Text, "product id|product code|sku|item|article|material|part number")
            {
                Holds = products.Knows,
            },
            .. Times.Select(time => time.Field),
            new("year"),
        ];

    private static List<PeriodColumn> Counting(List<Column> columns)
    {
        var numbered = columns.Select(column => PeriodOf(column, LabelKind.Period)).OfType<PeriodColumn>().ToList();
        var countsFromOne = numbered.Index().All(entry => entry.Item.Label.Number == entry.Index + 1);
        return countsFromOne && numbered.Count >= ShortestCount ? numbered : [];
    }

    /// <summary>The year may stand above the months, or a month above its mean and its spread.</summary>
    private static PeriodColumn? PeriodOf(Column column, LabelKind? bare)
    {
        var own = PeriodLabel.Parse(column.Text, bare)
            ?? PeriodLabel.Parse(column.Lower?.Name ?? column.Whole.Name, bare);
        if (own is not null)
        {
            return new(column, own, IsSpread: false);
        }

        var isSpread = GoesBy(StdDev, column.Own);
        return (isSpread || GoesBy(Mean, column.Own)) && PeriodLabel.Parse(column.Above) is { } above
            ? new(column, above, isSpread)
            : null;
    }

    private static bool GoesBy(Field field, string heading) =>
        field.Aliases.Prepend(field.Name).Any(name => Accents.Fold(name) == Accents.Fold(heading));
}
