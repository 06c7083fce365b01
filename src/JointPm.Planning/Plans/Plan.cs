using JointPm.Planning.Documents;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Plans;

/// <summary>What to do in each period, what it costs, and how far from the optimum that can be.</summary>
public record Plan
{
    /// <summary>The scenario's name.</summary>
    public required string Name { get; init; }

    public required string Currency { get; init; }

    public Policy Policy { get; init; }

    /// <summary>Of all its periods, the look-ahead included.</summary>
    public required CostBreakdown Cost { get; init; }

    /// <summary>Of the periods up to the horizon.</summary>
    public CostBreakdown CostInHorizon
    {
        get => LookAhead == 0 ? Cost : field;
        init;
    }

    /// <summary>
    /// How many of its periods lie past the horizon. They are planned and costed, and are not advice.
    /// </summary>
    public int LookAhead { get; init; }

    /// <summary>Proven: no plan of the scenario costs less, under any policy.</summary>
    public double LowerBound { get; init; }

    /// <summary>1 − <see cref="LowerBound"/> / total.</summary>
    public double Gap => Cost.Total > 0 ? Math.Max(0, 1 - (LowerBound / Cost.Total)) : 0;

    public StopReason Stopped { get; init; }

    /// <summary>What to know before acting on it, such as each doubt about the state that it starts from.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Terms that the plan keeps to, and that would be worth changing.</summary>
    public IReadOnlyList<string> Suggestions { get; init; } = [];

    /// <summary>The store's reserve that was planned for, which is worth knowing when the scenario says auto.</summary>
    public double Reserve { get; init; }

    /// <summary>Under the periodic and gravity policies, their dates. A re-plan keeps them.</summary>
    public StandingDates? StandingDates { get; init; }

    public required IReadOnlyList<PlanPeriod> Periods { get; init; }

    /// <summary>Each lease, return and visit of the horizon in order of date, with its reason.</summary>
    public IReadOnlyList<Decision> Decisions { get; init; } = [];

    public required IReadOnlyList<MachinePlan> Machines { get; init; }

    public required IReadOnlyList<WarehousePlan> Warehouses { get; init; }

    /// <summary>The tools that the plan's output needs, by type. Their cost is not part of the plan's.</summary>
    public IReadOnlyList<ToolPlan> Tools { get; init; } = [];

    /// <summary>The periods that pages and reports show.</summary>
    internal int Horizon => Periods.Count - (IsCutOff ? 0 : LookAhead);

    private bool IsCutOff { get; init; }

    public string ToJson() => JsonFormat.Write<object>(this);

    /// <summary>
    /// The same with its periods cut off at the horizon, for showing. Its costs and bound stay as they are.
    /// </summary>
    internal Plan UpToHorizon() =>
        LookAhead == 0
            ? this
            : this with
            {
                IsCutOff = true,
                Periods = [.. Periods.Take(Horizon)],
                Machines = [.. Machines.Select(own => own with { Periods = [.. own.Periods.Take(Horizon)] })],
                Warehouses = [.. Warehouses.Select(own => own with { Periods = [.. own.Periods.Take(Horizon)] })],
                Tools = [.. Tools.Select(own => own with { Periods = [.. own.Periods.Take(Horizon)] })],
            };

    /// <summary>
    /// A search may have reached its gap against another bound or cost than the ones that this states.
    /// </summary>
    internal Plan WithTrueStop(double wantedGap) =>
        Stopped == StopReason.GapReached && Gap > wantedGap + Tolerances.Gap
            ? this with
            {
                Stopped = StopReason.EffortSpent,
            }
            : this;

    /// <summary>The place of a grid's period, or −1 if the plan has none with the same beginning and length.</summary>
    internal int IndexOfPeriod(PeriodGrid grid, int period)
    {
        var start = grid.DateOf(period);
        var index = Periods.ToList().FindIndex(own => own.Start == start);
        if (index < 0 || Periods.Count == 1)
        {
            return index;
        }

        var step = index + 1 < Periods.Count ? 1 : -1;
        return Periods[index + step].Start == grid.DateOf(period + step) ? index : -1;
    }
}

/// <summary>Why the search ended. Under the first two, the same input always gives the same plan.</summary>
public enum StopReason
{
    GapReached,
    EffortSpent,
    TimeLimit,
    Cancelled,
}

