using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;

namespace JointPm.Twin.Domain.Replays;

/// <summary>What happened in some periods, beside what each run of the replayed plant did in them.</summary>
/// <param name="UnitValue">At which both sides' stock is valued.</param>
internal sealed record LegOutcome(PeriodFacts[] Actual, PeriodFacts[][] Runs, double UnitValue, HistoryGaps Gaps);

/// <summary>Reads one leg of the past from the snapshots at its boundaries, and has a replayed plant meet it.</summary>
internal sealed class PastLeg
{
    private readonly Scenario? _otherTerms;
    private readonly Policy _policy;
    private readonly int _first;
    private readonly double _openingStock;
    private readonly List<PeriodFacts> _actual = [];
    private readonly List<PeriodSetting> _settings = [];
    private FleetEstimate _last;

    public PastLeg(FleetSnapshot opening, Scenario? otherTerms, Policy policy)
    {
        _otherTerms = otherTerms;
        _policy = policy;
        _last = new FleetEstimate(opening, PlanTrail.None);
        _first = opening.At.NextPeriod;
        _openingStock = HistoryGaps.AllStock(_last);
    }

    /// <summary>Adds the period that ends at a snapshot.</summary>
    public void PassTo(FleetSnapshot boundary)
    {
        var before = _last.Snapshot;
        var terms = new FleetOutlook(_last).NextTerms();
        _last = new FleetEstimate(boundary, PlanTrail.None);
        _actual.Add(PastPeriod.Between(before, _last, terms));
        _settings.Add(new ReplayedTerms(before, _otherTerms, _policy).SettingFor(terms));
        LateHours.Spread(_actual, before, boundary);
    }

    public LegOutcome Simulate(SimulationOptions options, CancellationToken cancellation)
    {
        PeriodFacts[] actual = [.. _actual.Select((facts, k) => WithBelievedDemand(facts, _first + k))];
        var bills = new UpkeepBills(actual, _last.Snapshot);
        var settings = _settings.Zip(actual, (setting, facts) => setting with { Demand = DemandOf(setting, facts) });
        var runs = Simulator.Runs([.. settings], options, cancellation);

        var unitValue = new[] { CostOfUnit(actual), CostOfUnit([.. runs.SelectMany(run => run)]) }.Min() ?? 0;
        foreach (var run in runs)
        {
            // A side that ends with less stock has put cost off, not saved it.
            var ofStock = new CostBreakdown(Production: unitValue * (StockBuilt(actual) - StockBuilt(run)));
            var ofUpkeep = CostBreakdown.Sum(
                run.Zip(actual, (replayed, real) => bills.Correction(replayed, real.Terms))
            );
            run[^1] = run[^1] with { Adjustment = ofStock + ofUpkeep };
        }

        return new LegOutcome(actual, runs, unitValue, HistoryGaps.Of(actual, _first, _openingStock, _last));
    }

    private static double UnitsMade(PeriodFacts[] side) =>
        side.Sum(period => period.Machines.Sum(machine => machine.Units));

    /// <summary>By what was made and sold, so that units which a count found missing weigh on neither side.</summary>
    private static double StockBuilt(PeriodFacts[] side) =>
        UnitsMade(side) - side.Sum(period => period.Warehouses.Sum(warehouse => warehouse.Demand));

    /// <summary>Null if nothing was made.</summary>
    private static double? CostOfUnit(PeriodFacts[] side)
    {
        var cost = CostBreakdown.Sum(side.Select(period => period.Cost));
        var units = UnitsMade(side);
        return units > 0 ? (cost.Lease + cost.Production + cost.Preventive + cost.Corrective) / units : null;
    }

    /// <summary>Under the names that the replayed terms have for the lines.</summary>
    private Dictionary<LineId, double> DemandOf(PeriodSetting setting, PeriodFacts actual)
    {
        var products = _last.At.Terms.Products;
        var demand = actual.Warehouses.ToDictionary(
            facts => products.KeyOf(facts.Warehouse.Line),
            facts => facts.Demand
        );
        return setting
            .Terms.Lines()
            .ToDictionary(line => line.Line, line => demand.GetValueOrDefault(products.KeyOf(line.Line)));
    }

    /// <summary>With totals spread over their periods, slips taken out and silences filled.</summary>
    private PeriodFacts WithBelievedDemand(PeriodFacts facts, int period)
    {
        return facts with { Warehouses = [.. facts.Warehouses.Select(Believed)] };

        WarehouseFacts Believed(WarehouseFacts recorded) =>
            _last.Of(recorded.Warehouse.Line)?.DemandIn(period) is var (reported, assumed)
                ? recorded with
                {
                    Demand = reported + assumed,
                }
                : recorded;
    }
}
