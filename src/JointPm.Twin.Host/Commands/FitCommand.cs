using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Lives;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class FitCommand : ResultCommand
{
    private readonly Argument<string> _file = Declare.Argument(
        "FILE",
        "Lives (hours, failed, and optionally entry) or repairs (machine, hours, failed), as text or in a workbook."
    );
    private readonly Option<string> _plot = Declare.Plot(
        "the fits against Kaplan-Meier or the mean cumulative function"
    );
    private readonly Option<string> _shape = Declare.Text(
        "--shape",
        "B",
        "Take this Weibull shape, and fit only the scale. That needs few failures, or none."
    );
    private readonly TableOptions _table;

    public FitCommand(Terminal terminal)
        : base("fit", "Fit a failure law to a table of lives or of repairs.", terminal)
    {
        Arguments.Add(_file);
        this.AddOptions(_plot, _shape);
        _table = new TableOptions(this, events: false);
    }

    protected override Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(_file);
        var plot = parsed.PlotPath(_plot);
        var shape = parsed.Number(_shape, FailureTerms.LeastShape, FailureTerms.MostShape);
        var (lives, repairs) = LifeTable.Read(_table.Read(parsed, path, Terminal.Say));
        var fit = Fit(path, lives, repairs, shape);
        foreach (var warning in fit.Warnings)
        {
            Terminal.Say(WithFlag(warning));
        }

        if (plot is not null)
        {
            Plot.Save(repairs is null ? FitReport.Survival(fit, lives!) : FitReport.FailuresByAge(fit, repairs), plot);
        }

        Write(parsed, fit, report => FitReport.Write(report, fit, ofRepairs: repairs is not null));
        return Task.CompletedTask;
    }

    /// <summary>The library knows no flags.</summary>
    private static string WithFlag(string message) => message.Replace("ive a shape", "ive --shape");

    private static FitResult Fit(string path, List<Life>? lives, List<RepairHistory>? repairs, double? shape)
    {
        try
        {
            return (repairs, shape) switch
            {
                (null, null) => Fitting.OfLives(lives!),
                (null, { } given) => Fitting.OfLivesWithShape(lives!, given),
                (_, null) => Fitting.OfRepairs(repairs),
                (_, { } given) => Fitting.OfRepairsWithShape(repairs, given),
            };
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(problem => problem with { File = path, Cause = WithFlag(problem.Cause) });
        }
    }
}
