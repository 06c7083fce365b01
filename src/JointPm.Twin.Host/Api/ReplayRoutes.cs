using System.ComponentModel;
using System.Text.Json;

namespace JointPm.Twin.Host;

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

    public static RouteGroupBuilder MapReplays(this RouteGroupBuilder fleets)
    {
        fleets.MapPost("/{fleet}/replays", Start).Describes<ReplayBody>("application/json").Produces<ReplayReport>(StatusCodes.Status201Created)
            .Produces<ReplayReport>(StatusCodes.Status202Accepted).WithSummary("Replay a past horizon under a policy or other terms.");
        fleets.MapGet("/{fleet}/replays/{id}", async (string fleet, string id, FleetReader reader, IGrainFactory grains) =>
            Answer(fleet, id, await Report(await Find(fleet, id, reader, grains), TimeSpan.Zero))).Produces<ReplayReport>().WithSummary("A replay: 202 with its progress while it runs.");
        fleets.MapDelete("/{fleet}/replays/{id}", async (string fleet, string id, FleetReader reader, IGrainFactory grains) =>
        {
            var replay = await Find(fleet, id, reader, grains);
            await replay.Cancel();
            return Answer(fleet, id, await Report(replay, TimeSpan.FromSeconds(10)));
        }).Produces<ReplayReport>().WithSummary("Cancel a replay.");
        return fleets;
    }

    private static async Task<IResult> Start(string fleet, bool? wait, HttpContext context, FleetReader reader, IGrainFactory grains)
    {
        var at = await reader.Open(fleet, streams: []);
        var body = await context.Request.Document<ReplayBody>(body =>
            body.Scenario is null ? [] : ScenarioChecks.Check(body.Scenario).Select(problem => problem with { Field = $"scenario.{problem.Field}" }));
        var request = new ReplayRequest(
            Words.Time(body.From, "from", at.Calendar.Grid.Zone), Words.Time(body.To, "to", at.Calendar.Grid.Zone), body.Policy?.ToString(), body.Scenario?.ToJson(), body.Runs ?? UsualRuns, body.Seed ?? 1);
        _ = new Replay(at, request);

        var id = $"{Guid.CreateVersion7():N}";
        var replay = grains.GetGrain<IReplayGrain>(SubjectKey.Of(fleet, id));
        await replay.Start(request);
        var report = await Report(replay, TimeSpan.Zero);
        while (wait is true && IsRunning(report))
        {
            // A caller who waits knows no id to cancel with, so hanging up does it.
            await (context.RequestAborted.IsCancellationRequested ? replay.Cancel() : Task.CompletedTask);
            report = await Report(replay, TimeSpan.FromSeconds(1));
        }

        return wait is not true ? TypedResults.Accepted(Requests.Address(fleet, $"/replays/{id}"), report)
            : report.TryGetProperty("failure", out var failure) ? TypedResults.Problem(failure.GetString(), statusCode: StatusCodes.Status422UnprocessableEntity, title: "The replay failed")
            : TypedResults.Created(Requests.Address(fleet, $"/replays/{id}"), report);
    }

    private static async Task<IReplayGrain> Find(string fleet, string id, FleetReader reader, IGrainFactory grains) =>
        grains.GetGrain<IReplayGrain>(SubjectKey.Of((await reader.Open(fleet, streams: [])).Name, Guid.TryParseExact(id, "N", out _) ? id : throw NoSuch()));

    private static async Task<JsonElement> Report(IReplayGrain replay, TimeSpan patience) => JsonElement.Parse(await replay.Report(patience) ?? throw NoSuch());

    private static bool IsRunning(JsonElement report) => report.GetProperty("status").ValueEquals("running");

    private static IResult Answer(string fleet, string id, JsonElement report) =>
        IsRunning(report) ? TypedResults.Accepted(Requests.Address(fleet, $"/replays/{id}"), report) : TypedResults.Ok(report);

    private static NotFoundException NoSuch() => new("there is no such replay; use the Location that its POST gave");
}
