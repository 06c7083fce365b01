using System.CommandLine;
using System.Text;
using System.Text.Json;
using JointPm.Models.Studies;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;
using JointPm.Twin.Host.Studies;

namespace JointPm.Twin.Host.Commands;

internal sealed class StudyCommand : ResultCommand
{
    private readonly Argument<string> _name = Declare.Argument(
        "NAME",
        "buffer, hedging, distribution, tooling or leasing."
    );
    private readonly Argument<string?> _file = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Your own numbers, in YAML or JSON. Its keys override the example's.",
    };
    private readonly Option<bool> _example = Declare.Switch("--example", "Print the example as a file to edit.");
    private readonly Option<string> _sweep = Declare.Text(
        Sweep.Option,
        "KEY=A,B,C",
        "Solve once for each value of a key, such as repairDays.mean=5,10,15."
    );
    private readonly Option<string> _plot = Declare.Plot("the cost curve");

    public StudyCommand(Terminal terminal)
        : base(
            "study",
            "Run one of the five published models, on the paper's example or on your own numbers.",
            terminal,
            "csv"
        )
    {
        Arguments.Add(_name);
        Arguments.Add(_file);
        this.AddOptions(_example, _sweep, _plot);
    }

    /// <summary>The models cannot be interrupted, so Ctrl-C only stops the wait for one.</summary>
    protected override Task Run(ParseResult parsed, CancellationToken cancellation) =>
        Task.Run(() => Run(parsed), cancellation).WaitAsync(cancellation);

    private void Run(ParseResult parsed)
    {
        var study = Catalogue.Named(parsed.GetRequiredValue(_name));
        var path = parsed.GetValue(_file);
        var plot = parsed.PlotPath(_plot);
        if (parsed.GetValue(_example))
        {
            var example = FormatOf(parsed) == Json ? ExampleFile.Json(study.Example) : ExampleFile.Yaml(study.Example);
            Write(parsed, Encoding.UTF8.GetBytes(example));
            return;
        }

        var parameters = path is null
            ? study.Example
            : study.Read(Document.Load(path, Terminal.Say), path, study.Example);
        if (parsed.GetValue(_sweep) is { } sweep)
        {
            WriteSweep(parsed, Sweep.Run(study, parameters, sweep), plot);
        }
        else
        {
            WriteOne(parsed, study.TrySolve(parameters), path, plot);
        }
    }

    /// <param name="path">Null for the paper's example, which is shown beside the paper's own figures.</param>
    private void WriteOne(ParseResult parsed, StudyOutcome outcome, string? path, string? plot)
    {
        var json = outcome.ToJson();
        if (outcome.Solution is not { } solution)
        {
            if (FormatOf(parsed) == Json)
            {
                Write(parsed, json, table: _ => { });
            }

            throw outcome.Objection!.With(problem => problem with { File = path });
        }

        if (plot is not null)
        {
            Plot.Save(solution.Chart(), plot);
        }

        List<PaperTable> tables = path is null ? [.. solution.Tables()] : [];
        json["paper"] = tables.Count == 0 ? null : JsonSerializer.SerializeToNode(tables, JsonFormat.Options);
        var headlines = new Sheet(
            "",
            [.. solution.Headlines.Select(headline => headline.Name)],
            [
                [.. solution.Headlines.Select(headline => headline.Value)],
            ]
        );
        Write(parsed, json, Describe, _ => headlines.ToCsv());

        void Describe(Report report)
        {
            solution.Describe(report);
            tables.ForEach(table => StudyReport.Write(report, table));
        }
    }

    private void WriteSweep(ParseResult parsed, Sweep sweep, string? plot)
    {
        if (plot is not null)
        {
            Plot.Save(sweep.ToChart(), plot);
        }

        var sheet = sweep.ToSheet();
        Write(parsed, sweep.ToJson(), report => report.Table(sheet), _ => sheet.ToCsv());
    }
}
