using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Grains.Fleets;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Plans;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Host.Input;
using JointPm.Twin.Storage.Plans;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

internal sealed record PendingPlan(int Version, string Status);

/// <summary>Plans, and the pins that bind them.</summary>
internal static class PlanRoutes
{
    private const string FormatHelp = "json (the default), csv, xlsx or ics.";
    private const string TableHelp =
        "For csv: summary, leases, hours (the default), visits, shipments, periods, tools, lots, cargo or products.";
    private const int UsualPage = 1000;
    private const int LongestPage = 10_000;

    private static readonly string[] FileTypes =
    [
        .. PlanFiles.Formats.Where(format => format != "json").Select(PlanFiles.MediaTypeOf),
    ];

    public static RouteGroupBuilder MapPlans(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/plan", InForce)
            .Produces<PlanVersion>()
            .AlsoAnswers(FileTypes)
            .WithName("getPlanInForce")
            .WithSummary("The plan in force. It never waits for the solver.");
        fleets
            .MapGet(
                "/{fleet}/plan.{ending}",
                (
                    [AsParameters] FleetQuery query,
                    [Description("json, csv, xlsx or ics.")] string ending,
                    [Description(TableHelp)] string? table,
                    PlanStore plans
                ) => InForce(query, ending, table, plans)
            )
            .AlsoFor((key, context) => key.IsCalendarToken() && context.GetRouteValue("ending") is "ics")
            .Produces<PlanVersion>()
            .AlsoAnswers(FileTypes)
            .WithName("getPlanFile")
            .WithSummary("The plan in force as a file. plan.ics is a calendar feed.");
        fleets
            .MapGet("/{fleet}/work", Work)
            .WithName("getWork")
            .WithSummary("What is still to do in the period that holds now.");
        fleets
            .MapPost("/{fleet}/plans", Replan)
            .Produces<PlanVersion>(StatusCodes.Status201Created)
            .Produces<PendingPlan>(StatusCodes.Status202Accepted)
            .WithName("replan")
            .WithSummary("Re-plan now.");
        fleets.MapGet("/{fleet}/plans", List).WithName("listPlans").WithSummary("Past plans.");
        fleets
            .MapGet("/{fleet}/plans/{version:int}", One)
            .Produces<PlanVersion>()
            .Produces<PendingPlan>(StatusCodes.Status202Accepted)
            .AlsoAnswers(FileTypes)
            .WithName("getPlan")
            .WithSummary("One plan: 202 while it is being solved, 422 with the cause if it failed.");
        fleets
            .MapGet("/{fleet}/plans/{version:int}/scenario", Input)
            .Produces<Scenario>()
            .WithName("getPlanScenario")
            .WithSummary("A plan's exact input, as a scenario that jointpm plan reads.");
        MapPins(fleets);
        return fleets;
    }

    public static NotFoundException NoSuch(int version) =>
        new($"there is no plan {version}, or it is no longer kept; GET the plans for their versions");

    private static void MapPins(RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/pins", Pins)
            .WithTags("jointpm")
            .WithName("listPins")
            .WithSummary("The decisions pinned through the API.");
        fleets
            .MapPost("/{fleet}/pins", AddPin)
            .Describes<Pin>("application/json")
            .WithName("addPin")
            .WithSummary("Pin a decision, and have the rest re-planned around it.");
        fleets
            .MapDelete("/{fleet}/pins/{id}", (string fleet, string id, FleetReader reader) =>
                RemovePin(reader.Grain(fleet), id)
            )
            .WithName("removePin")
            .WithSummary("Remove a pin.");
    }

    private static async Task<IResult> InForce(
        [AsParameters] FleetQuery query,
        [Description(FormatHelp)] string? format,
        [Description(TableHelp)] string? table,
        PlanStore plans
    )
    {
        var at = await query.OpenLog();
        var header = await plans.Latest(at.Id, at.Point) ?? throw NoneYet(at.Name);
        return await Serve(at, header, format, table, plans);
    }

    private static async Task<WorkList> Work([AsParameters] FleetQuery query, FleetViews views) =>
        await views.Work(await query.Open()) ?? throw NoneYet(query.Fleet);

    private static NotFoundException NoneYet(string fleet) =>
        new($"'{fleet}' has no plan yet; ask for one with POST {Requests.Address(fleet, "/plans")}");

