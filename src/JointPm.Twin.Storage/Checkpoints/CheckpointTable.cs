using System.Data.Common;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Checkpoints;

/// <summary>
/// The fold of every event of some streams with a position up to one value and a sequence up to another.
/// </summary>
/// <param name="Terms">The fold's fingerprint, which stands for all else that it depended on.</param>
internal sealed record Checkpoint(long Position, long Sequence, string Terms, string State);

/// <summary>
/// A cache of folds. Any row may be deleted at any time, and none is trusted without a look at the log.
/// </summary>
internal static class CheckpointTable
{
    /// <summary>The latest checkpoint, up to a position, that no event arriving after it has undercut.</summary>
    public static Checkpoint? FindValid(
        Session session,
        int fleet,
        string owner,
        string terms,
        IReadOnlyList<string> streams,
        long until,
        long through
    )
    {
        const string Latest = """
            SELECT position, sequence, state FROM checkpoints
            WHERE fleet = @p0 AND owner = @p1 AND position <= @p2 AND sequence <= @p3 AND terms = @p4
            ORDER BY position DESC LIMIT 1
            """;
        while (session.Rows(Read, Latest, fleet, owner, until, through, terms) is [var found])
        {
            var undercutAt = streams.Min(stream =>
                LateArrivals.Earliest(session, fleet, stream, found.Position, found.Sequence, through)
            );
            if (undercutAt is null)
            {
                return found;
            }

            until = undercutAt.Value - 1;
        }

        return null;

        Checkpoint Read(DbDataReader row) => new(row.GetInt64(0), row.GetInt64(1), terms, row.GetString(2));
    }

    /// <summary>Puts new checkpoints in place of all those past a position.</summary>
    public static int Replace(Session session, int fleet, string owner, long after, IEnumerable<Checkpoint> checkpoints)
    {
        const string Insert = $"""
            INSERT INTO checkpoints SELECT @p0, @p1, @p2, @p3, @p4, @p5 {RemovedFleets.UnlessRemoved}
            ON CONFLICT DO NOTHING
            """;
        session.Execute(
            "DELETE FROM checkpoints WHERE fleet = @p0 AND owner = @p1 AND position > @p2",
            fleet,
            owner,
            after
        );
        return checkpoints.Sum(made =>
            session.Execute(Insert, fleet, owner, made.Position, made.Sequence, made.Terms, made.State)
        );
    }
}
