using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Snapshots;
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
        var steps = new List<ReplayStep>();
        FleetSnapshot? before = null;
        foreach (var boundary in replay.Boundaries)
        {
            cancellation.ThrowIfCancellationRequested();
            var snapshot = await (at with { Moment = boundary }).Snapshot();
            if (before is not null)
            {
                steps.Add(replay.Step(before, snapshot));
            }

            before = snapshot;
        }

        return await Waiting.OnOwnThread(() => replay.Simulate(id, steps, progress, cancellation), cancellation);
    }

    public void Dispose() => _turns.Dispose();
}
