using System.CommandLine;
using System.Text.Json;

namespace JointPm.Twin.Host;

internal sealed class ReplayCommand : ResultCommand
{
    private readonly FleetOptions _fleet;
    private readonly Option<string> _from = new("--from") { Description = "A date or time.", Required = true, HelpName = "T" };
    private readonly Option<string> _to = new("--to") { Description = "A date or time. Only whole periods count.", Required = true, HelpName = "T" };
    private readonly Option<string> _policy = Words.ChoiceOption<Policy>("--policy", "The fleet's own by default.");
    private readonly Option<string> _scenario = new("--scenario") { Description = "Other terms to replay under, such as a dearer lease or one more crew.", HelpName = "FILE" };
    private readonly Option<string> _runs = new("--runs") { Description = "How many times to draw the failures. 4 by default.", HelpName = "N" };
    private readonly Option<string> _seed = new("--seed") { Description = "1 by default.", HelpName = "S" };

    public ReplayCommand(Terminal terminal)
        : base("replay", "Go through a past horizon under a policy or other terms, beside what really happened.", terminal)
    {
        _fleet = new FleetOptions(this);
        Array.ForEach([_from, _to, _policy, _scenario, _runs, _seed], Options.Add);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var twin = _fleet.Connect(parsed, cancellation);
        var body = new ReplayBody
        {
            From = parsed.GetRequiredValue(_from),
            To = parsed.GetRequiredValue(_to),
            Policy = Words.Choice<Policy>(parsed.GetValue(_policy), _policy.Name),
            Scenario = parsed.GetValue(_scenario) is { } path ? ScenarioFile.Load(path, ScenarioChecks.Check, Terminal.Say) : null,
            Runs = Words.Whole(parsed.GetValue(_runs), _runs.Name, 1, 1000),
            Seed = Words.Whole(parsed.GetValue(_seed), _seed.Name, int.MinValue, int.MaxValue),
        };
        var replay = JsonFormat.Read<ReplayReport>((await twin.Send(HttpMethod.Post, "/replays", (JsonSerializer.Serialize(body, JsonFormat.Options), "application/json")))!);
        try
        {
            while (replay.Status == ReplayStatus.Running)
            {
                Terminal.Progress($"replaying: {replay.Progress:0%}");
                await Task.Delay(250, cancellation);
                replay = await twin.Get<ReplayReport>($"/replays/{replay.Id}");
            }
        }
        catch (OperationCanceledException)
        {
            await twin.Send(HttpMethod.Delete, $"/replays/{replay.Id}");
            throw;
        }

        Write(parsed, replay.Status == ReplayStatus.Done ? replay : throw new IOException(replay.Failure ?? "The replay was cancelled."), report => Describe(report, replay));
    }

    private static void Describe(Report report, ReplayReport replay)
    {
        var (actual, replayed) = (replay.Actual!, replay.Replayed!);
        report.Line($"{replay.Periods!.Count} periods from {replay.From:yyyy-MM-dd}: what happened, and {Report.Name(replay.Policy!)} over {replay.Runs} simulated runs. Intervals are 95%.");
        report.Line($"It would have saved {Report.Interval(replay.Saving!.Value)} {replay.Currency}.");
        report.Table(new Sheet("", ["", "actual", "replayed", "low", "high"],
        [
            .. actual.Cost.Parts.Zip(replayed.Cost.Parts, (real, other) => (object?[])[real.Name, real.Amount, other.Amount, null, null]),
            ["total", actual.Total.Mean, replayed.Total.Mean, replayed.Total.Low, replayed.Total.High],
            ["failures", actual.Failures.Mean, replayed.Failures.Mean, replayed.Failures.Low, replayed.Failures.High],
            ["hours down", actual.DowntimeHours.Mean, replayed.DowntimeHours.Mean, replayed.DowntimeHours.Low, replayed.DowntimeHours.High],
            ["stock at the end", actual.EndStock, replayed.EndStock, null, null],
            .. from real in actual.Warehouses
               join other in replayed.Warehouses on real.Id equals other.Id
               select (object?[])[$"service at {real.Id}", new Share(real.Achieved), new Share(other.Achieved), new Share(other.Low), new Share(other.High)],
        ]));
    }
}
