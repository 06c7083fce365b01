using System.ComponentModel;
using JointPm.Planning.Advice;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

internal static class StateRoutes
{
    private delegate Task<List<T>> ReadAll<T>(FleetViews views, string fleet, ReadPoint point);

    private delegate Task<T> ReadOne<T>(FleetViews views, string fleet, string id, ReadPoint point);

    public static RouteGroupBuilder MapState(this RouteGroupBuilder fleets)
    {
        MapSubjects(fleets);
        fleets
            .MapGet(
                "/{fleet}/machines/{id}/history",
                async ([AsParameters] FleetQuery query, string id, Histories histories) =>
                    await histories.Machine(query.Fleet, Requests.Unescaped(id), await query.Point())
            )
            .WithName("getMachineHistory")
            .WithSummary("A machine's recent ages, failure rates and events.");
        fleets
            .MapGet(
                "/{fleet}/warehouses/{id}/history",
                async (
                    [AsParameters] FleetQuery query,
                    string id,
                    [Description("Only this product's stock.")] string? product,
                    Histories histories
                ) => await histories.Warehouse(query.Fleet, Requests.Unescaped(id), await query.Point(), product)
            )
            .WithName("getWarehouseHistory")
            .WithSummary("A warehouse's recent stocks and events.");
        fleets
            .MapGet("/{fleet}/learning", async ([AsParameters] FleetQuery query) =>
                LearningReport.Of(await query.Estimate())
            )
            .WithName("getLearning")
            .WithSummary("The learned failure laws, durations and demand forecasts, beside the stated ones.");
        fleets
            .MapGet(
                "/{fleet}/alerts",
                async ([AsParameters] FleetQuery query, [AsParameters] Paging paging, FleetViews views) =>
                    paging.Of(await views.Alerts(await query.Open()), alert => alert.Id)
            )
            .WithName("listAlerts")
            .WithSummary("The alerts that hold.");
        fleets
            .MapGet("/{fleet}/doubts", Doubts)
            .WithName("listDoubts")
            .WithSummary("What the twin did not believe or had to assume, and what would settle each.");
        fleets
            .MapDelete("/{fleet}/losses", SettleLosses)
            .AlsoFor(Role.Ingest)
            .WithName("settleLosses")
            .WithSummary("Mark what connections have lost as checked, which settles those doubts.");
        fleets
            .MapGet("/{fleet}/advice", Advise)
            .WithName("getAdvice")
            .WithSummary("The reserve, hedging point and tool lives that the published models advise.");
        return fleets;
    }

    private static void MapSubjects(RouteGroupBuilder fleets)
    {
        MapList(
            fleets,
            "machines",
            "age, failure rate and totals",
            (views, fleet, point) => views.Machines(fleet, point),
            machine => machine.Id
        );
        MapOne(fleets, "machines", (views, fleet, id, point) => views.Machine(fleet, id, point));
        MapList(
            fleets,
            "warehouses",
            "stock, transit and service level",
            (views, fleet, point) => views.Warehouses(fleet, point),
            warehouse => warehouse.Id
        );
        MapOne(fleets, "warehouses", (views, fleet, id, point) => views.Warehouse(fleet, id, point));
        MapList(
            fleets,
            "tools",
            "uses and failures",
            (views, fleet, point) => views.Tools(fleet, point),
            tool => tool.Id
        );
        MapOne(fleets, "tools", (views, fleet, id, point) => views.Tool(fleet, id, point));
    }

    private static string NounOf<T>() => typeof(T).Name.Replace("View", "");

    private static void MapList<T>(
        RouteGroupBuilder fleets,
        string route,
        string what,
        ReadAll<T> read,
        Func<T, string> idOf
    ) =>
        fleets
            .MapGet(
                $"/{{fleet}}/{route}",
                async ([AsParameters] FleetQuery query, [AsParameters] Paging paging, FleetViews views) =>
                    paging.Of(await read(views, query.Fleet, await query.Point()), idOf)
            )
            .WithName($"list{NounOf<T>()}s")
            .WithSummary($"The {route}: {what}.");

    private static void MapOne<T>(RouteGroupBuilder fleets, string route, ReadOne<T> read) =>
        fleets
            .MapGet(
                $"/{{fleet}}/{route}/{{id}}",
                async ([AsParameters] FleetQuery query, string id, FleetViews views) =>
                    await read(views, query.Fleet, Requests.Unescaped(id), await query.Point())
            )
            .WithName($"get{NounOf<T>()}")
            .WithSummary($"One of the {route}.");

    private static async Task<Page<Doubt>> Doubts(
        [AsParameters] FleetQuery query,
        [AsParameters] Paging paging,
        [Description("Only this subject's, each on its own.")] string? subject,
        FleetViews views
    ) => paging.Of(await views.ListedDoubts(await query.Open(), subject), doubt => doubt.Id);

    private static async Task<NoContent> SettleLosses(
        string fleet,
        [Description("Only this machine's, or with fleet those of a lost session. All by default.")] string? subject,
        LossReports losses
    )
    {
        await losses.Settle(fleet, subject);
        return TypedResults.NoContent();
    }

    private static async Task<FleetAdvice> Advise(
        [AsParameters] FleetQuery query,
        [Description("By default, one machine of each type.")] string? machine
    )
    {
        var scenario = new FleetOutlook(await query.Estimate(withTools: true)).NextTerms();
        return scenario.Machines.Count > 0
            ? Adviser.Advise(scenario, machine)
            : throw new NotFoundException("the fleet has no machine to advise on");
    }
}
