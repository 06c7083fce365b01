using System.Diagnostics;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Journal;

/// <summary>
/// A request that waits its turn. Its events are composed only then, from the terms that hold by then.
/// </summary>
/// <param name="Size">How many events it holds in memory meanwhile.</param>
internal sealed record Write(int Size, Func<FleetTerms, Batch> Compose)
{
    public TaskCompletionSource<Outcome> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Sender { get; init; } = Senders.Unknown;

    /// <summary>Of the request that made it.</summary>
    public ActivityContext Trace { get; } = Activity.Current?.Context ?? default;
}

/// <param name="Events">Null where the caller found the event unreadable, which refuses the batch.</param>
/// <param name="Trusted">Whether it may change the terms.</param>
/// <param name="Arrivals">When each event first arrived, for a restored log.</param>
internal sealed record Batch(FleetEvent?[] Events, bool Trusted = false, DateTimeOffset[]? Arrivals = null);

/// <summary>What one commit added.</summary>
/// <param name="Previous">For each stream that grew, the last earlier sequence that its folds must have seen.</param>
/// <param name="MayNeedPlan">Whether something happened that calls for a plan, whatever its size.</param>
internal sealed record Commit(
    int Fleet,
    FleetTerms Terms,
    List<LoggedEvent> Events,
    Dictionary<string, long> Previous,
    bool MayNeedPlan
);
