using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Journal;

/// <summary>The end of one fleet's log as its writer knows it, and the step that moves it on.</summary>
internal sealed class FleetJournal(string name, EventLog log, TermsCache termsCache, TimeProvider clock)
{
    private readonly Dictionary<string, long> _streams = [];
    private HashSet<EventIdentity> _voided = [];
    private DateTimeOffset _lastArrival;

    /// <summary>Whether the log may hold more than this knows.</summary>
    public bool IsStale { get; set; }

    /// <summary>Null until the fleet is created.</summary>
    public FleetRow? Fleet { get; private set; }

    public FleetTerms Terms { get; private set; } = FleetTerms.None;

    public FleetTimes Times { get; private set; }

    /// <summary>Where the log ended when this was opened.</summary>
    public long OpenedAt { get; private set; }

    /// <summary>The last sequence of each stream that has grown since then.</summary>
    public IReadOnlyDictionary<string, long> Streams => _streams;

    public long Sequence => Fleet?.Head ?? 0;

    public static async Task<FleetJournal> Open(string name, EventLog log, TermsCache termsCache, TimeProvider clock)
    {
        var journal = new FleetJournal(name, log, termsCache, clock) { Fleet = await log.Fleet(name) };
        if (journal.Fleet is var (id, _, head))
        {
            journal.OpenedAt = head;
            journal.Terms = await termsCache.Get(id, head);
            journal._voided = await log.Voided(id, head);
            journal.Times = await FleetTimes.Read(log, id, head, journal.Terms);
            journal._lastArrival = await log.Page(id, head - 1, head, stream: null, asOf: null, limit: 1, last =>
                last.Single().RecordedAt
            );
        }

        return journal;
    }

    /// <summary>The fleet's time under some terms.</summary>
    public DateTimeOffset Now(FleetTerms terms) => terms.Now(Times.Believed, clock.GetUtcNow());

    /// <summary>Answers each write: the bad ones at once, the others when they are on disk together.</summary>
    /// <returns>Null if nothing was added.</returns>
    public async Task<Commit?> Commit(List<Write> group)
    {
        var pending = new PendingCommit(log, Fleet, Terms, _lastArrival);
        foreach (var write in group)
        {
            await pending.Offer(write, clock.GetUtcNow());
        }

        _lastArrival = pending.LastArrival;
        if (pending.Rows.Count == 0)
        {
            pending.Acknowledge([], Sequence);
            return null;
        }

        var (fleet, sequences) = await log.Append(name, Sequence, pending.Rows, Fleet?.Id);
        var added = pending
            .Rows.Zip(sequences, (row, sequence) => new Added(row, sequence))
            .Where(entry => entry.Sequence != EventLog.Duplicate)
            .ToList();
        var commit = added.Count > 0 ? await Advance(fleet, added) : null;
        pending.Acknowledge(sequences, fleet.Head);
        return commit;
    }

    /// <summary>Awaits all that it needs first, so that a reader never sees half of the step.</summary>
    private async Task<Commit> Advance(FleetRow fleet, List<Added> added)
    {
        var terms = Terms.With(added.Where(entry => entry.Row.Defines).Select(entry => entry.ToLogged()));
        var times = await FleetTimes.EndingAt(await LatestTimeAfter(fleet, added), log, fleet.Id, fleet.Head, terms);
        var mayNeedPlan =
            added.Exists(entry => EventKind.Replanning.Contains(entry.Row.Event.Type))
            || NextPeriod(times.Believed) != NextPeriod(Times.Believed);

        var previous = GrowStreams(added);
        Fleet = fleet;
        Terms = terms;
        Times = times;
        termsCache.Remember(fleet.Id, terms);
        return new Commit(fleet.Id, terms, added.ConvertAll(entry => entry.ToLogged()), previous, mayNeedPlan);

        int NextPeriod(DateTimeOffset? latest) => terms.Grid.FirstPeriodFrom(terms.Now(latest, _lastArrival));
    }

    private async Task<DateTimeOffset?> LatestTimeAfter(FleetRow fleet, List<Added> added)
    {
        if (added.Exists(entry => entry.Row.Event.Type == EventTypes.EventVoided))
        {
            // A void may take the clock back, and only the log knows how far.
            _voided = await log.Voided(fleet.Id, fleet.Head);
            return await log.LatestTime(fleet.Id, fleet.Head);
        }

        var counting = added
            .Select(entry => entry.Row)
            .Where(row => row.Stream != FleetTerms.Stream && !_voided.Contains(row.Event));
        return counting.Select(row => (DateTimeOffset?)row.Event.Time).Append(Times.Latest).Max();
    }

    /// <summary>Notes the new ends of the streams, and returns <see cref="Commit.Previous"/>.</summary>
    private Dictionary<string, long> GrowStreams(List<Added> added)
    {
        // Every fold reads the store's stream too, so after a count none can carry on from its own stream alone.
        var lastCount = added.FindLast(entry => entry.Row.Stream == Store.Id)?.Sequence ?? EndOf(Store.Id);
        var previous = new Dictionary<string, long>();
        foreach (var (row, sequence) in added)
        {
            previous.TryAdd(row.Stream, Math.Max(lastCount, EndOf(row.Stream)));
            _streams[row.Stream] = sequence;
        }

        return previous;

        long EndOf(string stream) => _streams.GetValueOrDefault(stream, OpenedAt);
    }

    private sealed record Added(NewEvent Row, long Sequence)
    {
        public LoggedEvent ToLogged() => new(Sequence, Row.RecordedAt, Row.Event);
    }
}
