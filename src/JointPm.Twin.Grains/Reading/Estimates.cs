using System.Collections.Concurrent;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Reading;

/// <summary>
/// Gathers what an estimate of the floor rests on: the subjects' states, the plans, and the stray events.
/// </summary>
internal sealed class Estimates(FleetReader reader, EventLog log, PlanTrails trails, TimeProvider clock)
{
    // In a larger fleet than this, one subject's view may rest on a fleet's estimate that is a moment old.
    private const int MostMachinesForFresh = 100;
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(10);

    // A clock that is wrong for longer than this many events is reported with this count.
    private const int MostStrays = 10_000;

    private readonly ConcurrentDictionary<int, Shared> _shared = new();

    /// <param name="withTools">Tools catch up when they are read, and nothing else depends on them.</param>
    public async Task<FleetEstimate> Of(FleetAt at, bool withTools = false)
    {
        var snapshot = await at.Snapshot(withTools);
        var trail = await trails.Since(FleetEstimate.FirstSilentPeriod(snapshot), at.Id, at.Moment, at.Point);
        return new FleetEstimate(snapshot, trail);
    }

    /// <summary>One subject's view needs the whole fleet's laws and balance, so such views share an estimate.</summary>
    /// <param name="at">Opened for that subject.</param>
    public async Task<FleetEstimate> Around(FleetAt at)
    {
        if (!at.Point.IsNow || at.Moment.Revision.Machines.Count <= MostMachinesForFresh)
        {
            return await Of(at.Point.IsNow ? await reader.Open(at.Name) : at);
        }

        if (!_shared.TryGetValue(at.Id, out var known) || !StillHolds(known, at))
        {
            known = new Shared(at.Terms.Sequence, clock.GetTimestamp(), Of(await reader.Open(at.Name)));
            _shared[at.Id] = known;
        }

        return await known.Estimate;
    }

    public async Task<List<Doubt>> Doubts(FleetAt at, FleetEstimate estimate)
    {
        var lastBelieved = at.Point.AsOf is null ? at.NothingAfter : null;
        var strays = await log.Outside(at.Id, at.Sequence, WrongClocks.Earliest(at.Terms), lastBelieved, MostStrays);
        return estimate.Doubts(strays);
    }

    private bool StillHolds(Shared known, FleetAt at) =>
        known.Terms == at.Terms.Sequence
        && known.Estimate is { IsFaulted: false, IsCanceled: false }
        && clock.GetElapsedTime(known.Timestamp) <= Moment;

    private sealed record Shared(long Terms, long Timestamp, Task<FleetEstimate> Estimate);
}
