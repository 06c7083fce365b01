using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Storage.Checkpoints;

/// <summary>A fold of the log.</summary>
/// <param name="Through">It holds every event of its streams up to this sequence, and none after.</param>
/// <param name="Last">The last event folded; after a bare checkpoint, one that sorts after all of that instant.</param>
/// <param name="Unsaved">How many events have been folded since the last checkpoint.</param>
internal sealed record Projection<TState>(
    TState State,
    long Through,
    FleetEvent? Last,
    int Unsaved,
    HashSet<EventIdentity> Voided
)
{
    // A read of the past folds half this many events for each subject, and a checkpoint takes the room of about five.
    public const int CheckpointEvery = 64;

    /// <summary>
    /// This with newly committed events folded in. Null if one is a void or comes late, which needs the log.
    /// </summary>
    /// <param name="committed">In order of sequence. Those that it holds already are passed over.</param>
    public Projection<TState>? CarryOn(IFold<TState> fold, LoggedEvent[] committed)
    {
        var events = committed
            .Where(logged => logged.Sequence > Through)
            .Select(logged => logged.Event)
            .Order(Timeline.Order)
            .ToList();
        var isLate = Last is not null && Timeline.Order.Compare(events[0], Last) < 0;
        if (isLate || events.Exists(e => e.Type == EventTypes.EventVoided))
        {
            return null;
        }

        events.RemoveAll(e => Voided.Contains(e));
        return this with
        {
            State = events.Aggregate(State, fold.Step),
            Through = committed[^1].Sequence,
            Last = events.LastOrDefault() ?? Last,
            Unsaved = Unsaved + events.Count,
        };
    }

    /// <summary>Whether it holds no event later than a time.</summary>
    /// <param name="time">Null for no limit.</param>
    public bool EndsBy(DateTimeOffset? time) => time is null || Last is null || Last.Time <= time;
}

/// <summary>One subject's fold, with the names that its checkpoints are filed under.</summary>
internal sealed record FiledFold<TState>(int Fleet, string Owner, IFold<TState> Fold)
{
    public string Fingerprint { get; } = Fold.Fingerprint();

    public int CheckpointEvery { get; } = Projection<TState>.CheckpointEvery * Fold.Bulk;
}
