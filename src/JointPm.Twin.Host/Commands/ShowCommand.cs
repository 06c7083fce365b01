using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Planning.Advice;
using JointPm.Planning.Plans;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Alerts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class ShowCommand : ResultCommand
{
    private readonly FleetOptions _fleet;
    private readonly Option<string> _asOf = Declare.Text(
        "--as-of",
        "T",
        "Show the fleet as it was at this time, by all that is known now."
    );
    private readonly Option<string> _knownAt = Declare.Text(
        "--known-at",
        "T",
        "Leave out what arrived after this time."
    );
    private readonly Option<string> _table = Declare.PlanTable();

    public ShowCommand(Terminal terminal)
        : base(
            "show",
            "Show a fleet, its alerts and doubts, the work to do now, the models' advice and the plan in force.",
            terminal,
            PlanFiles.Formats
        )
    {
        _fleet = new FleetOptions(this);
        this.AddOptions(_asOf, _knownAt, _table);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var twin = _fleet.Connect(parsed, cancellation);
        var query = QueryOf(parsed);
        var fleet = await twin.Get<FleetView>(query);
        var plan = await twin.Find<PlanVersion>($"/plan{query}");
        if (PlanFiles.Formats.Contains(FormatOf(parsed)))
        {
            WritePlanFile(parsed, plan, twin.Fleet);
            return;
        }

        var shown = new ShownFleet(
            fleet,
            await List<MachineView>("machines"),
            await List<WarehouseView>("warehouses"),
            await List<ToolView>("tools"),
            await List<Alert>("alerts"),
            (await twin.Find<Page<Doubt>>($"/doubts{query}"))?.Items ?? [],
            await twin.Get<LearningReport>($"/learning{query}"),
            await twin.Find<FleetAdvice>($"/advice{query}"),
            await twin.Find<WorkList>($"/work{query}"),
            plan
        );
        Write(parsed, shown, report => FleetReport.Write(report, shown));

        async Task<IReadOnlyList<T>> List<T>(string route) => (await twin.Get<Page<T>>($"/{route}{query}")).Items;
    }

    private string QueryOf(ParseResult parsed)
    {
        var times = new Dictionary<string, string?>
        {
            ["asOf"] = parsed.GetValue(_asOf),
            ["knownAt"] = parsed.GetValue(_knownAt),
        };
        return QueryString.Create(times.Where(time => time.Value is not null)).ToString();
    }

    private void WritePlanFile(ParseResult parsed, Plan? plan, string fleet)
    {
        var table = parsed.Choice<PlanTable>(_table);
        if (plan is null)
        {
            throw new InvalidInputException("", $"'{fleet}' has no plan yet; try again in a moment");
        }

        Write(parsed, PlanFiles.Write(FormatOf(parsed), plan, fleet, table));
    }
}
