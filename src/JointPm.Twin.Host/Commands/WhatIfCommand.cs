using System.CommandLine;
using JointPm.Planning;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class WhatIfCommand : ResultCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly Argument<string[]> _changes = new("CHANGE")
    {
        Description = "A YAML or JSON file with only the terms that differ, or those terms themselves in braces.",
        Arity = ArgumentArity.OneOrMore,
    };

    public WhatIfCommand(Terminal terminal)
        : base("what-if", "Show what each change of a scenario would save, with a proven range.", terminal, "csv")
    {
        _scenario = new ScenarioOptions(this, policy: true, limits: true);
        Arguments.Add(_changes);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var basis = _scenario.Load(parsed, Terminal);
        var questions = Array.ConvertAll(parsed.GetRequiredValue(_changes), QuestionOf);
        var changed = Array.ConvertAll(questions, question => question.ApplyTo(basis, ScenarioChecks.CheckForPlanning));
        var aligned = WhatIf.Aligned([basis, .. changed]);

        // A long job should not be lost to a slip in its last change.
        Array.ForEach(aligned, scenario => Planner.Prepare(scenario));
        var whatIf = new WhatIf(aligned[0], PlanCommand.Watching(Terminal), cancellation);
        var reports = await Task.Run(() => questions.Select(Answer).ToList(), CancellationToken.None);
        Write(
            parsed,
            new { Items = reports },
            report => WhatIfTables.Write(report, reports),
            _ => WhatIfTables.Savings(reports).ToCsv()
        );

        WhatIfReport Answer(Question question, int index)
        {
            var name = question.Name ?? Path.GetFileNameWithoutExtension(question.File) ?? $"change {index + 1}";
            return whatIf.Answer(new WhatIfReport($"{index + 1}", name, WhatIfStatus.Running), aligned[index + 1]);
        }
    }

    private Question QuestionOf(string argument) =>
        argument.TrimStart().StartsWith('{')
            ? new Question(argument)
            : new Question(Document.Load(argument, Terminal.Say), argument);
}