    private static async Task<IResult> Replan(
        string fleet,
        [Description("Answer with the plan instead of an address to poll.")] bool? wait,
        FleetReader reader,
        PlanStore plans,
        IGrainFactory grains,
        HttpContext context
    )
    {
        var at = await reader.OpenLog(fleet);
        var planner = grains.GetGrain<IPlannerGrain>(fleet);
        var version = await planner.Request();
        if (wait is not true)
        {
            return Pending(fleet, version);
        }

        var header = await planner.Await(plans, at.Id, version, context.Ending())
            ?? throw new StorageUnavailableException("the plan could not be stored; ask again");
        return header.Failure is null
            ? new StoredJson(await plans.Plan(at.Id, version), CreatedAt: AddressOf(fleet, version))
            : Failed(header);
    }

    private static async Task<Page<PlanNotice>> List(
        [AsParameters] FleetQuery query,
        [AsParameters] Paging paging,
        PlanStore plans
    )
    {
        var at = await query.OpenLog();
        var size = paging.Size(UsualPage, LongestPage);
        var headers = await plans.List(at.Id, paging.AfterNumber, size + 1, at.Point);
        return Paging.Cut(headers.ConvertAll(header => header.ToNotice(at.Name)), size, plan => $"{plan.Version}");
    }

    private static async Task<IResult> One(
        [AsParameters] FleetQuery query,
        int version,
        [Description(FormatHelp)] string? format,
        [Description(TableHelp)] string? table,
        PlanStore plans,
        IGrainFactory grains
    )
    {
        var at = await query.OpenLog();
        var promised = await grains.GetGrain<IPlannerGrain>(query.Fleet).LastPromised();
        var stored = (await plans.Latest(at.Id, failedToo: true))?.Version ?? 0;
        if (await Find(at, version, plans) is { } header)
        {
            return await Serve(at, header, format, table, plans);
        }

        var isComing = at.Point.IsNow && version > stored && version <= promised;
        return isComing ? Pending(at.Name, version) : throw NoSuch(version);
    }

    private static async Task<IResult> Input([AsParameters] FleetQuery query, int version, PlanStore plans)
    {
        var at = await query.OpenLog();
        var header = await Find(at, version, plans) ?? throw NoSuch(version);
        return header.Failure is null ? new StoredJson(await plans.Scenario(at.Id, version)) : Failed(header);
    }

    private static async Task<Page<PinView>> Pins([AsParameters] FleetQuery query, FleetEdits edits) =>
        new(await edits.Pins(query.Fleet, await query.Point()));

    private static async Task<Created<PinView>> AddPin(string fleet, HttpRequest request, FleetEdits edits)
    {
        var pinned = await edits.Pin(fleet, await request.ReadText(), request.Warn);
        return TypedResults.Created(Requests.Address(fleet, $"/pins/{pinned.Id}"), pinned);
    }

    private static async Task<NoContent> RemovePin(IFleetGrain fleet, string id) =>
        await fleet.Unpin(id)
            ? TypedResults.NoContent()
            : throw new NotFoundException($"there is no pin '{Spelling.Clip(id)}'; GET the pins for their ids");

    private static async Task<PlanHeader?> Find(FleetAt at, int version, PlanStore plans) =>
        await plans.Find(at.Id, version) is { } header && header.ExistsAt(at.Point) ? header : null;

    private static async Task<IResult> Serve(
        FleetAt at,
        PlanHeader header,
        string? format,
        string? table,
        PlanStore plans
    )
    {
        if (header.Failure is not null)
        {
            return Failed(header);
        }

        format = format?.ToLowerInvariant() ?? "json";
        if (format == "json")
        {
            return new StoredJson(await plans.Plan(at.Id, header.Version));
        }

        if (!PlanFiles.Formats.Contains(format))
        {
            throw new InvalidInputException("format", $"'{Spelling.Clip(format)}' is not a format; use {FormatHelp}");
        }

        var plan = await plans.Load(at.Id, header.Version);
        var file = PlanFiles.Write(format, plan, at.Name, Words.Choice<PlanTable>(table, "table"));
        return TypedResults.Bytes(file, PlanFiles.MediaTypeOf(format), $"{at.Name}-plan-{header.Version}.{format}");
    }

    private static string AddressOf(string fleet, int version) => Requests.Address(fleet, $"/plans/{version}");

    private static Accepted<PendingPlan> Pending(string fleet, int version) =>
        TypedResults.Accepted(AddressOf(fleet, version), new PendingPlan(version, "solving"));

    private static ProblemHttpResult Failed(PlanHeader header) =>
        TypedResults.Problem(
            header.Failure,
            statusCode: StatusCodes.Status422UnprocessableEntity,
            title: $"Plan {header.Version} failed, and the last plan stays in force"
        );
}
