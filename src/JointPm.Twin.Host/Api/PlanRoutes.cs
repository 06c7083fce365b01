using System.ComponentModel;
using JointPm.Planning;
using JointPm.Planning.Rolling;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host;

internal sealed record PendingPlan(int Version, string Status);

internal sealed record PinView(string Id, Pin Pin);

internal static class PlanRoutes
{
    private const string FormatHelp = "json (the default), csv, xlsx or ics.";
    private const string TableHelp = "For csv: summary, leases, hours (the default), visits, shipments, periods or tools.";

    public static RouteGroupBuilder MapPlans(this RouteGroupBuilder fleets)
    {
        fleets.MapGet("/{fleet}/plan", InForce).Produces<PlanVersion>().WithSummary("The plan in force. It never waits for the solver.");
        fleets.MapGet("/{fleet}/plan.{ending}", ([AsParameters] FleetQuery query, string ending, string? table, PlanStore plans) => InForce(query, ending, table, plans))
            .AlsoFor((key, context) => key.IsCalendarToken() && context.GetRouteValue("ending") is "ics").WithSummary("The plan in force as a file. plan.ics is a calendar feed.");
        fleets.MapPost("/{fleet}/plans", Replan).Produces<PlanVersion>(StatusCodes.Status201Created).Produces<PendingPlan>(StatusCodes.Status202Accepted).WithSummary("Re-plan now.");
        fleets.MapGet("/{fleet}/plans", List).WithSummary("Past plans.");
        fleets.MapGet("/{fleet}/plans/{version:int}", One).Produces<PlanVersion>().WithSummary("One plan: 202 while it is being solved, 422 with the cause if it failed.");
        fleets.MapGet("/{fleet}/plans/{version:int}/scenario", Input).Produces<Scenario>().WithSummary("A plan's exact input, as a scenario that jointpm plan reads.");
        fleets.MapGet("/{fleet}/pins", async ([AsParameters] FleetQuery query) => await query.OpenLog() is var at
            ? new Page<PinView>([.. at.Terms.Pins(at.Point.AsOf).Select(entry => new PinView(entry.Id, entry.Pin))]) : null).WithSummary("The decisions pinned through the API.");
        fleets.MapPost("/{fleet}/pins", AddPin).Describes<Pin>("application/json").WithSummary("Pin a decision, and have the rest re-planned around it.");
        fleets.MapDelete("/{fleet}/pins/{id}", async (string fleet, string id, FleetReader reader) =>
            await reader.Grain(fleet).Unpin(id) ? TypedResults.NoContent() : throw new NotFoundException($"there is no pin '{Spelling.Clip(id)}'; GET the pins for their ids")).WithSummary("Remove a pin.");
        return fleets;
    }

    /// <summary>The stored attempt of a version, once there is one. Null if the planner has lost it, as when the database failed.</summary>
    public static async Task<PlanHeader?> Await(IPlannerGrain planner, PlanStore plans, int fleet, int version, CancellationToken cancellation)
    {
        while (true)
        {
            await planner.WaitFor(version).WaitAsync(cancellation);
            var promised = await planner.LastPromised() >= version;
            if (await plans.Find(fleet, version) is var header && (header is not null || !promised))
            {
                return header;
            }
        }
    }

    private static async Task<IResult> InForce([AsParameters] FleetQuery query, [Description(FormatHelp)] string? format, [Description(TableHelp)] string? table, PlanStore plans)
    {
        var at = await query.OpenLog();
        return await plans.Latest(at.Id, false, at.Point.AsOf, at.Point.KnownAt) is { } header
            ? await Serve(at, header, format, table, plans)
            : throw new NotFoundException($"'{at.Name}' has no plan yet; ask for one with POST {Requests.Address(at.Name, "/plans")}");
    }

    private static async Task<IResult> Replan(
        string fleet, [Description("Answer with the plan instead of an address to poll.")] bool? wait, FleetReader reader, PlanStore plans, IGrainFactory grains, HttpContext context)
    {
        var (at, planner) = (await reader.Open(fleet, streams: []), grains.GetGrain<IPlannerGrain>(fleet));
        var version = await planner.Request();
        if (wait is not true)
        {
            return Pending(fleet, version);
        }

        var header = await Await(planner, plans, at.Id, version, context.Ending()) ?? throw new StorageUnavailableException("the plan could not be stored; ask again");
        return header.Failure is null ? new StoredJson(await plans.Plan(at.Id, version), CreatedAt: Requests.Address(fleet, $"/plans/{version}")) : Failed(header);
    }

