using JointPm.Twin.Contracts;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>The only writer of one fleet's log. Every call may be repeated safely.</summary>
[Alias("jointpm.IFleetGrain")]
internal interface IFleetGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such fleet.</summary>
    /// <param name="streams">The streams whose last sequences are wanted; null for all.</param>
    [Alias("Head")]
    Task<FleetHead?> Head(string[]? streams);

    /// <param name="events">Null where the caller found the event unreadable, which refuses the batch.</param>
    [Alias("Append")]
    Task<Outcome> Append([Immutable] FleetEvent?[] events);

    /// <summary>Appends part of an exported log, with its changes of terms and its times of arrival.</summary>
    [Alias("Restore")]
    Task<Outcome> Restore([Immutable] LoggedEvent[] events);

    /// <summary>
    /// Creates the fleet from a valid scenario's JSON, or revises its terms. The same scenario again changes nothing.
    /// </summary>
    [Alias("Revise")]
    Task<Outcome> Revise(string scenario, string? author = null);

    /// <summary>
    /// Revises the terms, unless they have been revised since the caller read them. It then returns null.
    /// </summary>
    /// <param name="revisions">How many there were then. With 0, it only creates the fleet.</param>
    [Alias("ReviseAfter")]
    Task<Outcome?> ReviseAfter(int revisions, string scenario, string? author);

    /// <summary>Returns the pin's id.</summary>
    [Alias("Pin")]
    Task<string> Pin(string pin);

    /// <summary>False if there is no such pin.</summary>
    [Alias("Unpin")]
    Task<bool> Unpin(string id);

    /// <summary>Drops what it knows, after the fleet has been removed.</summary>
    [Alias("Forget")]
    Task Forget();
}

/// <summary>Where a fleet's log ends.</summary>
/// <param name="Terms">The sequence of the last change of terms.</param>
/// <param name="LatestTime">Of the latest event that is not voided.</param>
/// <param name="BelievedTime">Of the latest whose date is believed too.</param>
/// <param name="Streams">The last sequence of each stream that has grown since <paramref name="Quiet"/>.</param>
[GenerateSerializer, Immutable, Alias("jointpm.FleetHead")]
internal sealed record FleetHead(
    [property: Id(0)] int Fleet,
    [property: Id(1)] long Sequence,
    [property: Id(2)] long Terms,
    [property: Id(3)] DateTimeOffset? LatestTime,
    [property: Id(4)] long Quiet,
    [property: Id(5)] Dictionary<string, long> Streams,
    [property: Id(6)] DateTimeOffset? BelievedTime
)
{
    /// <summary>Null if the fleet has not been created.</summary>
    /// <param name="streams">Those that it is to speak for; null for all.</param>
    public static FleetHead? Of(FleetJournal journal, string[]? streams)
    {
        if (journal.Fleet is not { } fleet)
        {
            return null;
        }

        var ends = streams is null
            ? journal.Streams.ToDictionary()
            : streams
                .Distinct()
                .Where(journal.Streams.ContainsKey)
                .ToDictionary(stream => stream, stream => journal.Streams[stream]);
        var (latest, believed) = journal.Times;
        return new FleetHead(fleet.Id, fleet.Head, journal.Terms.Sequence, latest, journal.OpenedAt, ends, believed);
    }
}
