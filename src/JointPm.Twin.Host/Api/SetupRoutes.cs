using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Questionnaire;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Description;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

/// <summary>The routes that set a fleet up from a planner's answers.</summary>
internal static class SetupRoutes
{
    private const string Source = "/setup";

    public static RouteGroupBuilder MapSetup(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/setup", Create)
            .Describes<Answers>("application/json")
            .WithName("setUpFleet")
            .WithSummary("Create a fleet from a planner's answers. It never revises one.");
        fleets
            .MapPost("/{fleet}/setup/preview", Preview)
            .Describes<Answers>("application/json")
            .Unlisted()
            .WithName("previewSetUp")
            .WithSummary("The scenario that such answers would give.");
        return fleets;
    }

    private static async Task<Scenario> Preview(string fleet, HttpRequest request, TimeProvider clock)
    {
        FleetNames.Check(fleet);
        return FirstScenario.Of(await request.ReadDocument<Answers>(AnswerChecks.Check), clock.GetUtcNow());
    }

    private static async Task<Created<FleetView>> Create(
        string fleet,
        HttpRequest request,
        FleetReader reader,
        FleetViews views,
        TimeProvider clock
    )
    {
        var scenario = await Preview(fleet, request, clock);
        var counts = CountsOf(scenario, clock.GetUtcNow());
        var grain = reader.Grain(fleet);
        var outcome = await grain.ReviseAfter(revisions: 0, scenario.ToJson(), request.Author())
            ?? throw new ConflictException($"there is a fleet '{Spelling.Clip(fleet)}' already; choose another name");
        outcome.OrThrow();
        (await grain.Append(counts)).OrThrow();
        return TypedResults.Created(Requests.Address(fleet, ""), await views.Fleet(fleet, point: default));
    }

    /// <summary>The calendar starts on Monday, but the stocks that the planner gave are today's.</summary>
    private static FleetEvent[] CountsOf(Scenario scenario, DateTimeOffset now)
    {
        var stocks = scenario
            .Stores()
            .Select(store => (store.Line, store.Stock))
            .Concat(scenario.Lines().Select(line => (line.Line, line.Stock)));
        return
        [
            .. stocks.Select(
                (stock, i) =>
                    new FleetEvent(
                        Source,
                        $"count-{i + 1}",
                        EventTypes.StockCounted,
                        stock.Line.Place,
                        now,
                        JsonFormat.Write(new { Units = stock.Stock, stock.Line.Product })
                    )
            ),
        ];
    }
}
