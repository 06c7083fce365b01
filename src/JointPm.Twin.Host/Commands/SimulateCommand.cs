using System.CommandLine;
using System.Text;
using JointPm.Planning.Simulation;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Demo;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class SimulateCommand : ResultCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly Option<string> _runs = Declare.Text("--runs", "N", "How many futures to draw. 8 by default.");
    private readonly Option<string> _periods = Declare.Text(
        "--periods",
        "N",
        "How many periods each lasts. The horizon by default."
    );
    private readonly Option<string> _seed = Declare.Text(
        "--seed",
        "S",
        "The same seed gives the same futures under every policy. 1 by default."
    );
    private readonly Option<string> _emit = Declare.Text(
        "--emit",
        "FILE",
        "Write the first run's events as NDJSON, which import reads."
    );

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Run a policy against random failures and demand, re-planning each period.", terminal)
    {
        _scenario = new ScenarioOptions(this, policy: true, limits: false);
        this.AddOptions(_runs, _periods, _seed, _emit);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var scenario = _scenario.Load(parsed, Terminal);
        var emit = parsed.OutputPath(_emit);
        var events = new List<FloorEvent>();
        var defaults = new SimulationOptions();
        var options = new SimulationOptions
        {
            Runs = parsed.Whole(_runs, 1, SimulationOptions.MostRuns) ?? defaults.Runs,
            Periods = parsed.Whole(_periods, 1, SimulationOptions.MostPeriods),
            Seed = parsed.Whole(_seed) ?? defaults.Seed,
            Progress = share => Terminal.Progress($"simulating: {share:0%}"),
            Emit = emit is null ? null : events.Add,
        };
        var result = await Task.Run(() => Simulator.Run(scenario, options, cancellation), cancellation);
        if (emit is not null)
        {
            var sent = events.Select((e, i) => SimulatedEvents.ToFleetEvent(e, $"/simulated/{options.Seed}", i));
            OutputFile.Write(
                emit,
                Encoding.UTF8.GetBytes(string.Concat(sent.Select(e => $"{CloudEvents.Write(e)}\n")))
            );
        }

        Write(parsed, result, report => SimulationReport.Write(report, scenario, result));
    }
}
