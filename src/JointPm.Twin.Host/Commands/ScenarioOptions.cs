using System.CommandLine;

namespace JointPm.Twin.Host;

/// <summary>The scenario argument, and the options that override its planning settings.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> _file = new("SCENARIO") { Description = "A YAML or JSON file. jointpm init writes one to start from." };
    private readonly Option<string> _policy = Words.ChoiceOption<Policy>("--policy", "How services are planned. joint by default.");
    private readonly Option<string> _timeLimit = new("--time-limit") { Description = "Return the best plan so far after this long. 60 by default.", HelpName = "SECONDS" };
    private readonly Option<string> _gap = new("--gap") { Description = "Stop once the plan is proven this near the optimum: 0.01 is 1%. 0.0001 by default.", HelpName = "G" };
    private readonly Option<string> _effort = new("--effort") { Description = "Scale the work spent on improving the first good plan. 1 by default.", HelpName = "E" };

    public ScenarioOptions(Command command, bool policy, bool limits)
    {
        command.Arguments.Add(_file);
        foreach (var option in (Option[])[.. policy ? [_policy] : Array.Empty<Option>(), .. limits ? [_timeLimit, _gap, _effort] : Array.Empty<Option>()])
        {
            command.Options.Add(option);
        }
    }

    public Scenario Load(ParseResult parsed, Terminal terminal)
    {
        var scenario = ScenarioFile.Load(parsed.GetRequiredValue(_file), ScenarioChecks.CheckForPlanning, terminal.Say);
        return scenario with
        {
            Planning = scenario.Planning with
            {
                Policy = Words.Choice<Policy>(parsed.GetValue(_policy), _policy.Name) ?? scenario.Planning.Policy,
                TimeLimitSeconds = Words.Number(parsed.GetValue(_timeLimit), _timeLimit.Name, 0.001, 86_400) ?? scenario.Planning.TimeLimitSeconds,
                Gap = Words.Number(parsed.GetValue(_gap), _gap.Name, 0, 1) ?? scenario.Planning.Gap,
                Effort = Words.Number(parsed.GetValue(_effort), _effort.Name, 0, 10_000) ?? scenario.Planning.Effort,
            },
        };
    }
}
