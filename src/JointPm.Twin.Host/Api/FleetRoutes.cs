using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Files.Sources;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.News;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

/// <param name="Products">How many the scenario lists, which is 0 for a fleet of one.</param>
internal sealed record FleetSummary(
    string Id,
    string Name,
    string Currency,
    DateTimeOffset Now,
    long Sequence,
    long Events,
    int Products
);

internal static class FleetRoutes
{
    public static RouteGroupBuilder MapFleets(this RouteGroupBuilder fleets)
    {
        fleets.MapGet("", List).AlsoFor(Role.Read).WithSummary("The fleets.");
        fleets
            .MapPut("/{fleet}", Put)
            .Describes<Scenario>("application/json", "application/yaml")
            .WithSummary("Create a fleet from a scenario or its workbook, or revise its terms from now on.");
        fleets
            .MapGet("/{fleet}", async ([AsParameters] FleetQuery query, FleetViews views) =>
                await views.Fleet(query.Fleet, await query.Point())
            )
            .WithSummary("A fleet's time, log and store.");
        fleets
            .MapGet("/{fleet}/scenario", async ([AsParameters] FleetQuery query) =>
                (await query.OpenLog()).Moment.Stated
            )
            .WithSummary("The scenario as it was last put or changed.");
        fleets
            .MapGet("/{fleet}/scenario.xlsx", Workbook)
            .WithSummary("The same as a workbook, to edit and to put back.");
        fleets
            .MapPatch("/{fleet}/scenario", Patch)
            .Describes<JsonObject>("application/merge-patch+json", "application/json", "application/yaml")
            .WithSummary("Revise the terms by a merge patch, in which lists of things with an id are merged by it.");
        fleets
            .MapGet("/{fleet}/stream", Stream)
            .WithMetadata(new Lasting())
            .WithSummary("New plans and alerts, as server-sent events.");
        return fleets;
    }

    private static async Task<Page<FleetSummary>> List(
        [AsParameters] Paging paging,
        EventLog log,
        FleetReader reader,
        HttpContext context
    )
    {
        var onlyFleet = context.Key()?.Fleet;
        var visible = (await log.Fleets()).FindAll(fleet => onlyFleet is null || fleet.Name == onlyFleet);
        var page = paging.Of(visible, fleet => fleet.Name);
        var opened = await Task.WhenAll(page.Items.Select(fleet => reader.OpenLog(fleet.Name)));
        return new(Array.ConvertAll(opened, SummaryOf), page.Next);
    }

    private static FleetSummary SummaryOf(FleetAt at) =>
        new(
            at.Name,
            at.Terms.Current.Name,
            at.Terms.Current.Currency,
            at.Now,
            at.Sequence,
            at.EventsSent,
            at.Terms.Current.Products?.Count ?? 0
        );

    private static async Task<Results<Created<FleetView>, Ok<FleetView>>> Put(
        string fleet,
        HttpRequest request,
        FleetReader reader,
        FleetViews views,
        Admission admission
    )
    {
        if (!FleetNames.IsValid(fleet))
        {
            throw new InvalidInputException(
                "fleet",
                $"'{Spelling.Clip(fleet)}' is not a fleet's name; use {FleetNames.Rule}"
            );
        }

        var scenario = await ScenarioIn(request, admission);
        var receipt = (await reader.Grain(fleet).Revise(scenario.ToJson())).OrThrow();
        var isCreated = receipt is { Accepted: 1, Sequence: 1 };
        var view = await views.Fleet(fleet, point: default);
        return isCreated ? TypedResults.Created(Requests.Address(fleet, ""), view) : TypedResults.Ok(view);
    }

    /// <summary>A workbook, YAML or JSON, whatever the request's content type says.</summary>
    private static async Task<Scenario> ScenarioIn(HttpRequest request, Admission admission)
    {
        var body = await request.ReadBytes();
        if (!Books.IsWorkbook(body))
        {
            return request.DocumentIn<Scenario>(body, ScenarioChecks.Check);
        }

        var upload = await Upload.Of(request, body);
        using var turn = await admission.TurnToUnpack(request.HttpContext.RequestAborted);
        try
        {
            return ScenarioBookReader.Read(upload.Path, ScenarioChecks.Check, request.Warn);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(Upload.Anonymous);
        }
    }

    private static async Task<FileContentHttpResult> Workbook([AsParameters] FleetQuery query) =>
        TypedResults.File(
            ScenarioBookWriter.Write((await query.OpenLog()).Moment.Stated),
            PlanFiles.MediaTypeOf("xlsx"),
            $"{query.Fleet}.xlsx"
        );

    /// <summary>A change that another overtakes is applied again, to the terms that the other left.</summary>
    private static async Task<Scenario> Patch(string fleet, HttpRequest request, FleetReader reader)
    {
        var change = await request.ReadText();
        while (true)
        {
            var terms = (await reader.OpenLog(fleet)).Terms;
            var revised = terms.Current.With(change, request.Warn);
            if (await reader.Grain(fleet).ReviseAfter(terms.Revisions.Count, revised.ToJson()) is { } outcome)
            {
                outcome.OrThrow();
                return revised;
            }
        }
    }

    private static async Task<ServerSentEventsResult<string>> Stream(
        string fleet,
        HttpContext context,
        FleetReader reader,
        Announcements announcements,
        KeyRing keys
    )
    {
        var ending = context.Ending(keys.Changed);
        var id = (await reader.OpenLog(fleet)).Id;
        var from = Bookmark.Parse(context.Request.Headers["Last-Event-ID"].ToString()) ?? await announcements.Now(id);
        var news = announcements.After(id, fleet, from, ending).Prepend(new Announcement("ready", "{}", from));
        return TypedResults.ServerSentEvents(
            news.Select(item => new SseItem<string>(item.Json, item.Kind) { EventId = $"{item.Bookmark}" })
        );
    }
}
