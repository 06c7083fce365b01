using System.ComponentModel;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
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

    private static readonly TimeSpan WaitForCancel = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan WaitBetweenLooks = TimeSpan.FromSeconds(1);

    public static RouteGroupBuilder MapReplays(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/replays", Start)
            .Describes<ReplayBody>("application/json")
            .Produces<ReplayReport>(StatusCodes.Status201Created)
            .Produces<ReplayReport>(StatusCodes.Status202Accepted)
            .WithSummary("Replay a past horizon under a policy or other terms.");
        fleets
            .MapGet("/{fleet}/replays/{id}", (string fleet, string id, FleetReader reader, IGrainFactory grains) =>
                Show(fleet, id, reader, grains)
            )
            .Produces<ReplayReport>()
            .WithSummary("A replay: 202 with its progress while it runs.");
        fleets
            .MapDelete("/{fleet}/replays/{id}", (string fleet, string id, FleetReader reader, IGrainFactory grains) =>
                Cancel(fleet, id, reader, grains)
            )
            .Produces<ReplayReport>()
            .WithSummary("Cancel a replay.");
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
        var id = $"{Guid.CreateVersion7():N}";
        var replay = grains.GetGrain<IReplayGrain>(SubjectKey.Of(fleet, id));
        await replay.Start(request);
        if (wait is not true)
        {
            return TypedResults.Accepted(AddressOf(fleet, id), await Report(replay, TimeSpan.Zero));
        }

        var report = await FinalReport(replay, context.RequestAborted);
        return report.TryGetProperty("failure", out var failure)
            ? TypedResults.Problem(
                failure.GetString(),
                statusCode: StatusCodes.Status422UnprocessableEntity,
                title: "The replay failed"
            )
            : TypedResults.Created(AddressOf(fleet, id), report);
    }

    private static async Task<IResult> Show(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var replay = await Find(fleet, id, reader, grains);
        return Answer(fleet, id, await Report(replay, TimeSpan.Zero));
    }

    private static async Task<IResult> Cancel(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var replay = await Find(fleet, id, reader, grains);
        await replay.Cancel();
        return Answer(fleet, id, await Report(replay, WaitForCancel));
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

    /// <summary>A caller who waits knows no id to cancel with, so hanging up does it.</summary>
    private static async Task<JsonElement> FinalReport(IReplayGrain replay, CancellationToken hungUp)
    {
        var report = await Report(replay, TimeSpan.Zero);
        while (IsRunning(report))
        {
            if (hungUp.IsCancellationRequested)
            {
                await replay.Cancel();
            }

            report = await Report(replay, WaitBetweenLooks);
        }

        return report;
    }

    private static async Task<IReplayGrain> Find(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var at = await reader.OpenLog(fleet);
        return Guid.TryParseExact(id, "N", out _)
            ? grains.GetGrain<IReplayGrain>(SubjectKey.Of(at.Name, id))
            : throw NoSuch();
    }

    private static async Task<JsonElement> Report(IReplayGrain replay, TimeSpan patience) =>
        JsonElement.Parse(await replay.Report(patience) ?? throw NoSuch());

    private static bool IsRunning(JsonElement report) => report.GetProperty("status").ValueEquals("running");

    private static string AddressOf(string fleet, string id) => Requests.Address(fleet, $"/replays/{id}");

    private static IResult Answer(string fleet, string id, JsonElement report) =>
        IsRunning(report) ? TypedResults.Accepted(AddressOf(fleet, id), report) : TypedResults.Ok(report);

    private static NotFoundException NoSuch() => new("there is no such replay; use the Location that its POST gave");
}
