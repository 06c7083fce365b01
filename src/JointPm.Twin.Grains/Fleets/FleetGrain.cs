using System.Diagnostics;
using JointPm.Planning.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using EventLog = JointPm.Twin.Storage.EventLog;

namespace JointPm.Twin.Grains;

/// <summary>Queues writes, and commits all that wait together: one sync of the disk serves many requests.</summary>
[Reentrant]
internal sealed class FleetGrain(Database database, EventLog log, TermsCache termsCache, TimeProvider clock, ServiceTelemetry telemetry, ILogger<FleetGrain> logger)
    : Grain, IFleetGrain
{
    private const int MostWaitingEvents = 4 * EventRules.LongestBatch;

    private readonly Queue<Write> _waiting = new();
    private FleetJournal _journal = null!;
    private Dispatcher _dispatcher = null!;
    private int _waitingEvents;
    private bool _committing;

    /// <summary>The log is opened by the first call, which can then tell its caller if the database is away.</summary>
    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _dispatcher = new Dispatcher(GrainFactory, this.GetPrimaryKeyString(), logger);
        _journal = new FleetJournal(this.GetPrimaryKeyString(), log, termsCache, clock) { IsStale = true };
        return Task.CompletedTask;
    }

    public async Task<FleetHead?> Head(string[]? streams)
    {
        if (await IsBehind())
        {
            await Enqueue(0, _ => new Batch([]));
        }

        // Names that nobody has created must not pile up in memory.
        if (_journal.Sequence == 0 && !_committing)
        {
            DeactivateOnIdle();
        }

        return _journal.Head(streams);
    }

    public async Task<Outcome> Append(FleetEvent?[] events)
    {
        var started = clock.GetTimestamp();
        var outcome = await Enqueue(events.Length, terms => Existing(terms, new Batch(events)));
        telemetry.Ingested(this.GetPrimaryKeyString(), events.Length, outcome.Receipt, clock.GetElapsedTime(started));
        return outcome;
    }

    public Task<Outcome> Restore(LoggedEvent[] events) => Enqueue(events.Length, _ =>
        new Batch(Array.ConvertAll(events, logged => logged.Event), Trusted: true, Array.ConvertAll(events, logged => logged.RecordedAt)));

    public Task<Outcome> Revise(string scenario) => Enqueue(1, terms => new Batch(
        terms.Revisions.IsEmpty ? [TermsEvents.Revised(terms, scenario, JsonFormat.Read<Scenario>(scenario).Calendar.StartOf(0))]
        : terms.Current.ToJson() == scenario ? [] : [TermsEvents.Revised(terms, scenario, _journal.Now(terms))], Trusted: true));

    public async Task<string> Pin(string pin)
    {
        var id = "";
        await Enqueue(1, terms =>
        {
            var same = terms.Pins(null).Where(entry => JsonFormat.Write(entry.Pin) == pin).Select(entry => entry.Id).FirstOrDefault();
            var pinned = TermsEvents.Pinned(Existing(terms, terms), pin, _journal.Now(terms));
            id = same ?? pinned.Id;
            return new Batch(same is null ? [pinned] : [], Trusted: true);
        });
        return id;
    }

    public async Task<bool> Unpin(string id) => (await Enqueue(1, terms => Existing(terms, new Batch(
        terms.Pins(null).Any(entry => entry.Id == id) ? [TermsEvents.Unpinned(id, _journal.Now(terms))] : [], Trusted: true)))).Receipt?.Accepted == 1;

    /// <summary>In a cluster, a second activation may briefly exist and acknowledge writes. Only the database knows.</summary>
    private async ValueTask<bool> IsBehind() => _journal.IsStale || (database.IsShared && (await log.Fleet(this.GetPrimaryKeyString()))?.Head > _journal.Sequence);

    private T Existing<T>(FleetTerms terms, T value) => terms.Revisions.IsEmpty ? throw Outcomes.NoFleet(this.GetPrimaryKeyString()) : value;

    private Task<Outcome> Enqueue(int size, Func<FleetTerms, Batch> compose)
    {
        if (_waitingEvents + size > MostWaitingEvents)
        {
            throw new OverloadedException($"more than {MostWaitingEvents:N0} events are waiting for this fleet; send again shortly");
        }

        var write = new Write(size, compose, new TaskCompletionSource<Outcome>(TaskCreationOptions.RunContinuationsAsynchronously), Activity.Current?.Context ?? default);
        _waiting.Enqueue(write);
        _waitingEvents += size;
        if (!_committing)
        {
            CommitWaiting().Ignore();
        }

        return write.Done.Task;
    }

    private async Task CommitWaiting()
    {
        for (_committing = true; _waiting.Count > 0;)
        {
            var group = _waiting.ToList();
            _waiting.Clear();

            // A commit that serves several requests continues the first one's trace, and links to the others.
            using var span = ServiceTelemetry.Traces.StartActivity("commit events", ActivityKind.Internal, group[0].Trace, links: group.Skip(1).Select(write => new ActivityLink(write.Trace)));
            span?.SetTag(ServiceTelemetry.FleetTag, this.GetPrimaryKeyString());
            try
            {
                await Commit(group);
            }
            catch (Exception error)
            {
                // The commit may have happened, so what this activation knows can no longer be trusted.
                _journal.IsStale = true;
                span?.SetStatus(ActivityStatusCode.Error);
                var told = error is StaleHeadException ? new StorageUnavailableException("another silo is writing to this fleet just now; send the request again") : error;
                group.ForEach(write => write.Done.TrySetException(told));
            }

            _waitingEvents -= group.Sum(write => write.Size);
        }

        _committing = false;
    }

    private async Task Commit(List<Write> group, bool mayRetry = true)
    {
        _journal = await IsBehind() ? await FleetJournal.Open(this.GetPrimaryKeyString(), log, termsCache, clock) : _journal;
        try
        {
            _dispatcher.Send(await _journal.Commit(group));
        }
        catch (StaleHeadException) when (mayRetry)
        {
            _journal.IsStale = true;
            await Commit(group.FindAll(write => !write.Done.Task.IsCompleted), mayRetry: false);
        }
    }
}

/// <summary>A request that waits its turn. Its events are composed only then, from the terms that hold by then.</summary>
internal sealed record Write(int Size, Func<FleetTerms, Batch> Compose, TaskCompletionSource<Outcome> Done, ActivityContext Trace);

/// <param name="Trusted">Whether it may change the terms.</param>
/// <param name="Arrivals">When each event first arrived, for a restored log.</param>
internal sealed record Batch(FleetEvent?[] Events, bool Trusted = false, DateTimeOffset[]? Arrivals = null);
