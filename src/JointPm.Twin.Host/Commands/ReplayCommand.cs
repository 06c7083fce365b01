using System.CommandLine;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Replays;
using JointPm.Twin.Files.Scenarios;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Remote;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class ReplayCommand : ResultCommand
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly FleetOptions _fleet;
    private readonly Option<string> _from = Declare.Text("--from", "T", "A date or time.", required: true);
    private readonly Option<string> _to = Declare.Text(
        "--to",
        "T",
        "A date or time. Only whole periods count.",
        required: true
    );
    private readonly Option<string> _policy = Declare.Choice<Policy>("--policy", "The fleet's own by default.");
    private readonly Option<string> _scenario = Declare.Text(
        "--scenario",
        "FILE",
        "Other terms to replay under, such as a dearer lease or one more crew."
    );
    private readonly Option<string> _runs = Declare.Text(
        "--runs",
        "N",
        "How many times to draw the failures. 4 by default."
    );
    private readonly Option<string> _seed = Declare.Text("--seed", "S", "1 by default.");

    public ReplayCommand(Terminal terminal)
        : base(
            "replay",
            "Go through a past horizon under a policy or other terms, beside what really happened.",
            terminal
        )
    {
        _fleet = new FleetOptions(this);
        this.AddOptions(_from, _to, _policy, _scenario, _runs, _seed);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var twin = _fleet.Connect(parsed, cancellation);
        var started = await twin.Post<ReplayReport>("/replays", JsonFormat.Write(BodyOf(parsed)), "application/json");
        var replay = await Follow(twin, started, cancellation);
        if (replay.Status != ReplayStatus.Done)
        {
            throw new IOException(replay.Failure ?? "The replay was cancelled.");
        }

        Write(parsed, replay, report => SimulationReport.Write(report, replay));
    }

    private ReplayBody BodyOf(ParseResult parsed) =>
        new()
        {
            From = parsed.GetRequiredValue(_from),
            To = parsed.GetRequiredValue(_to),
            Policy = parsed.Choice<Policy>(_policy),
            Scenario = parsed.GetValue(_scenario) is { } path
                ? ScenarioFile.Load(path, ScenarioChecks.Check, Terminal.Say)
                : null,
            Runs = parsed.Whole(_runs, 1, SimulationOptions.MostRuns),
            Seed = parsed.Whole(_seed),
        };

    /// <summary>Polls until the replay has ended. Ctrl-C cancels it in the twin too.</summary>
    private async Task<ReplayReport> Follow(TwinConnection twin, ReplayReport replay, CancellationToken cancellation)
    {
        var route = $"/replays/{replay.Id}";
        try
        {
            while (replay.Status == ReplayStatus.Running)
            {
                Terminal.Progress($"replaying: {replay.Progress:0%}");
                await Task.Delay(Pause, cancellation);
                replay = await twin.Get<ReplayReport>(route);
            }

            return replay;
        }
        catch (OperationCanceledException)
        {
            await twin.Delete(route);
            throw;
        }
    }
}
