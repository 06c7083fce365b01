using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Folds;

/// <summary>
/// How events become one subject's state. It is pure, and the live twin, <c>asOf</c> and replays all use it.
/// </summary>
internal interface IFold<TState>
{
    /// <summary>The streams that it reads.</summary>
    IReadOnlyList<string> Streams { get; }

    /// <summary>
    /// All that it takes from the fleet's terms. States folded on an equal basis can be carried on. Checkpoints are
    /// filed under its JSON, names included, so changing its shape has them all made again.
    /// </summary>
    object Basis { get; }

    /// <summary>An event before this has a wrong clock.</summary>
    DateTimeOffset Earliest { get; }

    TState Initial { get; }

    /// <summary>How many times the usual size its state is. A larger one is saved less often.</summary>
    int Bulk => 1;

    /// <summary>The state once time has passed with no event.</summary>
    TState At(TState state, DateTimeOffset time);

    /// <summary>
    /// The state that an event of some time finds. A revision of that instant may have come after it.
    /// </summary>
    TState Before(TState state, DateTimeOffset time) => At(state, time);

    TState Apply(TState state, DomainEvent e);

    /// <summary>
    /// The state for a reader, with a verdict on all that later events could still change. No event is applied to it.
    /// </summary>
    TState Closed(TState state) => state;
}

internal static class Folding
{
    /// <summary>
    /// Raise this when a fold or a state changes. Older checkpoints are then ignored, and replaced as needed.
    /// </summary>
    private const int FoldVersion = 7;

    /// <summary>Lets time pass up to an event, and applies it.</summary>
    public static TState Step<TState>(this IFold<TState> fold, TState state, FleetEvent e)
    {
        if (e.Time < fold.Earliest)
        {
            return state;
        }

        var before = fold.Before(state, e.Time);
        return EventReader.Read(e).Event is { } read ? fold.Apply(before, read) : before;
    }

    /// <summary>Equal for folds that make the same states of the same events.</summary>
    public static string Fingerprint<TState>(this IFold<TState> fold) =>
        Digest.Of(
            JsonSerializer.Serialize<object>(
                new
                {
                    FoldVersion,
                    fold.Streams,
                    fold.Earliest,
                    fold.Basis,
                }
            )
        );
}
