using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <summary>An event of a simulated floor, with the type that the twin knows it by, less its prefix.</summary>
public sealed record FloorEvent(
    string Type,
    string Subject,
    DateTimeOffset Time,
    IReadOnlyDictionary<string, object> Data
);

/// <summary>Tells what happened in one simulated period, as the events that a plant would send.</summary>
internal sealed class FloorReporter(PeriodSpan period, Action<FloorEvent> emit)
{
    // When things happen, as shares of the period.
    private const double MoveAt = 0.001;
    private const double ServiceAt = 0.01;
    private const double RunFrom = 0.02;
    private const double DispatchAt = 0.92;
    private const double ReceiptAt = 0.94;
    private const double DemandAt = 0.96;

    // The shares of the period over which its hours, and all its repairs, are spread.
    private const double RunShare = 0.8;
    private const double RepairsShare = 0.02;

    // Within a repair's pause, the failure comes just after the start and the repair just before the end.
    private const double FailureInPause = 0.01;
    private const double RepairInPause = 0.99;

    private const double MostHoursInReport = 24;

    /// <param name="make">The output by product, in a fleet that lists products.</param>
    public void Ran(Transition transition, double output, Dictionary<string, double>? make, List<DrawnFailure> failures)
    {
        var machine = transition.Machine;
        if (transition.Installs || transition.Returns)
        {
            Emit(MoveAt, transition.Installs ? "machine.leased" : "machine.returned", machine.Id);
        }

        if (transition.Decided.Pm)
        {
            Emit(ServiceAt, "machine.serviced", machine.Id, ("hours", machine.Type.Pm.Hours));
        }

        // With no report at all, the twin could not tell an idle machine from a silent one.
        if (transition.Decided is { OnSite: true, Hours: 0 })
        {
            Emit(RunFrom + RunShare, "machine.produced", machine.Id, ("hours", 0.0), ("units", 0.0));
        }

        Produced(machine.Id, RunsOf(transition, output, make), failures);
    }

    public void Dispatched(LineId line, Shipment sent) =>
        Emit(DispatchAt, "shipment.dispatched", line, ("shipment", sent.Id), ("units", sent.Units));

    public void Received(LineId line, Shipment sent) =>
        Emit(ReceiptAt, "shipment.received", line, ("shipment", sent.Id), ("units", sent.Units));

    public void Demanded(LineId line, double units) => Emit(DemandAt, "demand.recorded", line, ("units", units));

    /// <summary>The products follow each other, each for its share of the hours.</summary>
    private static List<Run> RunsOf(Transition transition, double output, Dictionary<string, double>? make)
    {
        var (type, hours) = (transition.Machine.Type, transition.Decided.Hours);
        if (make is not { Count: > 0 })
        {
            return [new Run(Product: null, From: 0, hours, output)];
        }

        var runs = new List<Run>();
        foreach (var (product, units) in make)
        {
            var from = runs.LastOrDefault().Until;
            var length = hours * type.WayToMake(product)!.HoursFor(units) / type.HoursToMake(make);
            runs.Add(new Run(product, from, runs.Count == make.Count - 1 ? hours : from + length, units));
        }

        return runs;
    }

    /// <summary>
    /// A report at each failure and change of product, and at least one for each day's worth of hours.
    /// </summary>
    private static IEnumerable<Stop> Stops(List<Run> runs, List<DrawnFailure> failures)
    {
        var hours = runs[^1].Until;
        var days = Enumerable.Range(1, (int)Math.Ceiling(hours / MostHoursInReport));
        var daily = days.Select(day => Math.Min(hours, day * MostHoursInReport));
        return failures
            .Select(failure => new Stop(failure.AfterHours, failure.RepairHours))
            .Concat(daily.Concat(runs.Select(run => run.Until)).Select(after => new Stop(after, RepairHours: null)))
            .OrderBy(stop => stop.AfterHours);
    }

    private void Produced(string machine, List<Run> runs, List<DrawnFailure> failures)
    {
        var hours = runs[^1].Until;
        var pause = RepairsShare / (1 + failures.Count);
        var reported = 0.0;
        var repairs = 0;
        foreach (var (afterHours, repair) in Stops(runs, failures))
        {
            var at = RunFrom + (RunShare * afterHours / Math.Max(hours, Tolerances.LeastDivisor)) + (pause * repairs);
            var unreported = afterHours - reported;
            if (unreported > 0)
            {
                var run = runs.Find(run => run.Until >= afterHours);
                var units = run.Units * unreported / (run.Until - run.From);
                Emit(at, "machine.produced", new LineId(machine, run.Product), ("hours", unreported), ("units", units));
            }

            if (repair is { } repairHours)
            {
                Emit(at + (pause * FailureInPause), "machine.failed", machine);
                Emit(at + (pause * RepairInPause), "machine.repaired", machine, ("hours", repairHours));
                repairs++;
            }

            reported = afterHours;
        }
    }

    private void Emit(double share, string type, LineId line, params (string Name, object Value)[] data) =>
        Emit(share, type, line.Place, line.Product is { } product ? [.. data, ("product", product)] : data);

    private void Emit(double share, string type, string subject, params (string Name, object Value)[] data)
    {
        var time = period.Start.AddSeconds(Math.Round(share * period.Duration.TotalSeconds));
        emit(new FloorEvent(type, subject, time, data.ToDictionary()));
    }

    private readonly record struct Stop(double AfterHours, double? RepairHours);

    /// <summary>The hours of a period, counted from its first, in which one product is made.</summary>
    private readonly record struct Run(string? Product, double From, double Until, double Units);
}
