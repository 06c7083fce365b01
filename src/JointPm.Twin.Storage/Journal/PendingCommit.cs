using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Journal;

/// <summary>Checks writes one after another, and gathers the rows of the valid ones for one transaction.</summary>
/// <param name="fleet">Null if this commit would create it.</param>
internal sealed class PendingCommit(EventLog log, FleetRow? fleet, FleetTerms terms, DateTimeOffset lastArrival)
{
    private readonly List<(Write Write, Range Rows)> _admitted = [];
    private FleetTerms _terms = terms;

    public List<NewEvent> Rows { get; } = [];

    /// <summary>Arrival times never fall, whatever the clock does.</summary>
    public DateTimeOffset LastArrival { get; private set; } = lastArrival;

    /// <summary>Adds a valid write's rows, and answers any other write at once.</summary>
    public async Task Offer(Write write, DateTimeOffset now)
    {
        Batch batch;
        try
        {
            batch = write.Compose(_terms);
        }
        catch (NotFoundException missing)
        {
            write.Done.SetException(missing);
            return;
        }

        var (_, events, problems) = EventGate.Check(batch.Events, _terms, now, batch.Trusted);
        if (problems.Count == 0 && !batch.Trusted)
        {
            problems = await MisaimedVoids(events);
        }

        if (problems.Count > 0 || batch.Events.Contains(null))
        {
            write.Done.SetResult(Outcomes.Refused(problems));
            return;
        }

        var first = Rows.Count;
        await AddRows([.. events.OfType<DomainEvent>()], batch.Arrivals, now, write.Sender);
        _admitted.Add((write, first..Rows.Count));
    }

    /// <summary>Answers the valid writes, once their rows are on disk.</summary>
    /// <param name="sequences">Of each row.</param>
    public void Acknowledge(long[] sequences, long head)
    {
        foreach (var (write, rows) in _admitted)
        {
            var own = sequences.AsSpan(rows);
            var duplicates = own.Count(EventLog.Duplicate);
            write.Done.SetResult(new Outcome(new Receipt(own.Length - duplicates, duplicates, head), []));
        }
    }

    private async Task AddRows(DomainEvent[] events, DateTimeOffset[]? arrivals, DateTimeOffset now, string sender)
    {
        var defining = new HashSet<(string Source, string Id)>();
        foreach (var (i, e) in events.Index())
        {
            // A duplicate changes nothing, so whatever it says, it must not introduce a subject that others would rely
            // on.
            var identity = (e.Envelope.Source, e.Envelope.Id);
            var after = _terms.With(e);
            var defines = !ReferenceEquals(after, _terms) && defining.Add(identity) && await Logged(identity) is null;
            _terms = defines ? after : _terms;

            var arrival = arrivals?[i] is { } given && given < now ? given : now;
            LastArrival = arrival > LastArrival ? arrival : LastArrival;
            var stream = e is TermsEvent ? FleetTerms.Stream : e.Subject;
            Rows.Add(new NewEvent(e.Envelope, LastArrival, stream, defines) { Sender = sender });
        }
    }

    /// <summary>A void's target may be in the log, in the same batch, or yet to come.</summary>
    private async Task<List<InputProblem>> MisaimedVoids(DomainEvent?[] events)
    {
        var targets = events.OfType<EventVoided>().Select(e => new EventKey(e.Source, e.Id)).ToList();
        if (targets.Count == 0)
        {
            return [];
        }

        var logged = fleet is null ? [] : await log.Find(fleet.Id, targets);
        var inBatch = events.OfType<DomainEvent>().Select(e => e.Envelope).ToLookup(EventKey.Of);
        var problems =
            from entry in events.Index()
            let voiding = entry.Item as EventVoided
            where voiding is not null
            let named = new EventKey(voiding.Source, voiding.Id)
            let target = logged.GetValueOrDefault(named)?.Event ?? inBatch[named].FirstOrDefault()
            let problem = target is null ? null : EventChecks.OfVoid(voiding, target)
            where problem is not null
            select problem with
            {
                Index = entry.Index,
            };
        return [.. problems];
    }

    private async Task<FleetEvent?> Logged((string Source, string Id) e) =>
        fleet is null ? null : (await log.Find(fleet.Id, e.Source, e.Id))?.Event;
}
