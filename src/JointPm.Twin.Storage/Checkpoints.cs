namespace JointPm.Twin.Storage;

/// <summary>The fold of every event of some streams with a position up to one value and a sequence up to another.</summary>
/// <param name="Terms">A digest of all else that the fold depended on.</param>
internal sealed record Checkpoint(long Position, long Sequence, string Terms, string State);

/// <summary>A cache of folds. Any row may be deleted at any time, and none is trusted without a look at the log.</summary>
internal static class Checkpoints
{
    /// <summary>The latest checkpoint, up to a position, that no event arriving after it has undercut.</summary>
    public static Checkpoint? FindValid(Session session, int fleet, string owner, string terms, IReadOnlyList<string> streams, long until, long through)
    {
        while (session.Rows(
            row => new Checkpoint(row.GetInt64(0), row.GetInt64(1), terms, row.GetString(2)),
            "SELECT position, sequence, state FROM checkpoints WHERE fleet = @p0 AND owner = @p1 AND position <= @p2 AND sequence <= @p3 AND terms = @p4 " +
            "ORDER BY position DESC LIMIT 1", fleet, owner, until, through, terms) is [var found])
        {
            if (streams.Min(stream => LateArrivals.Earliest(session, fleet, stream, found.Position, found.Sequence, through)) is not { } late)
            {
                return found;
            }

            until = late - 1;
        }

        return null;
    }

    /// <summary>Puts new checkpoints in place of all those past a position.</summary>
    public static int Replace(Session session, int fleet, string owner, long after, IEnumerable<Checkpoint> checkpoints)
    {
        session.Execute("DELETE FROM checkpoints WHERE fleet = @p0 AND owner = @p1 AND position > @p2", fleet, owner, after);
        return checkpoints.Sum(checkpoint => session.Execute(
            "INSERT INTO checkpoints VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT DO NOTHING",
            fleet, owner, checkpoint.Position, checkpoint.Sequence, checkpoint.Terms, checkpoint.State));
    }
}
