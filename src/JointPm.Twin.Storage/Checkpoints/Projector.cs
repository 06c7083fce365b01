using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Checkpoints;

/// <summary>Folds streams from the log, starting at the nearest checkpoint and leaving new ones behind.</summary>
internal sealed class Projector(Database database, CheckpointWriter writer)
{
    private const int PageSize = 20_000;

    // No source sorts after this one.
    private const string LastSource = "\uffff";

    /// <summary>Folds up to the log's end. Its checkpoints supersede the stored ones.</summary>
    public Task<Projection<TState>> FoldToEnd<TState>(FiledFold<TState> filed, long through) =>
        database.Read(session => Fold(session, filed, through, long.MaxValue, save: true));

    /// <summary>Folds up to some other point, and leaves the checkpoints alone.</summary>
    public Task<Projection<TState>> FoldPast<TState>(FiledFold<TState> filed, long through, DateTimeOffset? asOf) =>
        database.Read(session => Fold(session, filed, through, asOf?.UtcTicks ?? long.MaxValue, save: false));

    /// <summary>Leaves a checkpoint of a projection that was carried on in memory, if one is due.</summary>
    public Projection<TState> SaveIfDue<TState>(FiledFold<TState> filed, Projection<TState> projection)
    {
        if (projection.Unsaved < filed.CheckpointEvery)
        {
            return projection;
        }

        var checkpoint = CheckpointOf(filed, projection.State, projection.Last!, projection.Through);
        writer.Post(filed.Fleet, filed.Owner, after: checkpoint.Position - 1, [checkpoint]);
        return projection with { Unsaved = 0 };
    }

    private static Checkpoint CheckpointOf<TState>(
        FiledFold<TState> filed,
        TState state,
        FleetEvent last,
        long through
    ) => new(last.Time.UtcTicks, through, filed.Fingerprint, JsonSerializer.Serialize(state));

    private static FleetEvent EndOfInstant(long position) =>
        new(LastSource, Id: "", Type: "", Subject: "", new DateTimeOffset(position, TimeSpan.Zero));

    /// <summary>Merges the streams a page at a time, so that memory does not grow with a subject's history.</summary>
    private static IEnumerable<FleetEvent> Ordered(
        Session session,
        int fleet,
        IReadOnlyList<string> streams,
        long after,
        long until,
        long through
    )
    {
        while (after < until)
        {
            var end = until;
            var pages = Read(limit: PageSize);
            if (pages.FindAll(page => page.Count == PageSize) is { Count: > 0 } full)
            {
                // A full page may end within an instant, so everything up to the end of that instant is read again.
                end = full.Min(page => page[^1].Event.Time.UtcTicks);
                pages = Read(limit: int.MaxValue);
            }

            var events = pages.SelectMany(page => page).Select(logged => logged.Event).ToList();
            events.Sort(Timeline.Order);
            foreach (var e in events)
            {
                yield return e;
            }

            after = end;

            List<List<LoggedEvent>> Read(int limit) =>
                [.. streams.Select(stream => EventLog.Stream(session, fleet, stream, after, end, through, limit))];
        }
    }

    private Projection<TState> Fold<TState>(
        Session session,
        FiledFold<TState> filed,
        long through,
        long until,
        bool save
    )
    {
        var (fleet, owner, fold) = filed;
        var start = CheckpointTable.FindValid(session, fleet, owner, filed.Fingerprint, fold.Streams, until, through);
        var after = start?.Position ?? EventLog.Always;
        var voided = EventLog.Voided(session, fleet, fold.Streams, through);

        var state = start is null ? fold.Initial : JsonSerializer.Deserialize<TState>(start.State)!;
        var last = start is null ? null : EndOfInstant(start.Position);
        var unsaved = 0;
        var checkpoints = new List<Checkpoint>();
        foreach (var e in Ordered(session, fleet, fold.Streams, after, until, through).Where(e => !voided.Contains(e)))
        {
            // A checkpoint holds all of its last instant, so it can only be made between two.
            if (save && unsaved >= filed.CheckpointEvery && e.Time > last!.Time)
            {
                checkpoints.Add(CheckpointOf(filed, state, last, through));
                unsaved = 0;
            }

            state = fold.Step(state, e);
            last = e;
            unsaved++;
        }

        if (checkpoints.Count > 0)
        {
            writer.Post(fleet, owner, after, checkpoints);
        }

        return new Projection<TState>(state, through, last, unsaved, voided);
    }
}