    private static async Task<Page<PlanNotice>> List([AsParameters] FleetQuery query, [AsParameters] Paging paging, PlanStore plans)
    {
        var (at, size) = (await query.OpenLog(), paging.Size(usual: 1000, most: 10_000));
        var headers = await plans.List(at.Id, paging.AfterNumber, size + 1, at.Point.AsOf, at.Point.KnownAt);
        return Paging.Cut(headers.ConvertAll(header => Announcements.NoticeOf(at.Name, header)), size, plan => $"{plan.Version}");
    }

    private static async Task<IResult> One(
        [AsParameters] FleetQuery query, int version, [Description(FormatHelp)] string? format, [Description(TableHelp)] string? table, PlanStore plans, IGrainFactory grains)
    {
        var (at, promised) = (await query.OpenLog(), await grains.GetGrain<IPlannerGrain>(query.Fleet).LastPromised());
        return await Find(at, version, plans) is { } header ? await Serve(at, header, format, table, plans)
            : version > 0 && version <= promised && at.Point == default ? Pending(at.Name, version)
            : throw NoSuch(version);
    }

    private static async Task<IResult> Input([AsParameters] FleetQuery query, int version, PlanStore plans)
    {
        var at = await query.OpenLog();
        var header = await Find(at, version, plans) ?? throw NoSuch(version);
        return header.Failure is null ? new StoredJson(await plans.Scenario(at.Id, version)) : Failed(header);
    }

    /// <summary>A pin is tried against the fleet as it stands, so that an impossible one is refused instead of failing every plan.</summary>
    private static async Task<Created<PinView>> AddPin(string fleet, HttpRequest request, FleetReader reader, PlanStore plans)
    {
        var at = await reader.Open(fleet);
        var latest = await PlanVersion.Load(plans, at.Id, await plans.Latest(at.Id));
        var terms = new Outlook(await FleetSnapshot.Take(at)).NextTerms();
        var given = await request.Document<Pin>(pin => InputShape.OutOfRange(pin) is { Count: > 0 } problems ? problems : new PinChecks(terms).Check(pin, ""));
        if (given.LastPeriod(terms.Calendar) < 0)
        {
            throw new InvalidInputException("date", $"is in a period that has begun; the next plan starts on {terms.Calendar.Start:O}");
        }

        var pin = given with { Period = null, Date = terms.Calendar.DateOf(given.FirstPeriod(terms.Calendar)) };
        Planner.Prepare(Commitments.Carry(terms with { Pins = [.. terms.Pins, pin] }, latest));
        var id = await reader.Grain(fleet).Pin(JsonFormat.Write(pin));
        return TypedResults.Created(Requests.Address(fleet, $"/pins/{id}"), new PinView(id, pin));
    }

    private static async Task<PlanHeader?> Find(FleetAt at, int version, PlanStore plans) =>
        await plans.Find(at.Id, version) is { } header && !(header.Now > at.Point.AsOf || header.CreatedAt > at.Point.KnownAt) ? header : null;

    private static async Task<IResult> Serve(FleetAt at, PlanHeader header, string? format, string? table, PlanStore plans) => (format = format?.ToLowerInvariant()) switch
    {
        _ when header.Failure is not null => Failed(header),
        null or "json" => new StoredJson(await plans.Plan(at.Id, header.Version)),
        _ when PlanFiles.Formats.Contains(format) => TypedResults.Bytes(
            PlanFiles.Write(format, (await PlanVersion.Load(plans, at.Id, header))!, at.Name, Words.Choice<PlanTable>(table, "table")),
            PlanFiles.MediaTypeOf(format), $"{at.Name}-plan-{header.Version}.{format}"),
        _ => throw new InvalidInputException("format", $"'{Spelling.Clip(format)}' is not a format; use {FormatHelp}"),
    };

    private static Accepted<PendingPlan> Pending(string fleet, int version) => TypedResults.Accepted(Requests.Address(fleet, $"/plans/{version}"), new PendingPlan(version, "solving"));

    private static ProblemHttpResult Failed(PlanHeader header) =>
        TypedResults.Problem(header.Failure, statusCode: StatusCodes.Status422UnprocessableEntity, title: $"Plan {header.Version} failed, and the last plan stays in force");

    public static NotFoundException NoSuch(int version) => new($"there is no plan {version}; GET the plans for their versions");
}
