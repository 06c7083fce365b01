using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Concurrency;

namespace JointPm.Twin.Grains;

/// <summary>Decides when one fleet is planned again, and numbers the attempts.</summary>
[Alias("jointpm.IPlannerGrain")]
internal interface IPlannerGrain : IGrainWithStringKey
{
    /// <summary>Returns the version that will reflect everything acknowledged so far. The promise is stored, and outlives the silo.</summary>
    [Alias("Request")]
    Task<int> Request();

    /// <summary>Something has happened. Once things are quiet, it plans if the log says that a plan is due.</summary>
    [Alias("Nudge")]
    Task Nudge();

    /// <summary>The last version that is stored, being solved or waiting to be.</summary>
    [Alias("LastPromised")]
    Task<int> LastPromised();

    /// <summary>Returns when the version is no longer in the making, or after a while.</summary>
    [Alias("WaitFor"), AlwaysInterleave]
    Task WaitFor(int version);

    /// <summary>The worker's report that an attempt has ended, whether or not it stored anything.</summary>
    [Alias("Finished")]
    Task Finished(int version);
}

internal static class ReplanTriggers
{
    public static IReadOnlyList<string> Types { get; } =
        [EventTypes.MachineFailed, EventTypes.ForecastUpdated, EventTypes.FleetRevised, EventTypes.DecisionPinned, EventTypes.DecisionUnpinned];
}

internal sealed partial class PlannerGrain(
    FleetReader reader, EventLog log, PlanStore plans, RecordStore records, Replanner replanner, IOptions<TwinOptions> options, TimeProvider clock, ILogger<PlannerGrain> logger)
    : Grain, IPlannerGrain, IRemindable
{
    private const string Reminder = "boundary";
    private const string Kind = "planner";
    private const string Requested = "requested";
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan AfterOutage = TimeSpan.FromSeconds(3);

    private (int Version, TaskCompletionSource Done)? _solving;
    private IGrainTimer? _nextLook;
    private DateTimeOffset? _firstNudge;

    private string Fleet => this.GetPrimaryKeyString();

    public async Task<int> Request()
    {
        var (fleet, stored, requested) = await Versions();
        var version = Math.Max(requested, Math.Max(stored, _solving?.Version ?? 0) + 1);
        await records.Put(fleet, [(Kind, Requested, $"{version}")]);
        if (_solving is null)
        {
            Start(stored + 1);
        }

        return version;
    }

    public Task Nudge()
    {
        // A steady stream of failures must not put the plan off for ever.
        var (quiet, now) = (options.Value.ReplanDebounce, clock.GetUtcNow());
        var left = (_firstNudge ??= now) + (10 * quiet) - now;
        LookIn(left < TimeSpan.Zero ? TimeSpan.Zero : left < quiet ? left : quiet);
        return Task.CompletedTask;
    }

    public async Task<int> LastPromised()
    {
        var (_, stored, requested) = await Versions();
        return Math.Max(Math.Max(stored, requested), _solving?.Version ?? 0);
    }

    public async Task WaitFor(int version)
    {
        // With nothing being solved it pauses, so that a caller whose plan waits for a retry does not spin.
        var wait = _solving is not { } solving ? Task.Delay(Pause) : version >= solving.Version ? solving.Done.Task.WaitAsync(LongestWait) : Task.CompletedTask;
        await wait.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    public async Task Finished(int version)
    {
        if (_solving is { } solving && solving.Version == version)
        {
            _solving = null;
            solving.Done.SetResult();
            DelayDeactivation(TimeSpan.Zero);
            GrainFactory.GetGrain<IAlertsGrain>(Fleet).Review().Ignore();
            await Nudge();

            // A waiting request need not wait for quiet. An attempt that could not be stored does, or a full disk would keep the solver spinning.
            if (await Versions() is var (_, stored, requested) && stored >= version && requested > stored)
            {
                Start(stored + 1);
            }
        }
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => Look();

    private async Task<(int Fleet, int Stored, int Requested)> Versions() => await log.Fleet(Fleet) is { } fleet
        ? (fleet.Id, (await plans.Latest(fleet.Id, failedToo: true))?.Version ?? 0, int.Parse(await records.Get(fleet.Id, Kind, Requested) ?? "0", null))
        : throw Outcomes.NoFleet(Fleet);

    private void LookIn(TimeSpan wait)
    {
        _nextLook?.Dispose();
        _nextLook = this.RegisterGrainTimer(Look, new GrainTimerCreationOptions(wait, Timeout.InfiniteTimeSpan) { KeepAlive = true });
    }

    private async Task Look()
    {
        _firstNudge = null;
        try
        {
            await PlanIfDue();
        }
        catch (Exception error) when (Outages.Explains(error) || error is System.Data.Common.DbException)
        {
            LookIn(AfterOutage);
        }
    }

    /// <summary>Decides from what is stored alone, so it does not matter how many ticks or nudges were missed.</summary>
    private async Task PlanIfDue()
    {
        var at = await reader.Open(Fleet, streams: []);
        var calendar = at.Calendar;
        var untilBoundary = calendar.StartOf(Math.Max(0, calendar.PeriodOf(at.Now) + 1)) - at.Now + TimeSpan.FromSeconds(1);
        await this.RegisterOrUpdateReminder(Reminder, at.Terms.Current.Planning.Clock == FleetClock.Wall && untilBoundary < Heartbeat ? untilBoundary : Heartbeat, Heartbeat);
        GrainFactory.GetGrain<IAlertsGrain>(Fleet).Review().Ignore();
        if (_solving is null && await Versions() is var (_, stored, requested) && (requested > stored || await IsOutOfDate(at)))
        {
            Start(stored + 1);
        }
    }

    private async Task<bool> IsOutOfDate(FleetAt at) => at.Terms.Current.Planning.ReplanEvery is > 0 and var every
        && (await plans.Latest(at.Id, failedToo: true) is not { } last
            || (at.Calendar.Grid.FirstPeriodFrom(at.Now) - at.Calendar.Grid.FirstPeriodFrom(last.Start) is var passed && (passed >= every || passed < 0))
            || await log.HasEventAfter(at.Id, last.Sequence, ReplanTriggers.Types));

    private void Start(int version)
    {
        _solving = (version, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        DelayDeactivation(TimeSpan.FromDays(2));
        var (fleet, self) = (Fleet, this.AsReference<IPlannerGrain>());
        Task.Run(async () =>
        {
            try
            {
                await replanner.Run(fleet, version);
            }
            catch (OperationCanceledException) when (replanner.IsStopping)
            {
                return;
            }
            catch (Exception error)
            {
                LogLost(logger, fleet, version, error.Message);
            }

            await self.Finished(version);
        }).Ignore();
    }

    [LoggerMessage(LogLevel.Warning, "{Fleet}: plan {Version} could not be made or stored, and will be tried again if it is still due: {Cause}")]
    private static partial void LogLost(ILogger logger, string fleet, int version, string cause);
}
