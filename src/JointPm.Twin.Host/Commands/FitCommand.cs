using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Twin.Files.Lives;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class FitCommand : ResultCommand
{
    private readonly Argument<string> _file = Declare.Argument(
        "FILE",
        "Lives (hours, failed, and optionally entry) or repairs (machine, hours, failed): CSV, TSV or XLSX."
    );
    private readonly Option<string> _plot = Declare.Plot(
        "the fits against Kaplan-Meier or the mean cumulative function"
    );
    private readonly TableOptions _table;

    public FitCommand(Terminal terminal)
        : base("fit", "Fit a failure law to a table of lives or of repairs.", terminal)
    {
        Arguments.Add(_file);
        Options.Add(_plot);
        _table = new TableOptions(this, events: false);
    }

    protected override Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(_file);
        var plot = parsed.PlotPath(_plot);
        var (lives, repairs) = LifeTable.Read(path, _table.Read(parsed));
        var fit = Fit(path, lives, repairs);
        if (plot is not null)
        {
            Plot.Save(repairs is null ? FitReport.Survival(fit, lives!) : FitReport.FailuresByAge(fit, repairs), plot);
        }

        Write(parsed, fit, report => FitReport.Write(report, fit, ofRepairs: repairs is not null));
        return Task.CompletedTask;
    }

    private static FitResult Fit(string path, List<Life>? lives, List<RepairHistory>? repairs)
    {
        try
        {
            return repairs is null ? Fitting.OfLives(lives!) : Fitting.OfRepairs(repairs);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(problem => problem with { File = path });
        }
    }
}
