using System.ComponentModel;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Host.Api;

/// <summary>An event from the floor, and whether it has been undone.</summary>
internal sealed record EntryView(
    long Sequence,
    DateTimeOffset RecordedAt,
    DateTimeOffset Time,
    string Type,
    string Subject,
    string Source,
    string Id,
    JsonElement Data,
    bool Voided
)
{
    /// <summary>Null if it came without a key.</summary>
    public SenderView? SentBy { get; init; }
}

/// <summary>The log as a person looks through it, to find an entry and undo it.</summary>
internal static class EntryRoutes
{
    private const int UsualPage = 100;

    // With the most data that an event may have, a page still fits in memory.
    private const int LongestPage = 500;

    public static RouteGroupBuilder MapEntries(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/entries", List)
            .WithName("listEntries")
            .WithSummary("The events from the floor, the latest to arrive first.");
        return fleets;
    }

    private static async Task<Page<EntryView>> List(
        string fleet,
        [AsParameters] Paging paging,
        [Description("Only this source's.")] string? source,
        [Description("With source, only this event.")] string? id,
        FleetReader reader,
        EventLog log,
        Senders senders,
        KeyRing keys
    )
    {
        var at = await reader.OpenLog(fleet);
        var size = paging.Size(UsualPage, LongestPage);
        var through = paging.After is null ? at.Sequence : Math.Min(at.Sequence, paging.AfterNumber - 1);
        List<LoggedEvent> found = (source, id) switch
        {
            (_, null) => await log.Newest(at.Id, through, source, size + 1),
            (null, _) => throw new InvalidInputException("source", "is missing; an id means something only with it"),
            _ => await log.Find(at.Id, source, id) is { } one ? [one] : [],
        };
        var voided = await log.Voided(at.Id, at.Sequence);
        var sentBy = await senders.Of(at.Id, found);
        return Paging.Cut(found.ConvertAll(ViewOf), size, entry => $"{entry.Sequence}");

        EntryView ViewOf(LoggedEvent logged)
        {
            var e = logged.Event;
            var data = JsonElement.Parse(e.Data);
            return new(
                logged.Sequence,
                logged.RecordedAt,
                e.Time,
                e.Type,
                e.Subject,
                e.Source,
                e.Id,
                data,
                voided.Contains(e)
            )
            {
                SentBy = sentBy.TryGetValue(logged.Sequence, out var sender) ? keys.ViewOf(sender) : null,
            };
        }
    }
}
