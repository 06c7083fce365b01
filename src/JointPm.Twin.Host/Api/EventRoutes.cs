using System.ComponentModel;
using System.Text.Json;

namespace JointPm.Twin.Host;

internal static class EventRoutes
{
    public const int LongestPage = 10_000;

    // A page of large events ends early, with its next.
    private const int MostDataInPage = 4 << 20;

    public static RouteGroupBuilder MapEvents(this RouteGroupBuilder fleets)
    {
        fleets.MapPost("/{fleet}/events", Post).AlsoFor(Role.Ingest)
            .Describes<JsonElement>("application/cloudevents+json", "application/cloudevents-batch+json", "application/x-ndjson", "application/json")
            .WithSummary("Send CloudEvents. They are on disk when this answers, and one bad event refuses them all.");
        fleets.MapGet("/{fleet}/events", List).AlsoFor((key, context) => key.Has(Role.Ingest) && context.Request.Query["defining"] == "true").WithSummary("The log, in order of arrival.");
        fleets.MapPost("/{fleet}/log", Restore).Describes<JsonElement>("application/x-ndjson").WithSummary("Append part of an exported log, with its revisions and arrival times.");
        return fleets;
    }

    /// <exception cref="InvalidInputException">It names every bad event, whether it was unreadable or the fleet refused it.</exception>
    public static async Task<Receipt> Append(IFleetGrain grain, List<ReadEvent> read)
    {
        var outcome = await grain.Append([.. read.Select(entry => entry.Event)]);
        return outcome.Receipt ?? throw new InvalidInputException([.. Indexed(read).Concat(outcome.AsInputProblems()).OrderBy(problem => problem.Index).Take(1000)]);
    }

    private static async Task<Receipt> Post(string fleet, HttpRequest request, FleetReader reader) => await Append(reader.Grain(fleet), await Read(request));

    private static async Task<Receipt> Restore(string fleet, HttpRequest request, FleetReader reader, TimeProvider clock)
    {
        var (grain, read) = (reader.Grain(fleet), await Read(request));
        InvalidInputException.ThrowIfAny(Indexed(read));
        return (await grain.Restore([.. read.Select(entry => new LoggedEvent(0, entry.RecordedAt ?? clock.GetUtcNow(), entry.Event!))])).OrThrow();
    }

    private static async Task<Page<JsonElement>> List(
        [AsParameters] FleetQuery query, [AsParameters] Paging paging, string? subject,
        [Description("Only the events that define the fleet's terms and subjects.")] bool? defining, EventLog log)
    {
        var (at, size) = (await query.OpenLog(), paging.Size(usual: 1000, LongestPage));
        return defining is true ? PageOf(await log.Definitions(at.Id, paging.AfterNumber, at.Sequence), size)
            : await log.Page(at.Id, paging.AfterNumber, at.Sequence, subject, at.Point.AsOf, size + 1, events => PageOf(events, size));
    }

    private static Page<JsonElement> PageOf(IEnumerable<LoggedEvent> events, int size)
    {
        var (items, data, last) = (new List<JsonElement>(), 0, 0L);
        foreach (var logged in events)
        {
            if (items.Count == size || data > MostDataInPage)
            {
                return new(items, $"{last}");
            }

            items.Add(JsonElement.Parse(CloudEvents.Write(logged.Event, logged)));
            (data, last) = (data + logged.Event.Data.Length, logged.Sequence);
        }

        return new(items);
    }

    private static IEnumerable<InputProblem> Indexed(List<ReadEvent> read) => read.SelectMany((entry, i) => entry.Problems.Select(problem => problem with { Index = i }));

    /// <summary>Binary mode is known by its headers. The other modes are told apart by the body itself.</summary>
    private static async Task<List<ReadEvent>> Read(HttpRequest request)
    {
        var body = await request.Bytes();
        var binary = request.ContentType?.StartsWith("application/cloudevents", StringComparison.OrdinalIgnoreCase) is not true && request.Headers.Keys.Any(IsAttribute);
        return binary
            ? [CloudEvents.FromParts(name => request.Headers.TryGetValue($"ce-{name}", out var value) ? Uri.UnescapeDataString(value.ToString().Trim('"')) : null, body.Length == 0 ? "{}" : TextFile.Decode(body))]
            : CloudEvents.ReadAll(body);

        static bool IsAttribute(string header) => header.StartsWith("ce-", StringComparison.OrdinalIgnoreCase);
    }
}
