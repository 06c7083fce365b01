using System.Diagnostics;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Telemetry;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Journal;
using JointPm.Twin.Storage.Log;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using EventLog = JointPm.Twin.Storage.Log.EventLog;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>Queues writes, and commits all that wait together: one sync of the disk serves many requests.</summary>
[Reentrant]
internal sealed class FleetGrain(
    Database database,
    EventLog log,
    TermsCache termsCache,
    TimeProvider clock,
    ServiceTelemetry telemetry,
    ILogger<FleetGrain> logger
) : Grain, IFleetGrain
{
    private const int MostWaitingEvents = 4 * EventLimits.LongestBatch;

    private readonly Queue<Write> _waiting = new();
    private FleetJournal _journal = null!;
    private Dispatcher _dispatcher = null!;
    private int _waitingEvents;
    private bool _committing;

    private string Name => this.GetPrimaryKeyString();

    /// <summary>The log is opened by the first call, which can then tell its caller if the database is away.</summary>
    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _dispatcher = new Dispatcher(GrainFactory, Name, logger);
        _journal = new FleetJournal(Name, log, termsCache, clock) { IsStale = true };
        return Task.CompletedTask;
    }

    public async Task<FleetHead?> Head(string[]? streams)
    {
        if (await IsBehind())
        {
            await CatchUp();
        }

        // Names that nobody has created must not pile up in memory.
        if (_journal.Fleet is null && !_committing)
        {
            DeactivateOnIdle();
        }

        return FleetHead.Of(_journal, streams);
    }

    public async Task<Outcome> Append(FleetEvent?[] events)
    {
        var started = clock.GetTimestamp();
        var outcome = await Enqueue(
            new Write(events.Length, terms => terms.Exist ? new Batch(events) : throw FleetNames.Missing(Name))
        );
        telemetry.Ingested(Name, events.Length, outcome.Receipt, clock.GetElapsedTime(started));
        return outcome;
    }

    public Task<Outcome> Restore(LoggedEvent[] events)
    {
        var arrivals = Array.ConvertAll(events, logged => logged.RecordedAt);
        var batch = new Batch(Array.ConvertAll(events, logged => logged.Event), Trusted: true, arrivals);
        return Enqueue(new Write(events.Length, _ => batch));
    }

    public Task<Outcome> Revise(string scenario, string? author) =>
        ChangeTerms(terms => Revised(terms, scenario, author));

    public async Task<Outcome?> ReviseAfter(int revisions, string scenario, string? author)
    {
        var isStale = false;
        var outcome = await ChangeTerms(terms =>
        {
            isStale = terms.Revisions.Count != revisions;
            return isStale ? [] : Revised(terms, scenario, author);
        });
        return isStale ? null : outcome;
    }

    public async Task<string> Pin(string pin)
    {
        var id = "";
        await ChangeTerms(terms =>
        {
            (id, var events) = TermsChanges.Pin(terms, pin, Now(terms));
            return events;
        });
        return id;
    }

    public async Task<bool> Unpin(string id)
    {
        var outcome = await ChangeTerms(terms => TermsChanges.Unpin(terms, id, Now(terms)));
        return outcome.Receipt?.Accepted == 1;
    }

    /// <summary>It waits its turn, since a commit that is under way may be opening the log as it was.</summary>
    public async Task Forget()
    {
        _journal.IsStale = true;
        await CatchUp();
        _journal.IsStale = true;
    }

    private FleetEvent[] Revised(FleetTerms terms, string scenario, string? author) =>
        terms.Exist
            ? TermsChanges.Revise(terms, scenario, Now(terms), author)
            : [TermsChanges.Create(scenario, author)];

    private DateTimeOffset Now(FleetTerms terms) => terms.Exist ? _journal.Now(terms) : throw FleetNames.Missing(Name);

    /// <summary>
    /// In a cluster, a second activation may briefly exist and acknowledge writes. Only the database knows.
    /// </summary>
    private async ValueTask<bool> IsBehind() =>
        _journal.IsStale || (database.IsShared && IsNews(await log.Fleet(Name)));

    /// <summary>The fleet may also have been removed, and another made under its name.</summary>
    private bool IsNews(FleetRow? stored) => stored?.Id != _journal.Fleet?.Id || stored?.Head > _journal.Sequence;

    /// <summary>An empty write catches up in its turn, and never beside a commit.</summary>
    private Task<Outcome> CatchUp() => Enqueue(new Write(Size: 0, _ => new Batch([])));

    private Task<Outcome> ChangeTerms(Func<FleetTerms, FleetEvent[]> compose) =>
        Enqueue(new Write(Size: 1, terms => new Batch(compose(terms), Trusted: true)));

    private Task<Outcome> Enqueue(Write write)
    {
        if (_waitingEvents + write.Size > MostWaitingEvents)
        {
            throw new OverloadedException(
                $"more than {MostWaitingEvents:N0} events are waiting for this fleet; send again shortly"
            );
        }

        _waiting.Enqueue(write with { Sender = Sender.Current });
        _waitingEvents += write.Size;
        if (!_committing)
        {
            CommitWaiting().Ignore();
        }

        return write.Done.Task;
    }

    private async Task CommitWaiting()
    {
        _committing = true;
        while (_waiting.Count > 0)
        {
            var group = _waiting.ToList();
            _waiting.Clear();
            using var span = ServiceTelemetry.StartCommit(Name, group.ConvertAll(write => write.Trace));
            try
            {
                await Commit(group);
            }
            catch (Exception error)
            {
                span?.SetStatus(ActivityStatusCode.Error);
                Fail(group, error);
            }

            _waitingEvents -= group.Sum(write => write.Size);
        }

        _committing = false;
    }

    private async Task Commit(List<Write> group, bool mayRetry = true)
    {
        if (await IsBehind())
        {
            _journal = await FleetJournal.Open(Name, log, termsCache, clock);
        }

        try
        {
            if (await _journal.Commit(group) is { } commit)
            {
                _dispatcher.Send(commit);
            }
        }
        catch (StaleHeadException) when (mayRetry)
        {
            _journal.IsStale = true;
            await Commit(group.FindAll(write => !write.Done.Task.IsCompleted), mayRetry: false);
        }
    }

    private void Fail(List<Write> group, Exception error)
    {
        // The commit may have happened, so what this activation knows can no longer be trusted.
        _journal.IsStale = true;
        var told =
            error is StaleHeadException
                ? new StorageUnavailableException(
                    "another silo is writing to this fleet just now; send the request again"
                )
                : error;
        group.ForEach(write => write.Done.TrySetException(told));
    }
}
