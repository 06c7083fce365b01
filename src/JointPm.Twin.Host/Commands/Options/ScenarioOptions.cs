using System.CommandLine;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Scenarios;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>The scenario argument, and the options that override its planning settings.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> _file = Declare.Argument(
        "SCENARIO",
        "A workbook, or a YAML or JSON file. jointpm init writes one to start from."
    );
    private readonly Option<string> _policy = Declare.Choice<Policy>(
        "--policy",
        "How services are planned. joint by default."
    );
    private readonly Option<string> _timeLimit = Declare.Text(
        "--time-limit",
        "SECONDS",
        "Return the best plan so far after this long. 60 by default."
    );
    private readonly Option<string> _gap = Declare.Text(
        "--gap",
        "G",
        "Stop once the plan is proven this near the optimum: 0.01 is 1%. 0.0001 by default."
    );
    private readonly Option<string> _effort = Declare.Text(
        "--effort",
        "E",
        "Scale the work spent on improving the first good plan. 1 by default."
    );

    public ScenarioOptions(Command command, bool policy, bool limits)
    {
        command.Arguments.Add(_file);
        if (policy)
        {
            command.AddOptions(_policy);
        }

        if (limits)
        {
            command.AddOptions(_timeLimit, _gap, _effort);
        }
    }

    public Scenario Load(ParseResult parsed, Terminal terminal)
    {
        var scenario = ScenarioFile.Load(parsed.GetRequiredValue(_file), ScenarioChecks.CheckForPlanning, terminal.Say);
        var stated = scenario.Planning;
        var settings = stated with
        {
            Policy = parsed.Choice<Policy>(_policy) ?? stated.Policy,
            TimeLimitSeconds = parsed.Number(
                _timeLimit,
                ScenarioLimits.ShortestTimeLimit,
                ScenarioLimits.LongestTimeLimit
            ) ?? stated.TimeLimitSeconds,
            Gap = parsed.Number(_gap, 0, 1) ?? stated.Gap,
            Effort = parsed.Number(_effort, 0, ScenarioLimits.MostEffort) ?? stated.Effort,
        };
        return scenario with { Planning = settings };
    }
}
