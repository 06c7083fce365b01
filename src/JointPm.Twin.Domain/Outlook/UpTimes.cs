using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// When machines come, leave or are back from repair within a period, which they then have only part of.
/// </summary>
internal sealed class UpTimes
{
    // Enough for any shift, and short enough to read in a plan's scenario.
    private const int Decimals = 4;

    private readonly FleetMoment _at;
    private readonly ILookup<string, Edge> _edges;

    public UpTimes(FleetSnapshot snapshot, IEnumerable<Arrangement> arrangements)
    {
        _at = snapshot.At;
        var repairs = snapshot
            .Fleet.Select(machine => Stoppage.Of(machine, _at))
            .OfType<Stoppage>()
            .Select(stoppage => new Edge(stoppage.Machine, stoppage.BackAt, Begins: true));
        var moves = arrangements
            .Where(arrangement => arrangement.Binds)
            .Select(move => new Edge(move.Machine, _at.Grid.StartOf(move.From), move.Arrives));
        _edges = repairs.Concat(moves).ToLookup(edge => edge.Machine);
    }

    /// <summary>The part of a period in which a machine that has any of it can run.</summary>
    public Stretch In(WorkingPeriod period, string machine) =>
        _edges[machine]
            .Where(edge => edge.Time > period.Time.From && edge.Time < period.Time.To)
            .Aggregate(period.Time, (time, edge) =>
                edge.Begins ? time.After(edge.Time) : time with { To = Stretch.Earlier(time.To, edge.Time) }
            );

    /// <summary>States them as each machine's <c>availableShare</c>.</summary>
    /// <param name="first">The scenario's first period.</param>
    public Scenario Limit(Scenario scenario, int first) =>
        scenario with
        {
            Machines = [.. scenario.TypedMachines().Select(typed => Limit(typed, scenario, first))],
        };

    private Machine Limit(TypedMachine typed, Scenario scenario, int first)
    {
        // What is left of a period that has begun is counted in hours.
        var places = _edges[typed.Id]
            .Select(edge => _at.Grid.PeriodOf(edge.Time) - first)
            .Where(k => k >= scenario.PeriodsBegun && k < scenario.Calendar.Horizon)
            .Distinct();
        var shares = typed.Machine.AvailableShare;
        foreach (var k in places)
        {
            var stated = shares ?? 1;
            var share = ShareOf(new WorkingPeriod(_at, first + k), typed);
            shares = share < 1 ? stated.With(k, stated[k] * share) : shares;
        }

        return typed.Machine with
        {
            AvailableShare = shares,
        };
    }

    /// <summary>Rounded up, so that rounding costs no shift.</summary>
    private double ShareOf(WorkingPeriod period, TypedMachine typed)
    {
        var full = typed.Type.FullLoadHours;
        var share = period.HoursWithin(In(period, typed.Id), full) / full;
        return Math.Round(share, Decimals, MidpointRounding.ToPositiveInfinity);
    }

    /// <param name="Begins">Whether the machine can run from then on, or only until then.</param>
    private sealed record Edge(string Machine, DateTimeOffset Time, bool Begins);
}
