using System.Data.Common;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains.Plans;

internal sealed partial class PlannerGrain(
    FleetReader reader,
    EventLog log,
    PlanStore plans,
    RecordStore records,
    Replanner replanner,
    Staleness staleness,
    IOptions<TwinOptions> options,
    TimeProvider clock,
    ILogger<PlannerGrain> logger
) : Grain, IPlannerGrain, IRemindable
{
    // These three are stored.
    private const string Reminder = "boundary";
    private const string Kind = "planner";
    private const string Requested = "requested";

    // A steady stream of failures puts a plan off for no more than so many quiet spells.
    private const int MostDebounces = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan PastBoundary = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AfterOutage = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongerThanAnySolve = TimeSpan.FromDays(2);

    private Attempt? _solving;
    private IGrainTimer? _nextLook;
    private IGrainTimer? _ending;
    private DateTimeOffset? _firstNudge;

    private string Fleet => this.GetPrimaryKeyString();

    private int SolvingVersion => _solving?.Version ?? 0;

    public async Task<int> Request()
    {
        var versions = await ReadVersions();

        // An attempt that is under way took its state before this request, so it does not count.
        var version = Math.Max(versions.Requested, Math.Max(versions.Stored, SolvingVersion) + 1);
        await records.Put(versions.Fleet, Kind, Requested, $"{version}");
        if (_solving is null)
        {
            Start(versions);
        }

        return version;
    }

    public Task Nudge()
    {
        ReviewAlerts();
        var quiet = options.Value.ReplanDebounce;
        var now = clock.GetUtcNow();
        _firstNudge ??= now;
        var untilLatest = _firstNudge.Value + (MostDebounces * quiet) - now;
        LookIn(TimeSpan.FromTicks(Math.Clamp(untilLatest.Ticks, 0, quiet.Ticks)));
        return Task.CompletedTask;
    }

    public Task Glance()
    {
        ReviewAlerts();
        if (_nextLook is null)
        {
            LookIn(options.Value.ReplanDebounce);
        }

        return Task.CompletedTask;
    }

    /// <summary>The look finds the fleet gone, or another in its place.</summary>
    public Task Forget() => Look();

    public async Task<int> LastPromised()
    {
        var versions = await ReadVersions();
        if (versions.IsOwed && _solving is null)
        {
            // The activation that made the promise may be gone.
            await Glance();
        }
        return Math.Max(Math.Max(versions.Stored, versions.Requested), SolvingVersion);
    }

    public async Task WaitFor(int version)
    {
        if (_solving is null)
        {
            // A caller whose plan waits for a retry must not spin.
            await Task.Delay(Pause);
        }
        else if (version >= _solving.Version)
        {
            await _solving.Done.Task.EndsWithin(LongestWait);
        }
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => Look();

    [LoggerMessage(
        LogLevel.Warning,
        "{Fleet}: plan {Version} could not be made or stored, and will be tried again if it is still due: {Cause}"
    )]
    private static partial void LogLost(ILogger logger, string fleet, int version, string cause);

    private async Task<Versions> ReadVersions()
    {
        var fleet = await log.Fleet(Fleet) ?? throw FleetNames.Missing(Fleet);
        if (_solving?.Fleet != fleet.Id)
        {
            Abandon();
        }

        var stored = await plans.Latest(fleet.Id, failedToo: true);
        var requested = await records.Get(fleet.Id, Kind, Requested);
        return new Versions(fleet.Id, stored?.Version ?? 0, int.Parse(requested ?? "0", null));
    }

    private void ReviewAlerts() => GrainFactory.GetGrain<IAlertsGrain>(Fleet).Review().Ignore();

    private void LookIn(TimeSpan wait)
    {
        _nextLook?.Dispose();
        _nextLook = Once(LookWhenQuiet, wait);
    }

    private IGrainTimer Once(Func<Task> work, TimeSpan wait) =>
        this.RegisterGrainTimer(
            work,
            new GrainTimerCreationOptions(wait, Timeout.InfiniteTimeSpan) { KeepAlive = true }
        );

    private Task LookWhenQuiet()
    {
        _nextLook?.Dispose();
        _nextLook = null;
        _firstNudge = null;
        return Look();
    }

    private async Task Look()
    {
        try
        {
            await PlanIfDue();
        }
        catch (NotFoundException)
        {
            await Retire();
        }
        catch (Exception error) when (Outages.Explains(error) || error is DbException)
        {
            LookIn(AfterOutage);
        }
    }

    private async Task Retire()
    {
        Abandon();
        if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    /// <summary>Stops an attempt for a fleet that has been removed.</summary>
    private void Abandon()
    {
        _solving?.Abandoned.Cancel();
        _solving?.Done.SetResult();
        _solving = null;
        DelayDeactivation(TimeSpan.Zero);
    }

    /// <summary>
    /// Decides from what is stored alone, so it does not matter how many ticks or nudges were missed.
    /// </summary>
    private async Task PlanIfDue()
    {
        var at = await reader.OpenLog(Fleet);
        var untilBoundary = PlanSchedule.UntilNextBoundary(at.Moment) + PastBoundary;
        await this.RegisterOrUpdateReminder(
            Reminder,
            untilBoundary < Heartbeat ? untilBoundary.Value : Heartbeat,
            Heartbeat
        );
        ReviewAlerts();
        var versions = await ReadVersions();
        if (_solving is not null)
        {
            return;
        }

        if (versions.IsOwed || await staleness.NeedsPlan(at))
        {
            Start(versions);
        }
    }

    private void Start(Versions versions)
    {
        _solving = new Attempt(versions.Fleet, versions.Next);
        DelayDeactivation(LongerThanAnySolve);
        Solve(_solving).Ignore();
    }

    /// <summary>
    /// The solver works outside the grain's turns. The grain awaits it, and takes the end of the attempt in a turn of
    /// its own, so there is no message between them to lose.
    /// </summary>
    private async Task Solve(Attempt attempt)
    {
        var fleet = Fleet;
        try
        {
            await Task.Run(() => replanner.Run(fleet, attempt.Fleet, attempt.Version, attempt.Abandoned.Token));
        }
        catch (OperationCanceledException) when (replanner.IsStopping || attempt.Abandoned.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error)
        {
            LogLost(logger, fleet, attempt.Version, error.Message);
        }

        if (ReferenceEquals(attempt, _solving))
        {
            _ending?.Dispose();
            _ending = Once(() => Finish(attempt), TimeSpan.Zero);
        }
    }

    private async Task Finish(Attempt attempt)
    {
        if (!ReferenceEquals(attempt, _solving))
        {
            return;
        }

        _solving = null;
        attempt.Done.SetResult();
        DelayDeactivation(TimeSpan.Zero);
        await Nudge();

        // A waiting request need not wait for quiet. After an attempt that could not be stored it does, or a full disk
        // would keep the solver spinning.
        var versions = await ReadVersions();
        if (versions.Stored >= attempt.Version && versions.IsOwed)
        {
            Start(versions);
        }
    }

    /// <param name="Stored">The last attempt that is stored, whether or not it gave a plan.</param>
    /// <param name="Requested">The last that was promised to a caller.</param>
    private sealed record Versions(int Fleet, int Stored, int Requested)
    {
        public int Next => Stored + 1;

        public bool IsOwed => Requested > Stored;
    }

    private sealed record Attempt(int Fleet, int Version)
    {
        public CancellationTokenSource Abandoned { get; } = new();

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
