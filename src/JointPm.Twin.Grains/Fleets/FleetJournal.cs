namespace JointPm.Twin.Grains;

/// <summary>What one commit added.</summary>
/// <param name="Previous">For each stream that grew, the last sequence before this commit that its folds must have seen.</param>
/// <param name="MayNeedPlan">Whether something happened that the planner should look at.</param>
internal sealed record Commit(int Fleet, FleetTerms Terms, List<LoggedEvent> Events, Dictionary<string, long> Previous, bool MayNeedPlan);

/// <summary>The end of one fleet's log as its writer knows it, and the step that moves it on.</summary>
internal sealed class FleetJournal(string name, EventLog log, TermsCache termsCache, TimeProvider clock)
{
    private readonly Dictionary<string, long> _streams = [];
    private HashSet<(string, string, string)> _voided = [];
    private FleetRow? _fleet;
    private FleetTerms _terms = FleetTerms.None;
    private long _quiet;
    private DateTimeOffset? _latestTime;
    private DateTimeOffset _lastArrival;

    /// <summary>Whether the log may hold more than this knows.</summary>
    public bool IsStale { get; set; }

    public long Sequence => _fleet?.Head ?? 0;

    public static async Task<FleetJournal> Open(string name, EventLog log, TermsCache termsCache, TimeProvider clock)
    {
        var journal = new FleetJournal(name, log, termsCache, clock) { _fleet = await log.Fleet(name) };
        if (journal._fleet is { } fleet)
        {
            journal._quiet = fleet.Head;
            journal._terms = await termsCache.Get(fleet.Id, fleet.Head);
            journal._voided = await Voided(log, fleet.Id, fleet.Head);
            journal._latestTime = await LatestTime(log, fleet.Id, fleet.Head);
            journal._lastArrival = await log.Page(fleet.Id, fleet.Head - 1, fleet.Head, null, null, 1, last => last.Single().RecordedAt);
        }

        return journal;
    }

    /// <summary>The time of the latest event, up to a sequence, that is not voided.</summary>
    public static async Task<DateTimeOffset?> LatestTime(EventLog log, int fleet, long through)
    {
        var voided = await Voided(log, fleet, through);
        return (await log.Latest(fleet, through, voided.Count + 1)).Find(logged => !voided.Contains(Timeline.Identity(logged.Event)))?.Event.Time;
    }

    public static DateTimeOffset Now(FleetTerms terms, DateTimeOffset? latestTime, DateTimeOffset wallClock) =>
        terms.Current.Planning.Clock == FleetClock.Wall ? wallClock : latestTime ?? terms.Opening;

    public DateTimeOffset Now(FleetTerms terms) => Now(terms, _latestTime, clock.GetUtcNow());

    public FleetHead? Head(string[]? streams) => _fleet is null ? null : new FleetHead(
        _fleet.Id, _fleet.Head, _terms.Sequence, _latestTime, _quiet,
        streams is null ? new(_streams) : streams.Distinct().Where(_streams.ContainsKey).ToDictionary(stream => stream, stream => _streams[stream]));

    /// <summary>Answers each write: the bad ones at once, the others when they are on disk together. Null if nothing was added.</summary>
    public async Task<Commit?> Commit(List<Write> group)
    {
        var (terms, rows, admitted) = (_terms, new List<NewEvent>(), new List<(Write Write, int First, int Count)>());
        foreach (var write in group)
        {
            var first = rows.Count;
            if (await Admit(write, terms, rows) is { } after)
            {
                terms = after;
                admitted.Add((write, first, rows.Count - first));
            }
        }

        var (fleet, sequences) = rows.Count == 0 ? (_fleet, []) : await log.Append(name, Sequence, rows);
        var commit = Array.Exists(sequences, sequence => sequence > 0) ? await Advance(fleet!, rows, sequences) : null;
        foreach (var (write, first, count) in admitted)
        {
            var duplicates = sequences.AsSpan(first, count).Count(0);
            write.Done.SetResult(new Outcome(new Receipt(count - duplicates, duplicates, fleet?.Head ?? 0), []));
        }

        return commit;
    }

    private static async Task<HashSet<(string, string, string)>> Voided(EventLog log, int fleet, long through) =>
        Timeline.Voided((await log.Voids(fleet, through)).Select(logged => logged.Event));

