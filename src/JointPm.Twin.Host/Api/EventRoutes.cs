using System.ComponentModel;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Host.Api;

internal static class EventRoutes
{
    public const int LongestPage = 10_000;

    private const int UsualPage = 1000;

    // A page of large events ends early, with its next.
    private const int MostDataInPage = 4 << 20;

    public static RouteGroupBuilder MapEvents(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/events", Post)
            .AlsoFor(Role.Ingest)
            .TakesEvents()
            .Unlisted()
            .WithName("sendEvents")
            .WithSummary("Send CloudEvents. They are on disk when this answers, and one bad event refuses them all.");
        fleets
            .MapGet("/{fleet}/events", List)
            .AlsoFor(IsSenderAskingForTerms)
            .WithName("listEvents")
            .WithSummary("The log, in order of arrival.");
        fleets
            .MapPost("/{fleet}/log", Restore)
            .AlsoTakes("application/x-ndjson")
            .WithName("restoreLog")
            .WithSummary("Append part of an exported log, with its revisions and arrival times.");
        return fleets;
    }

    /// <summary>An import checks its file against the terms before it sends anything.</summary>
    private static bool IsSenderAskingForTerms(ApiKey key, HttpContext context) =>
        key.Has(Role.Ingest) && context.Request.Query["defining"] == "true";

    private static async Task<Receipt> Post(string fleet, HttpRequest request, FleetReader reader) =>
        await reader.Grain(fleet).Append(await Read(request));

    private static async Task<Receipt> Restore(
        string fleet,
        HttpRequest request,
        FleetReader reader,
        TimeProvider clock
    )
    {
        var grain = reader.Grain(fleet);
        var read = await Read(request);
        InvalidInputException.ThrowIfAny(EventIntake.ProblemsOf(read));
        var events = read.Select(entry => new LoggedEvent(
            Sequence: 0,
            entry.RecordedAt ?? clock.GetUtcNow(),
            entry.Event!
        ));
        return (await grain.Restore([.. events])).OrThrow();
    }

    private static async Task<Page<JsonElement>> List(
        [AsParameters] FleetQuery query,
        [AsParameters] Paging paging,
        string? subject,
        [Description("Only the events that define the fleet's terms and subjects.")] bool? defining,
        EventLog log,
        Senders senders
    )
    {
        var at = await query.OpenLog();
        var size = paging.Size(UsualPage, LongestPage);
        var page = defining is true
            ? PageOf(await log.Definitions(at.Id, paging.AfterNumber, at.Sequence), size)
            : await log.Page(at.Id, paging.AfterNumber, at.Sequence, subject, at.Point.AsOf, size + 1, events =>
                PageOf(events, size)
            );
        var sentBy = await senders.Of(at.Id, page.Items);
        return new([.. page.Items.Select(Written)], page.Next);

        JsonElement Written(LoggedEvent logged) =>
            JsonElement.Parse(
                CloudEvents.Write(logged.Event, logged, sentBy: sentBy.GetValueOrDefault(logged.Sequence))
            );
    }

    private static Page<LoggedEvent> PageOf(IEnumerable<LoggedEvent> events, int size)
    {
        var items = new List<LoggedEvent>();
        var dataLength = 0;
        foreach (var logged in events)
        {
            if (items.Count == size || dataLength > MostDataInPage)
            {
                return new(items, Next: $"{items[^1].Sequence}");
            }

            items.Add(logged);
            dataLength += logged.Event.Data.Length;
        }

        return new(items);
    }

    /// <summary>Binary mode is known by its headers. The other modes are told apart by the body itself.</summary>
    private static async Task<List<ReadEvent>> Read(HttpRequest request)
    {
        var body = await request.ReadBytes();
        if (CloudEvents.IsStructured(request.ContentType) || !request.Headers.HasAttributes())
        {
            return CloudEvents.ReadAll(body);
        }

        return [CloudEvents.FromParts(request.Headers.Attribute, body.Length == 0 ? "{}" : request.TextIn(body))];
    }
}
