using System.CommandLine;
using JointPm.Planning;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class CompareCommand : ResultCommand
{
    private readonly ScenarioOptions _scenario;

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Plan a scenario under every policy, and show what planning jointly saves.",
            terminal,
            "csv"
        ) => _scenario = new ScenarioOptions(this, policy: false, limits: true);

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var scenario = _scenario.Load(parsed, Terminal);
        var comparison = await Task.Run(
            () => Planner.Compare(scenario, PlanCommand.Watching(Terminal), cancellation),
            CancellationToken.None
        );
        var sheet = SheetOf(comparison);
        Write(parsed, comparison, Describe, _ => sheet.ToCsv());

        void Describe(Report report)
        {
            // Policies differ in what they put off, so they are compared over all that was planned.
            var joint = comparison.Policies[0].Plan;
            var ahead = joint.LookAhead > 0 ? $" ({joint.LookAhead} of them look-ahead)" : "";
            report.Line(
                $"{scenario.Name}: cost by policy over {joint.Periods.Count} periods{ahead}, in {scenario.Currency}"
            );
            report.Table(sheet);
            report.Line($"No plan costs less than {joint.LowerBound:N0}.");
        }
    }

    private static Sheet SheetOf(Comparison comparison)
    {
        var parts = default(CostBreakdown).Parts.Select(part => part.Name);
        return new Sheet(
            "",
            ["policy", .. parts, "total", "visits", "joint saves", "share"],
            comparison.Policies.Select(RowOf)
        );
    }

    private static object?[] RowOf(PolicyResult result) =>
        [
            JsonFormat.NameOf(result.Policy),
            .. result.Cost.Parts.Select(part => part.Amount),
            result.Cost.Total,
            result.Plan.Periods.Sum(period => period.Visits),
            result.Saving,
            new Share(result.Cost.Total > 0 ? result.Saving / result.Cost.Total : 0),
        ];
}
