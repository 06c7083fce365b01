using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Host.Input;

namespace JointPm.Twin.Host.Api;

internal sealed record ReplayBody
{
    [Description("A date or time. The replay starts at the first period boundary from it.")]
    public required string From { get; init; }

    [Description("A date or time. Only whole periods count.")]
    public required string To { get; init; }

    public Policy? Policy { get; init; }

    [Description("Other terms to replay under.")]
    public Scenario? Scenario { get; init; }

    public int? Runs { get; init; }

    public int? Seed { get; init; }
}

internal static class ReplayRoutes
{
    private const int UsualRuns = 4;
    private const int UsualSeed = 1;

    private static readonly JobAnswers<IReplayGrain> Answers = new("replay");

    public static RouteGroupBuilder MapReplays(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/replays", Start)
            .Describes<ReplayBody>("application/json")
            .Produces<ReplayReport>(StatusCodes.Status201Created)
            .Produces<ReplayReport>(StatusCodes.Status202Accepted)
            .Unlisted()
            .WithName("startReplay")
            .WithSummary("Replay a past horizon under a policy or other terms.");
        Answers.MapOne<ReplayReport>(fleets, "A replay: 202 with its progress while it runs.");
        return fleets;
    }

    private static async Task<IResult> Start(
        string fleet,
        bool? wait,
        HttpContext context,
        FleetReader reader,
        IGrainFactory grains
    )
    {
        var at = await reader.OpenLog(fleet);
        var request = RequestOf(await context.Request.ReadDocument<ReplayBody>(Check), at.Moment);
        return await Answers.Start(fleet, wait, grains, replay => replay.Start(request), context.RequestAborted);
    }

    private static IEnumerable<InputProblem> Check(ReplayBody body) =>
        body.Scenario is null
            ? []
            : ScenarioChecks
                .Check(body.Scenario)
                .Select(problem => problem with { Field = $"scenario.{problem.Field}" });

    /// <exception cref="InvalidInputException">
    /// It could not be replayed, which is better said now than in its report.
    /// </exception>
    private static ReplayRequest RequestOf(ReplayBody body, FleetMoment at)
    {
        var request = new ReplayRequest(
            Words.Time(body.From, "from", at.Grid.Zone),
            Words.Time(body.To, "to", at.Grid.Zone),
            body.Policy?.ToString(),
            body.Scenario?.ToJson(),
            body.Runs ?? UsualRuns,
            body.Seed ?? UsualSeed
        );
        _ = new Replay(at, request);
        return request;
    }
}
