using JointPm.Models.Reliability;
using JointPm.Planning.Advice;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Views;

/// <summary>Turns states into what users read.</summary>
internal static class SubjectViews
{
    // JSON has no infinity.
    private const double MostHazard = 1e300;

    public static MachineView Of(MachineEstimate believed, FleetLaws laws, FleetMoment at)
    {
        var machine = believed.Machine;
        var state = machine.State;
        var (learned, relativeRate) = laws.Of(machine);
        var planned = at.Stated.Planning.Learn ? learned : machine.Type;
        return new MachineView(
            machine.Id,
            machine.Type.Id,
            state.Condition,
            state.Books.AgeHours,
            state.Books.TotalHours,
            state.Books.Units,
            state.Failures,
            state.Services,
            Hazard(planned.Failure.Weibull, state.Books.AgeHours),
            LawOf(planned),
            state.LastEventAt,
            state.Oddities.Count,
            state.Oddities.Latest
        )
        {
            Stated = LawOf(machine.Type),
            Learned = LawOf(learned),
            RelativeFailureRate = relativeRate,
            EstimatedAgeHours = believed.AgeHours,
            Made = state.Books.ByProduct(at, books => books.Units),
        };
    }

    public static WarehouseView Of(WarehouseEstimate believed, FleetMoment at)
    {
        var state = believed.State;
        var wanted = state.Periods.Sum(tally => tally.Sales?.Wanted ?? 0);
        var service = new ServiceLevelView(
            believed.Warehouse.ServiceLevel,
            Achieved(state, at.Period),
            FillRate: wanted > 0 ? state.Served / wanted : null
        );
        return new WarehouseView(
            believed.Warehouse.Id,
            state.Stock,
            state.InTransit.Sum(sent => sent.Units),
            believed.SafetyStock(),
            service,
            state.Periods.Sum(tally => tally.Demand),
            state.Oddities.Count,
            state.Oddities.Latest
        )
        {
            Product = believed.Warehouse.Product,
            EstimatedStock = believed.Stock,
            EstimatedInTransit = believed.Arrivals.Sum(arrival => arrival.Units),
        };
    }

    public static List<MachineView> OfMachines(FleetEstimate estimate) =>
        [.. estimate.Machines.Values.Select(machine => Of(machine, estimate.Snapshot.Laws, estimate.At))];

    public static List<WarehouseView> OfWarehouses(FleetEstimate estimate) =>
        [
            .. estimate.At.Stated.Warehouses.Select(warehouse =>
                Of(warehouse, line => estimate.Of(line.Line)!, estimate.At)
            ),
        ];

    /// <summary>A warehouse with all its lines.</summary>
    public static WarehouseView Of(Warehouse warehouse, Func<Warehouse, WarehouseEstimate> believed, FleetMoment at)
    {
        var lines = warehouse.Lines().Select(line => Of(believed(line), at)).ToList();
        return warehouse.Products is null ? lines[0] : Summed(warehouse, lines);
    }

    public static StoreView OfStore(FleetEstimate estimate)
    {
        var products = estimate
            .At.Stated.Stores()
            .Select(store => new StoreView(estimate.Snapshot.StoreStockOf(store.Product))
            {
                Product = store.Product,
                EstimatedStock = estimate.StoreStockOf(store.Product),
            })
            .ToList();
        return new StoreView(products.Sum(own => own.Stock))
        {
            EstimatedStock = products.Sum(own => own.EstimatedStock),
            Products = estimate.At.Stated.Products is null ? null : products,
        };
    }

    /// <summary>When to replace a tool depends on the whole fleet's load, so they are read together.</summary>
    public static List<ToolView> OfTools(FleetEstimate estimate)
    {
        var scenario = new FleetOutlook(estimate).NextTerms();
        var limits = scenario.ToolTypes.ToDictionary(type => type.Id, type => Adviser.ReplaceAfter(scenario, type));
        return
        [
            .. estimate.Snapshot.FleetTools.Select(tool => Of(tool, tool.Type is null ? null : limits[tool.Type.Id])),
        ];
    }

    /// <summary>
    /// With a shape below 1 a new machine's rate is infinite, so the mean over its first hour stands in.
    /// </summary>
    public static double Hazard(Weibull law, double ageHours)
    {
        var rate = law.Hazard(ageHours);
        return Math.Min(MostHazard, ageHours > 0 || double.IsFinite(rate) ? rate : law.CumulativeHazard(1));
    }

    private static WarehouseView Summed(Warehouse warehouse, List<WarehouseView> lines)
    {
        var service = new ServiceLevelView(
            MeanOf(level => level.Target) ?? warehouse.ServiceLevel,
            MeanOf(level => level.Achieved),
            MeanOf(level => level.FillRate)
        );
        return new WarehouseView(
            warehouse.Id,
            lines.Sum(line => line.Stock),
            lines.Sum(line => line.InTransit),
            lines.Sum(line => line.SafetyStock),
            service,
            lines.Sum(line => line.Demand),
            lines.Sum(line => line.FlagCount),
            lines.SelectMany(line => line.Flags).OrderBy(flag => flag.Time).TakeLast(Oddities.Kept).ToArray()
        )
        {
            EstimatedStock = lines.Sum(line => line.EstimatedStock),
            EstimatedInTransit = lines.Sum(line => line.EstimatedInTransit),
            Products = lines,
        };

        double? MeanOf(Func<ServiceLevelView, double?> share)
        {
            var sellers = lines.FindAll(line => line.Demand > 0 && share(line.ServiceLevel) is not null);
            return sellers.Count > 0
                ? sellers.Sum(line => line.Demand * share(line.ServiceLevel)) / sellers.Sum(line => line.Demand)
                : null;
        }
    }

    private static ToolView Of(FleetTool tool, double? replaceAfter) =>
        new(
            tool.Id,
            tool.Type?.Id,
            tool.State.Condition,
            tool.Uses,
            tool.TotalUses,
            tool.State.Failures,
            tool.State.Replacements,
            replaceAfter,
            tool.State.Oddities.Count,
            tool.State.Oddities.Latest
        );

    private static FailureLawView LawOf(MachineType type) => new(type.Failure.Shape, type.Failure.ScaleHours);

    /// <summary>
    /// The share of periods that served all their demand, from the first with demand. Null before that.
    /// </summary>
    private static double? Achieved(WarehouseState state, int running)
    {
        var tallies = state.Periods.SkipWhile(tally => tally.Sales is null).ToList();
        if (tallies.Count == 0)
        {
            return null;
        }

        // A period with no event ends as the one before it did, so each tally stands until the next.
        var end = Math.Max(running, tallies[^1].Period) + 1;
        var ends = tallies.Skip(1).Select(tally => tally.Period).Append(end);
        var met = tallies.Zip(ends, (tally, until) => Stocks.IsBacklog(tally.Stock) ? 0 : until - tally.Period).Sum();
        var turnedAway = tallies.Count(tally => tally.Sales is { TurnedAway: true } && !Stocks.IsBacklog(tally.Stock));
        return (double)(met - turnedAway) / (end - tallies[0].Period);
    }
}
