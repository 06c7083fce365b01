using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Fleets;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage.Log;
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
    int Products,
    PeriodLength Period
);

internal static class FleetRoutes
{
    public static RouteGroupBuilder MapFleets(this RouteGroupBuilder fleets)
    {
        fleets.MapGet("", List).AlsoFor(Role.Read).WithName("listFleets").WithSummary("The fleets.");
        fleets
            .MapGet("/{fleet}", async ([AsParameters] FleetQuery query, FleetViews views) =>
                await views.Fleet(query.Fleet, await query.Point())
            )
            .WithName("getFleet")
            .WithSummary("A fleet's time, log and store.");
        fleets
            .MapDelete("/{fleet}", Remove)
            .WithName("removeFleet")
            .WithSummary("Remove a fleet and all that is stored for it, for good.");
        return fleets;
    }

    private static async Task<NoContent> Remove(
        string fleet,
        [Description("The fleet's name again.")] string? confirm,
        FleetRemoval removal
    )
    {
        if (confirm != fleet)
        {
            throw new InvalidInputException(
                "confirm",
                "must repeat the fleet's name, since a removal cannot be undone; "
                    + $"add ?confirm={Uri.EscapeDataString(Spelling.Clip(fleet))}"
            );
        }

        await removal.Remove(fleet);
        return TypedResults.NoContent();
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
            at.Terms.Current.Products?.Count ?? 0,
            at.Terms.Current.Calendar.Period
        );
}