/// <summary>The plant as a whole in one period. Stock is that at the period's end.</summary>
public sealed record PlanPeriod(
    DateOnly Start,
    int OnSite,
    double Hours,
    double Output,
    int Services,
    int Visits,
    double Shipped,
    double StoreStock
)
{
    /// <summary>What one more unit, taken from the store in this period, would cost.</summary>
    public double UnitCost { get; init; }

    /// <summary>What a place in one of this period's visits is worth.</summary>
    public double ServicePrice { get; init; }

    /// <summary>The scenario's keys whose limits the plan reaches in this period.</summary>
    public IReadOnlyList<string> Binding { get; init; } = [];

    /// <summary>In a fleet that lists products. The plant's output, shipments and stock are their sums.</summary>
    public IReadOnlyDictionary<string, ProductPeriod>? Products { get; init; }

    /// <param name="product">Null for all of them.</param>
    internal double StoreStockOf(string? product) =>
        product is null ? StoreStock : Products?.GetValueOrDefault(product).StoreStock ?? 0;
}

/// <summary>One product in one period, over the whole plant. Stock is that at the period's end.</summary>
public readonly record struct ProductPeriod(double Output, int Setups, double Shipped, double StoreStock)
{
    /// <summary>What one more unit would cost, with its share of a set-up for a long run.</summary>
    public double UnitCost { get; init; }
}

public sealed record MachinePlan(string Id, IReadOnlyList<MachinePeriod> Periods);

/// <summary>One machine's decisions for one period, and what follows from them.</summary>
public readonly record struct MachinePeriod(bool OnSite, double Hours, bool Pm)
{
    /// <summary>The age at the period's end.</summary>
    public double AgeHours { get; init; }

    public double ExpectedFailures { get; init; }

    public double Output { get; init; }

    /// <summary>Units by product, in a fleet that lists products. The output is their sum.</summary>
    public IReadOnlyDictionary<string, double>? Make { get; init; }

    /// <param name="product">Null for all of them.</param>
    internal double OutputOf(string? product) => product is null ? Output : Make?.GetValueOrDefault(product) ?? 0;
}

public sealed record WarehousePlan(string Id, IReadOnlyList<WarehousePeriod> Periods);

/// <summary>One period's shipment. The stocks are those at the end of the period in which it arrives.</summary>
public readonly record struct WarehousePeriod(double Ship)
{
    public double Vehicles { get; init; }

    public DateOnly Arrives { get; init; }

    public double Stock { get; init; }

    public double SafetyStock { get; init; }

    public double Shortfall { get; init; }

    /// <summary>Units by product, in a fleet that lists products. The shipment is their sum.</summary>
    public IReadOnlyDictionary<string, double>? Cargo { get; init; }

    /// <summary>The stocks by product, in such a fleet. The warehouse's are their sums.</summary>
    public IReadOnlyDictionary<string, ProductStock>? Products { get; init; }

    /// <summary>The decision to send these units of each line.</summary>
    internal static WarehousePeriod Sending(Warehouse warehouse, Func<Warehouse, double> unitsOf) =>
        warehouse.Products is null
            ? new(unitsOf(warehouse))
            : Carrying(warehouse.Lines().Select(line => KeyValuePair.Create(line.Product!, unitsOf(line))));

    /// <summary>The decision to send these units of some products.</summary>
    internal static WarehousePeriod Carrying(IEnumerable<KeyValuePair<string, double>> units)
    {
        var cargo = units.Where(load => load.Value > 0).ToDictionary();
        return new(cargo.Values.Sum()) { Cargo = cargo };
    }

    /// <summary>One product's shipment and stocks, or with null all of them.</summary>
    internal WarehousePeriod Of(string? product)
    {
        if (product is null)
        {
            return this;
        }

        var stocks = Products?.GetValueOrDefault(product) ?? default;
        return new(Cargo?.GetValueOrDefault(product) ?? 0)
        {
            Arrives = Arrives,
            Stock = stocks.Stock,
            SafetyStock = stocks.SafetyStock,
            Shortfall = stocks.Shortfall,
        };
    }
}

/// <summary>One product at one warehouse, at the end of the period in which a shipment arrives.</summary>
public readonly record struct ProductStock(double Stock, double SafetyStock, double Shortfall);

/// <param name="Interval">In periods.</param>
public sealed record StandingDates(DateOnly First, int Interval)
{
    /// <summary>The first of a calendar's periods that is one of the dates.</summary>
    internal int NextIn(PlanCalendar calendar)
    {
        var first = calendar.PeriodOf(First);
        return first >= 0 ? first : ((first % Interval) + Interval) % Interval;
    }
}

/// <param name="Id">The tool type.</param>
/// <param name="ReplaceAfterUses">Null when it is best run until it fails.</param>
public sealed record ToolPlan(string Id, double? ReplaceAfterUses, IReadOnlyList<ToolPeriod> Periods);

/// <param name="Ready">The new tools to have at hand: enough with the type's service level.</param>
public readonly record struct ToolPeriod(double Uses, double ExpectedReplacements, int Ready);
