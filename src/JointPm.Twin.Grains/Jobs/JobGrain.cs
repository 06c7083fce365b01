using JointPm.Planning.Documents;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using Microsoft.Extensions.Hosting;

namespace JointPm.Twin.Grains.Jobs;

/// <summary>Runs one job outside its turns, and stores the report.</summary>
/// <param name="kind">Of its stored record.</param>
internal abstract class JobGrain<TReport>(
    string kind,
    FleetReader reader,
    RecordStore records,
    IHostApplicationLifetime lifetime
) : Grain, IJobGrain, IDisposable
{
    private static readonly TimeSpan LongerThanAnyJob = TimeSpan.FromDays(1);

    private readonly CancellationTokenSource _cancel = CancellationTokenSource.CreateLinkedTokenSource(
        lifetime.ApplicationStopping
    );
    private Task? _running;

    protected string Id => SubjectKey.SubjectOf(this.GetPrimaryKeyString());

    protected string Fleet => SubjectKey.FleetOf(this.GetPrimaryKeyString());

    protected FleetReader Reader => reader;

    public async Task<string?> Report(TimeSpan patience)
    {
        if (_running is not null && !await _running.EndsWithin(patience))
        {
            return JsonFormat.Write(Running());
        }

        DelayDeactivation(TimeSpan.Zero);
        var at = await reader.OpenLog(Fleet);
        return await records.Get(at.Id, kind, Id);
    }

    public Task Cancel() => _cancel.CancelAsync();

    public void Dispose() => _cancel.Dispose();

    protected abstract TReport Running();

    protected abstract TReport Cancelled();

    protected abstract TReport Failed(string failure);

    protected async Task<bool> HasStarted(int fleet) =>
        _running is not null || await records.Get(fleet, kind, Id) is not null;

    protected async Task Begin(int fleet, Func<CancellationToken, Task<TReport>> work)
    {
        // This stands if the silo stops before the job does.
        var id = Id;
        await Store(Failed($"the twin stopped before the {kind} ended; start it again"));
        DelayDeactivation(LongerThanAnyJob);
        _running = Task.Run(async () => await Store(await Outcome(work)));

        Task Store(TReport report) => records.Put(fleet, kind, id, JsonFormat.Write(report));
    }

    private async Task<TReport> Outcome(Func<CancellationToken, Task<TReport>> work)
    {
        try
        {
            return await work(_cancel.Token);
        }
        catch (OperationCanceledException)
        {
            return Cancelled();
        }
        catch (Exception error)
        {
            return Failed(error.Message);
        }
    }
}
