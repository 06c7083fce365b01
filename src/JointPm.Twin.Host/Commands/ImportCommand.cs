using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Imports;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Remote;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class ImportCommand : ResultCommand
{
    private readonly Argument<string> _file = Declare.Argument(
        "FILE",
        "Events as NDJSON or a JSON list, or a table: CSV, TSV, XLSX, XLSB, XLS or ODS."
    );
    private readonly Option<bool> _dryRun = Declare.Switch(
        "--dry-run",
        "Show how the file is understood and what it would do, and import nothing."
    );
    private readonly Option<bool> _skipBadRows = Declare.Switch(
        "--skip-bad-rows",
        "Import the good rows even if some are bad."
    );
    private readonly Option<string> _earlier = Declare.Choice<EarlierEvents>(
        "--earlier",
        "What becomes of earlier imports' events that the file overlaps. By default only a row's own are replaced."
    );
    private readonly FleetOptions _fleet;
    private readonly TableOptions _table;

    public ImportCommand(Terminal terminal)
        : base("import", "Load history into a fleet. Importing a file twice adds nothing.", terminal)
    {
        Arguments.Add(_file);
        _fleet = new FleetOptions(this);
        this.AddOptions(_dryRun, _skipBadRows, _earlier);
        _table = new TableOptions(this, events: true);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        // A preview holds the warnings itself.
        var isDryRun = parsed.GetValue(_dryRun);
        var reading = _table.Read(parsed, parsed.GetRequiredValue(_file), Terminal.Say, isQuiet: isDryRun);
        using var twin = _fleet.Connect(parsed, cancellation);
        var import = new Import(reading, twin, Terminal, cancellation)
        {
            Earlier = parsed.Choice<EarlierEvents>(_earlier),
        };
        if (isDryRun)
        {
            var preview = await import.Preview();
            Write(parsed, preview, report => PreviewReport.Write(report, preview));
            var ofRows =
                preview.BadRows > 0
                    ? preview.Problems.Where(problem => (problem.Line ?? problem.Index) is not null)
                    : [];
            SettleBadRows(parsed, preview.BadRows, [.. ofRows]);
            InvalidInputException.ThrowIfAny(preview.Problems.Except(ofRows));
            return;
        }

        var trial = await import.TryOut();
        SettleBadRows(parsed, trial.BadRows, trial.Problems);
        WriteReceipt(parsed, import, await import.Send(trial), trial);
    }

    /// <exception cref="InvalidInputException">There are some, and the user has not said to skip them.</exception>
    private void SettleBadRows(ParseResult parsed, int badRows, List<InputProblem> problems)
    {
        if (badRows == 0)
        {
            return;
        }

        if (!parsed.GetValue(_skipBadRows))
        {
            var summary = new InputProblem(
                "",
                $"{badRows:N0} bad row(s), so nothing was imported; mend them, or give --skip-bad-rows"
            );
            throw new InvalidInputException([summary, .. problems]);
        }

        Terminal.Say($"Skipping {badRows:N0} bad row(s):\n{new InvalidInputException(problems).Message}");
    }

    private void WriteReceipt(ParseResult parsed, Import import, ImportTally tally, ImportTrial trial)
    {
        var receipt = UploadReceipt.Of(import.Id, tally, trial);
        Write(parsed, receipt, report => report.Line(PreviewReport.Sentence(tally, trial.BadRows)));
        if (receipt.Id is { } id)
        {
            Terminal.Say($"To take this import back, use jointpm imports --undo {id}");
        }
    }
}
