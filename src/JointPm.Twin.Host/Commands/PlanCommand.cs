using System.CommandLine;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class PlanCommand : ResultCommand
{
    private static readonly JsonSerializerOptions Strict = new(JsonFormat.Options)
    {
        RespectNullableAnnotations = true,
    };

    private readonly ScenarioOptions _scenario;
    private readonly Option<string> _previous = Declare.Text(
        "--previous",
        "PLAN",
        "A plan in JSON to revise: the search starts from it and keeps its first decisions."
    );
    private readonly Option<string> _table = Declare.PlanTable();

    public PlanCommand(Terminal terminal)
        : base(
            "plan",
            "Plan a scenario file, with no server. Ctrl-C gives the best plan so far.",
            terminal,
            PlanFiles.Formats
        )
    {
        _scenario = new ScenarioOptions(this, policy: true, limits: true);
        this.AddOptions(_previous, _table);
    }

    public static PlannerOptions Watching(Terminal terminal) =>
        new()
        {
            Progress = progress => terminal.Progress($"{JsonFormat.NameOf(progress.Policy)}: {Describe(progress)}"),
        };

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var startedAt = TimeProvider.System.GetTimestamp();
        var scenario = _scenario.Load(parsed, Terminal);
        var table = parsed.Choice<PlanTable>(_table);
        var options = Watching(Terminal) with
        {
            Previous = parsed.GetValue(_previous) is { } path ? LoadPlan(path) : null,
            StartedAt = startedAt,
        };
        var plan = await Task.Run(() => Planner.Solve(scenario, options, cancellation), CancellationToken.None);
        if (plan.Stopped is StopReason.TimeLimit or StopReason.Cancelled)
        {
            var cause = plan.Stopped == StopReason.TimeLimit ? "The time limit was reached" : "Interrupted";
            Terminal.Say($"{cause}: this is the best plan so far.");
        }

        Write(
            parsed,
            plan,
            report => PlanReport.Write(report, plan),
            format => PlanFiles.Write(format, plan, scenario.Name, table)
        );
    }

    private static string Describe(PlanProgress progress) =>
        progress switch
        {
            { Cost: { } cost, LowerBound: > 0 and var bound } =>
                $"best {cost:N0}, at most {Math.Max(0, 1 - (bound / cost)):0.00%} above the optimum",
            { Cost: { } cost } => $"best {cost:N0}",
            _ => "looking for a first plan",
        };

    private Plan LoadPlan(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Plan>(
                TextFile.Decode(File.ReadAllBytes(path), Terminal.Say, path),
                Strict
            ) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw InvalidInputException.InFile(
                path,
                $"is not a plan ({error.Message}); use a file that jointpm plan --format json wrote"
            );
        }
    }
}
