using JointPm.Models.Numerics;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;

namespace JointPm.Twin.Domain.Replays;

/// <param name="From">Rounded up to a period boundary.</param>
/// <param name="To">Rounded down to one, and to now.</param>
/// <param name="Scenario">Other terms to replay under, as JSON.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ReplayRequest")]
internal sealed record ReplayRequest(
    [property: Id(0)] DateTimeOffset From,
    [property: Id(1)] DateTimeOffset To,
    [property: Id(2)] string? Policy,
    [property: Id(3)] string? Scenario,
    [property: Id(4)] int Runs,
    [property: Id(5)] int Seed
);

internal enum ReplayStatus
{
    Running,
    Done,
    Cancelled,
    Failed,
}

/// <summary>
/// A replay: while it runs, its progress; once it is done, what happened beside what the policy would have done.
/// </summary>
internal sealed record ReplayReport(string Id, ReplayStatus Status, double Progress)
{
    public string? Failure { get; init; }

    public string? Currency { get; init; }

    public Policy? Policy { get; init; }

    public DateTimeOffset? From { get; init; }

    public DateTimeOffset? To { get; init; }

    public int? Runs { get; init; }

    public int? Seed { get; init; }

    public ReplaySide? Actual { get; init; }

    public ReplaySide? Replayed { get; init; }

    /// <summary>
    /// The actual cost less the replayed one. Never above 0 unless the history <see cref="IsSupported"/>.
    /// </summary>
    public Estimate? Saving { get; init; }

    /// <summary>Whether enough of the history is on record to claim a saving.</summary>
    public bool? IsSupported { get; init; }

    /// <summary>
    /// The part of the replayed cost that is booked in its last period: under production for ending with less stock,
    /// and
    /// under upkeep for the real bills and failure rates.
    /// </summary>
    public CostBreakdown? Adjustment { get; init; }

    /// <summary>What was missing from the history, and what was assumed for it.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    public IReadOnlyList<ReplayPeriod>? Periods { get; init; }
}

/// <param name="Cost">By part; for the replay, the mean over its runs.</param>
/// <param name="EndStock">In the store and the warehouses.</param>
internal sealed record ReplaySide(
    CostBreakdown Cost,
    Estimate Total,
    Estimate DowntimeHours,
    Estimate Failures,
    IReadOnlyList<ServiceResult> Warehouses,
    double EndStock
)
{
    public static ReplaySide Of(PeriodFacts[][] runs)
    {
        var summary = SimulationResult.Of(policy: default, runs);
        var endStock = runs.Average(run => run[^1].StoreStock + run[^1].Warehouses.Sum(facts => facts.Stock));
        return new(summary.Parts, summary.Cost, summary.DowntimeHours, summary.Failures, summary.Warehouses, endStock);
    }
}

/// <param name="Replayed">The mean cost over the runs, with the decisions of the first.</param>
internal sealed record ReplayPeriod(DateOnly Start, double Demand, PeriodSide Actual, PeriodSide Replayed)
{
    /// <param name="runs">The same period of each run.</param>
    public static ReplayPeriod Of(PeriodFacts actual, PeriodFacts[] runs) =>
        new(
            actual.Terms.Calendar.Start,
            actual.Warehouses.Sum(warehouse => warehouse.Demand),
            PeriodSide.Of(actual, actual.Cost.Total),
            PeriodSide.Of(runs[0], runs.Average(facts => facts.Cost.Total))
        );
}

internal sealed record PeriodSide(double Cost, int OnSite, double Hours, IReadOnlyList<string> Serviced, double Shipped)
{
    public static PeriodSide Of(PeriodFacts facts, double cost) =>
        new(
            cost,
            facts.Machines.Count(machine => machine.OnSite),
            facts.Machines.Sum(machine => machine.Hours),
            [.. facts.Machines.Where(machine => machine.Services > 0).Select(serviced => serviced.Machine.Id)],
            facts.Warehouses.Sum(warehouse => warehouse.Shipped)
        );
}
