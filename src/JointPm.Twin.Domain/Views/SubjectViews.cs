using JointPm.Models.Reliability;
using JointPm.Planning.Advice;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Views;

/// <summary>Turns states into what users read.</summary>
internal static class SubjectViews
{
    // JSON has no infinity.
    private const double MostHazard = 1e300;

    public static MachineView Of(FleetMoment at, FleetMachine machine, FleetLaws laws)
    {
        var state = machine.State;
        var (learned, relativeRate) = laws.Of(machine);
        var planned = at.Stated.Planning.Learn ? learned : machine.Type;
        return new MachineView(
            machine.Id,
            machine.Type.Id,
            state.Condition,
            state.AgeHours,
            state.TotalHours,
            state.Units,
            state.Failures,
            state.Services,
            Hazard(planned.Failure.Weibull, state.AgeHours),
            LawOf(planned),
            state.LastEventAt,
            state.Oddities.Count,
            state.Oddities.Latest
        )
        {
            Stated = LawOf(machine.Type),
            Learned = LawOf(learned),
            RelativeFailureRate = relativeRate,
        };
    }

    public static WarehouseView Of(FleetMoment at, Warehouse warehouse, WarehouseState state)
    {
        var forecast = new DemandOutlook(at, warehouse.Id, state).From(Math.Max(0, at.Period), warehouse.LeadTime + 1);
        var safetyStock = (warehouse with { Demand = forecast }).SafetyStock(
            warehouse.LeadTime,
            at.Stated.Planning.Safety
        );
        var demand = state.Periods.Sum(tally => tally.Demand ?? 0);
        var service = new ServiceLevelView(
            warehouse.ServiceLevel,
            Achieved(state, at.Period),
            FillRate: demand > 0 ? state.Served / demand : null
        );
        return new WarehouseView(
            warehouse.Id,
            state.Stock,
            state.InTransit.Sum(sent => sent.Units),
            safetyStock,
            service,
            demand,
            state.Oddities.Count,
            state.Oddities.Latest
        );
    }

    /// <summary>When to replace a tool depends on the whole fleet's load, so they are read together.</summary>
    public static List<ToolView> OfTools(FleetSnapshot snapshot)
    {
        var scenario = new FleetOutlook(snapshot).NextTerms();
        var limits = scenario.ToolTypes.ToDictionary(type => type.Id, type => Adviser.ReplaceAfter(scenario, type));
        return [.. snapshot.FleetTools.Select(tool => Of(tool, tool.Type is null ? null : limits[tool.Type.Id]))];
    }

    /// <summary>
    /// With a shape below 1 a new machine's rate is infinite, so the mean over its first hour stands in.
    /// </summary>
    public static double Hazard(Weibull law, double ageHours)
    {
        var rate = law.Hazard(ageHours);
        return Math.Min(MostHazard, ageHours > 0 || double.IsFinite(rate) ? rate : law.CumulativeHazard(1));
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

    /// <summary>The share of periods with no backlog, from the first with demand. Null before that.</summary>
    private static double? Achieved(WarehouseState state, int running)
    {
        var tallies = state.Periods.SkipWhile(tally => tally.Demand is null).ToList();
        if (tallies.Count == 0)
        {
            return null;
        }

        // A period with no event ends as the one before it did, so each tally stands until the next.
        var end = Math.Max(running, tallies[^1].Period) + 1;
        var ends = tallies.Skip(1).Select(tally => tally.Period).Append(end);
        var met = tallies.Zip(ends, (tally, until) => Stocks.IsBacklog(tally.Stock) ? 0 : until - tally.Period).Sum();
        return (double)met / (end - tallies[0].Period);
    }
}
