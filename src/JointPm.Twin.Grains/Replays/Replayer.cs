using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;

namespace JointPm.Twin.Grains.Replays;

/// <summary>Reads the past for a replay and runs it. Replays take every core, so a silo runs one at a time.</summary>
internal sealed class Replayer : IDisposable
{
    private readonly SemaphoreSlim _turns = new(1);

    public async Task<ReplayReport> Run(
        FleetAt at,
        string id,
        ReplayRequest request,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        using var turn = await _turns.TakeTurn(cancellation);
        var replay = new Replay(at.Moment, request);
        var past = new List<PastLeg>();
        foreach (var leg in replay.Legs)
        {
            past.Add(replay.Begin(await SnapshotAt(leg.Boundaries.First())));
            foreach (var boundary in leg.Boundaries.Skip(1))
            {
                cancellation.ThrowIfCancellationRequested();
                past[^1].PassTo(await SnapshotAt(boundary));
            }
        }

        return await Waiting.OnOwnThread(() => replay.Simulate(id, past, progress, cancellation), cancellation);

        Task<FleetSnapshot> SnapshotAt(FleetMoment boundary) => (at with { Moment = boundary }).Snapshot();
    }

    public void Dispose() => _turns.Dispose();
}
