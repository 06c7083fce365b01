using System.Text.Json;

namespace JointPm.Twin.Grains;

/// <summary>A fold of the log.</summary>
/// <param name="Through">It holds every event of its streams up to this sequence, and none after.</param>
/// <param name="Last">The last event folded; after a bare checkpoint, one that sorts after all of that instant.</param>
/// <param name="Unsaved">How many events have been folded since the last checkpoint.</param>
internal sealed record Projection<TState>(TState State, long Through, FleetEvent? Last, int Unsaved, HashSet<(string, string, string)> Voided);

/// <summary>Folds streams from the log, starting at the nearest checkpoint and leaving new ones behind.</summary>
internal sealed class Projector(Database database, CheckpointWriter writer)
{
    // A read of the past folds half this many events for each subject, and a checkpoint takes the room of about five.
    public const int CheckpointEvery = 64;

    // Raise this when a fold or a state changes. Older checkpoints are then ignored, and replaced as they are needed.
    private const int FoldVersion = 1;
    private const int PageSize = 20_000;

    public static string DigestOf<TState>(IFold<TState> fold) => TermsEvents.Digest(JsonSerializer.Serialize<object>(new { FoldVersion, fold.Streams, fold.Basis }));

    /// <param name="owner">Names the checkpoints.</param>
    /// <param name="save">Whether this is the log's end, whose checkpoints supersede the stored ones.</param>
    public Task<Projection<TState>> Fold<TState>(int fleet, string owner, IFold<TState> fold, long through, DateTimeOffset? asOf, bool save) => database.Read(session =>
    {
        var (digest, until) = (DigestOf(fold), asOf?.UtcTicks ?? long.MaxValue);
        var start = Checkpoints.FindValid(session, fleet, owner, digest, fold.Streams, until, through);
        var voided = Voided(session, fleet, fold.Streams, through);
        var (state, unsaved, saved) = (start is null ? fold.Initial : JsonSerializer.Deserialize<TState>(start.State)!, 0, new List<Checkpoint>());
        var last = start is null ? null : new FleetEvent("\uffff", "", "", "", new DateTimeOffset(start.Position, TimeSpan.Zero));
        foreach (var e in Ordered(session, fleet, fold.Streams, start?.Position ?? EventLog.Always, until, through).Where(e => !voided.Contains(Timeline.Identity(e))))
        {
            if (save && unsaved >= CheckpointEvery && e.Time > last!.Time)
            {
                saved.Add(new Checkpoint(last.Time.UtcTicks, through, digest, JsonSerializer.Serialize(state)));
                unsaved = 0;
            }

            (state, last, unsaved) = (fold.Step(state, e), e, unsaved + 1);
        }

        if (saved.Count > 0)
        {
            writer.Post(fleet, owner, start?.Position ?? EventLog.Always, saved);
        }

        return new Projection<TState>(state, through, last, unsaved, voided);
    });

    public void Save<TState>(int fleet, string owner, string digest, Projection<TState> projection)
    {
        var position = projection.Last!.Time.UtcTicks;
        writer.Post(fleet, owner, position - 1, [new Checkpoint(position, projection.Through, digest, JsonSerializer.Serialize(projection.State))]);
    }

    public static HashSet<(string, string, string)> Voided(Session session, int fleet, IReadOnlyList<string> streams, long through) => Timeline.Voided(
        streams.SelectMany(stream => EventLog.Stream(session, fleet, stream, EventLog.Always - 1, EventLog.Always, through)).Select(logged => logged.Event));

    /// <summary>Merges the streams a page at a time, so that memory does not grow with a subject's history.</summary>
    private static IEnumerable<FleetEvent> Ordered(Session session, int fleet, IReadOnlyList<string> streams, long after, long until, long through)
    {
        while (after < until)
        {
            var pages = streams.Select(stream => EventLog.Stream(session, fleet, stream, after, until, through, PageSize)).ToList();

            // A full page may end within an instant, so everything up to the end of that instant is read again.
            var end = pages.Where(page => page.Count == PageSize).Select(page => page[^1].Event.Time.UtcTicks).DefaultIfEmpty(until).Min();
            pages = end == until && pages.TrueForAll(page => page.Count < PageSize) ? pages
                : [.. streams.Select(stream => EventLog.Stream(session, fleet, stream, after, end, through))];
            var events = pages.SelectMany(page => page).Select(logged => logged.Event).ToList();
            events.Sort(Timeline.Compare);
            foreach (var e in events)
            {
                yield return e;
            }

            after = end;
        }
    }
}
