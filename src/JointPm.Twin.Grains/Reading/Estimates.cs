using System.Collections.Concurrent;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Reading;

/// <summary>
/// Gathers what an estimate of the floor rests on: the subjects' states, the plans, and the stray events.
/// </summary>
internal sealed class Estimates(
    FleetReader reader,
    EventLog log,
    PlanTrails trails,
    LossStore losses,
    TimeProvider clock
)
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
        return new FleetEstimate(snapshot, await TrailFor(at, snapshot.Machines.Values, snapshot.Warehouses.Values));
    }

    /// <summary>
    /// One machine, with the laws of its type. The rest of the fleet is read only where that matters.
    /// </summary>
    /// <param name="at">Opened for that machine.</param>
    public async Task<(MachineEstimate Machine, FleetLaws Laws)> Of(FleetAt at, FleetMachine machine)
    {
        if (!IsShared(at))
        {
            var alone = MachineEstimate.Of(machine, new RecentPast(at.Moment, await TrailFor(at, [machine.State], [])));
            if (!alone.DependsOnStore)
            {
                var ofType = await (await ForAll(at)).MachinesOfType(machine.Type.Id);
                return (alone, new FleetLaws(FleetMachine.AllOf(at.Moment, ofType)));
            }
        }

        var fleet = await Around(at);
        return (fleet.Of(machine, at.Moment), fleet.Snapshot.Laws);
    }

    /// <summary>Each line of one warehouse. The rest of the fleet is read only where that matters.</summary>
    /// <param name="at">Opened for that warehouse.</param>
    public async Task<Func<Warehouse, WarehouseEstimate>> Of(FleetAt at, Warehouse warehouse)
    {
        var state = await at.Warehouse(warehouse.Id);
        var store = await at.StoreCount();
        var past = new RecentPast(at.Moment, await TrailFor(at, [], [state]));
        var alone = warehouse.Lines().ToDictionary(line => line.Line, Alone);
        if (!alone.Values.Any(line => line.DependsOnStore))
        {
            return line => alone[line.Line];
        }

        var fleet = await Around(at);
        return line => fleet.Of(line, alone[line.Line].State, at.Moment);

        WarehouseEstimate Alone(Warehouse line)
        {
            var key = at.Terms.Products.KeyOf(line.Product);
            return new(past, line, state.LineOf(key), store.LineOf(key), storeStock: null);
        }
    }

    public async Task<List<Doubt>> Doubts(FleetAt at, FleetEstimate estimate)
    {
        var lastBelieved = at.Point.AsOf is null ? at.NothingAfter : null;
        var strays = await log.Outside(at.Id, at.Sequence, WrongClocks.Earliest(at.Terms), lastBelieved, MostStrays);
        var knownAt = at.KnownAt ?? clock.GetUtcNow();
        var ofLosses = (await losses.All(at.Id)).Select(lost =>
            lost.ToDoubt(at.Terms.Grid.Zone, at.Point.AsOf, knownAt)
        );
        return [.. ofLosses.OfType<Doubt>(), .. estimate.Doubts(strays)];
    }

    /// <summary>Lets go of what is kept for a removed fleet.</summary>
    public void Forget(int fleet) => _shared.TryRemove(fleet, out _);

    private static bool IsShared(FleetAt at) =>
        at.Point.IsNow && at.Moment.Revision.Machines.Count > MostMachinesForFresh;

    private Task<PlanTrail> TrailFor(
        FleetAt at,
        IEnumerable<MachineState> machines,
        IEnumerable<WarehouseState> warehouses
    ) =>
        trails.Since(
            () => new RecentPast(at.Moment, PlanTrail.None).FirstSilentPeriod(machines, warehouses),
            at.Id,
            at.Moment,
            at.Point
        );

    /// <summary>Where a fleet was opened now for one subject, the others would not be cheap to read.</summary>
    private async Task<FleetAt> ForAll(FleetAt at) => at.Point.IsNow ? await reader.Open(at.Name) : at;

    /// <summary>The estimate of the fleet around one subject.</summary>
    private async Task<FleetEstimate> Around(FleetAt at)
    {
        if (!IsShared(at))
        {
            return await Of(await ForAll(at));
        }

        if (!_shared.TryGetValue(at.Id, out var known) || !StillHolds(known, at))
        {
            known = new Shared(
                at.Sequence,
                at.Terms.Sequence,
                at.Moment.Period,
                clock.GetTimestamp(),
                Of(await ForAll(at))
            );
            _shared[at.Id] = known;
        }

        return await known.Estimate;
    }

    private bool StillHolds(Shared known, FleetAt at) =>
        known.Terms == at.Terms.Sequence
        && known.Estimate is { IsFaulted: false, IsCanceled: false }
        && (
            (known.Sequence, known.Period) == (at.Sequence, at.Moment.Period)
            || clock.GetElapsedTime(known.Timestamp) <= Moment
        );

    private sealed record Shared(long Sequence, long Terms, int Period, long Timestamp, Task<FleetEstimate> Estimate);
}