    /// <summary>Adds a valid write's rows and returns the terms after it. Answers any other write, and returns null.</summary>
    private async Task<FleetTerms?> Admit(Write write, FleetTerms terms, List<NewEvent> rows)
    {
        Batch batch;
        try
        {
            batch = write.Compose(terms);
        }
        catch (NotFoundException missing)
        {
            write.Done.SetException(missing);
            return null;
        }

        var now = clock.GetUtcNow();
        var (_, data, problems) = EventGate.Check(batch.Events, terms, now, batch.Trusted);
        if (problems.Count == 0 && !batch.Trusted)
        {
            problems = await MisaimedVoids(batch.Events, data);
        }

        if (problems.Count > 0 || batch.Events.Contains(null))
        {
            write.Done.SetResult(Outcomes.Refused(problems));
            return null;
        }

        var seen = new HashSet<(string, string)>();
        foreach (var (i, e) in batch.Events.OfType<FleetEvent>().Index())
        {
            // A duplicate changes nothing, so whatever it says it must not introduce a subject that later events would rely on.
            var after = terms.With(e, data[i]!);
            var defines = !ReferenceEquals(after, terms) && seen.Add((e.Source, e.Id)) && (_fleet is null || await log.Find(_fleet.Id, e.Source, e.Id) is null);
            var arrival = batch.Arrivals?[i] is { } given && given < now ? given : now;
            (terms, _lastArrival) = (defines ? after : terms, arrival > _lastArrival ? arrival : _lastArrival);
            rows.Add(new NewEvent(e, _lastArrival, EventTypes.IsTerms(e.Type) ? FleetTerms.Stream : e.Subject, defines));
        }

        return terms;
    }

    /// <summary>A void only reaches its own subject's events, so one that names another's would silently do nothing.</summary>
    private async Task<List<InputProblem>> MisaimedVoids(FleetEvent?[] events, EventData?[] data)
    {
        var problems = new List<InputProblem>();
        ILookup<(string, string), FleetEvent>? sent = null;
        foreach (var (i, e) in events.Index().Where(entry => entry.Item?.Type == EventTypes.EventVoided))
        {
            sent ??= events.OfType<FleetEvent>().ToLookup(other => (other.Source, other.Id));
            var (source, id) = (data[i]!.Source!, data[i]!.Id!);
            var target = (_fleet is null ? null : await log.Find(_fleet.Id, source, id))?.Event ?? sent[(source, id)].FirstOrDefault();
            if (target is not null && (target.Subject != e!.Subject || EventTypes.IsTerms(target.Type)))
            {
                problems.Add(new InputProblem("subject", EventTypes.IsTerms(target.Type)
                    ? "names a change of terms, which cannot be voided; put the scenario again, or delete the pin"
                    : $"is '{e!.Subject}', but the event to void belongs to '{target.Subject}'; use that subject")
                { Index = i });
            }
        }

        return problems;
    }

    /// <summary>Awaits all that it needs first, so that a reader never sees half of the step.</summary>
    private async Task<Commit> Advance(FleetRow fleet, List<NewEvent> rows, long[] sequences)
    {
        var added = rows.Zip(sequences).Where(row => row.Second > 0).Select(row => (Row: row.First, Logged: new LoggedEvent(row.Second, row.First.RecordedAt, row.First.Event))).ToList();
        var terms = _terms.With(added.Where(entry => entry.Row.Defines).Select(entry => entry.Logged));
        var voids = added.Exists(entry => entry.Row.Event.Type == EventTypes.EventVoided);
        _voided = voids ? await Voided(log, fleet.Id, fleet.Head) : _voided;
        var latestTime = voids ? await LatestTime(log, fleet.Id, fleet.Head) : added
            .Where(entry => entry.Row.Stream != FleetTerms.Stream && !_voided.Contains(Timeline.Identity(entry.Row.Event)))
            .Select(entry => (DateTimeOffset?)entry.Row.Event.Time).Append(_latestTime).Max();

        var calendar = terms.Current.Calendar;
        var mayNeedPlan = added.Exists(entry => ReplanTriggers.Types.Contains(entry.Row.Event.Type))
            || calendar.Grid.FirstPeriodFrom(Now(terms, latestTime, _lastArrival)) != calendar.Grid.FirstPeriodFrom(Now(terms, _latestTime, _lastArrival));

        // Every fold reads the store's stream too, so after a count none can carry on from its own stream alone.
        var shared = added.FindLast(entry => entry.Row.Stream == Store.Id).Logged?.Sequence ?? _streams.GetValueOrDefault(Store.Id, _quiet);
        var previous = new Dictionary<string, long>();
        foreach (var (row, logged) in added)
        {
            previous.TryAdd(row.Stream, Math.Max(shared, _streams.GetValueOrDefault(row.Stream, _quiet)));
            _streams[row.Stream] = logged.Sequence;
        }

        (_fleet, _terms, _latestTime) = (fleet, terms, latestTime);
        termsCache.Remember(fleet.Id, terms);
        return new Commit(fleet.Id, terms, added.ConvertAll(entry => entry.Logged), previous, mayNeedPlan);
    }
}
