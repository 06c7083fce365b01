using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Jobs;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using Microsoft.Extensions.Hosting;

namespace JointPm.Twin.Grains.Replays;

internal sealed class ReplayGrain(
    FleetReader reader,
    RecordStore records,
    Replayer replayer,
    IHostApplicationLifetime lifetime
) : JobGrain<ReplayReport>(Kind, reader, records, lifetime), IReplayGrain
{
    private const string Kind = "replay";
    private const int ProgressDecimals = 3;

    private volatile float _progress;

    public async Task Start(ReplayRequest request)
    {
        var at = await Reader.Open(Fleet);
        if (!await HasStarted(at.Id))
        {
            await Begin(at.Id, cancellation =>
                replayer.Run(at, Id, request, share => _progress = (float)share, cancellation)
            );
        }
    }

    protected override ReplayReport Running() => new(Id, ReplayStatus.Running, Math.Round(_progress, ProgressDecimals));

    protected override ReplayReport Cancelled() => new(Id, ReplayStatus.Cancelled, _progress);

    protected override ReplayReport Failed(string failure) =>
        new(Id, ReplayStatus.Failed, _progress) { Failure = failure };
}
