using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host;

internal sealed record FleetSummary(string Id, string Name, string Currency, DateTimeOffset Now, long Sequence, long Events);

internal static class FleetRoutes
{
    public const string Root = "/api/v1/fleets";

    public static RouteGroupBuilder MapFleets(this RouteGroupBuilder fleets)
    {
        fleets.ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);
        fleets.MapGet("", List).AlsoFor(Role.Read).WithSummary("The fleets.");
        fleets.MapPut("/{fleet}", Put).Describes<Scenario>("application/json", "application/yaml").WithSummary("Create a fleet from a scenario, or revise its terms from now on.");
        fleets.MapGet("/{fleet}", async ([AsParameters] FleetQuery query, FleetViews views) => await views.Fleet(query.Fleet, await query.Point())).WithSummary("A fleet's time, log and store.");
        fleets.MapGet("/{fleet}/scenario", async ([AsParameters] FleetQuery query) => (await query.OpenLog()).Revision.Scenario).WithSummary("The scenario as it was last put.");
        fleets.MapGet("/{fleet}/stream", Stream).WithMetadata(new Lasting()).WithSummary("New plans and alerts, as server-sent events.");
        return fleets;
    }

    /// <summary>Documents a body for OpenAPI. <c>Accepts</c> would also make routing refuse every other content type.</summary>
    public static RouteHandlerBuilder Describes<T>(this RouteHandlerBuilder route, params string[] mediaTypes) => route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
    {
        var schema = await context.GetOrCreateSchemaAsync(typeof(T), null, cancellation);
        operation.RequestBody = new Microsoft.OpenApi.OpenApiRequestBody
        {
            Required = true,
            Content = mediaTypes.ToDictionary(type => type, _ => new Microsoft.OpenApi.OpenApiMediaType { Schema = schema }),
        };
    });

    private static async Task<Page<FleetSummary>> List([AsParameters] Paging paging, EventLog log, FleetReader reader, HttpContext context)
    {
        var page = paging.Of((await log.Fleets()).FindAll(fleet => (context.Key()?.Fleet ?? fleet.Name) == fleet.Name), fleet => fleet.Name);
        var fleets = await Task.WhenAll(page.Items.Select(fleet => reader.Open(fleet.Name, streams: [])));
        return new([.. fleets.Select(at => new FleetSummary(at.Name, at.Terms.Current.Name, at.Terms.Current.Currency, at.Now, at.Sequence, at.Sequence - at.Terms.OwnEvents))], page.Next);
    }

    private static async Task<Results<Created<FleetView>, Ok<FleetView>>> Put(string fleet, HttpRequest request, FleetReader reader, FleetViews views)
    {
        if (!FleetReader.IsName(fleet))
        {
            throw new InvalidInputException("fleet", $"'{Spelling.Clip(fleet)}' is not a fleet's name; use {FleetReader.NameRule}");
        }

        var scenario = await request.Document<Scenario>(ScenarioChecks.Check);
        var created = (await reader.Grain(fleet).Revise(scenario.ToJson())).OrThrow() is { Accepted: 1, Sequence: 1 };
        var view = await views.Fleet(fleet, default);
        return created ? TypedResults.Created(Requests.Address(fleet, ""), view) : TypedResults.Ok(view);
    }

    private static async Task<ServerSentEventsResult<string>> Stream(string fleet, HttpContext context, Announcements announcements, KeyRing keys)
    {
        var ending = context.Ending(keys.Changed);
        var from = Bookmark.Parse(context.Request.Headers["Last-Event-ID"].ToString()) ?? await announcements.Now(fleet);
        var opening = new System.Net.ServerSentEvents.SseItem<string>("{}", "ready") { EventId = $"{from}" };
        return TypedResults.ServerSentEvents(announcements.After(await announcements.IdOf(fleet), fleet, from, ending)
            .Select(news => new System.Net.ServerSentEvents.SseItem<string>(news.Json, news.Kind) { EventId = $"{news.Bookmark}" }).Prepend(opening));
    }
}
