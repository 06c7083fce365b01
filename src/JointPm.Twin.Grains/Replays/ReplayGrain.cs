using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using Microsoft.Extensions.Hosting;

namespace JointPm.Twin.Grains.Replays;

internal sealed class ReplayGrain(
    FleetReader reader,
    RecordStore records,
    Replayer replayer,
    IHostApplicationLifetime lifetime
) : Grain, IReplayGrain, IDisposable
{
    private const string Kind = "replay";
    private const int ProgressDecimals = 3;
    private static readonly TimeSpan LongerThanAnyReplay = TimeSpan.FromDays(1);

    private readonly CancellationTokenSource _cancel = CancellationTokenSource.CreateLinkedTokenSource(
        lifetime.ApplicationStopping
    );
    private Task? _running;
    private volatile float _progress;

    private string Id => SubjectKey.SubjectOf(this.GetPrimaryKeyString());

    private string Fleet => SubjectKey.FleetOf(this.GetPrimaryKeyString());

    public async Task Start(ReplayRequest request)
    {
        var at = await reader.Open(Fleet);
        var id = Id;
        if (_running is not null || await records.Get(at.Id, Kind, id) is not null)
        {
            return;
        }

        // This stands if the silo stops before the replay does.
        await Store(
            at.Id,
            new ReplayReport(id, ReplayStatus.Failed, Progress: 0)
            {
                Failure = "the twin stopped before the replay ended; start it again",
            }
        );
        DelayDeactivation(LongerThanAnyReplay);
        _running = Task.Run(async () => await Store(at.Id, await Run(at, id, request)));
    }

    public async Task<string?> Report(TimeSpan patience)
    {
        if (_running is not null && !await _running.EndsWithin(patience))
        {
            return JsonFormat.Write(
                new ReplayReport(Id, ReplayStatus.Running, Math.Round(_progress, ProgressDecimals))
            );
        }

        DelayDeactivation(TimeSpan.Zero);
        var at = await reader.OpenLog(Fleet);
        return await records.Get(at.Id, Kind, Id);
    }

    public Task Cancel() => _cancel.CancelAsync();

    public void Dispose() => _cancel.Dispose();

    private Task Store(int fleet, ReplayReport report) => records.Put(fleet, Kind, report.Id, JsonFormat.Write(report));

    private async Task<ReplayReport> Run(FleetAt at, string id, ReplayRequest request)
    {
        try
        {
            return await replayer.Run(at, id, request, share => _progress = (float)share, _cancel.Token);
        }
        catch (OperationCanceledException)
        {
            return new ReplayReport(id, ReplayStatus.Cancelled, _progress);
        }
        catch (Exception error)
        {
            return new ReplayReport(id, ReplayStatus.Failed, _progress) { Failure = error.Message };
        }
    }
}
