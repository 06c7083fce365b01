using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Remote;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

internal sealed class ImportCommand : ResultCommand
{
    private readonly Argument<string> _file = Declare.Argument(
        "FILE",
        "Events as NDJSON or a JSON list, or a table: CSV, TSV or XLSX."
    );
    private readonly Option<bool> _dryRun = Declare.Switch(
        "--dry-run",
        "Show how the file is understood, and import nothing."
    );
    private readonly Option<bool> _skipBadRows = Declare.Switch(
        "--skip-bad-rows",
        "Import the good rows even if some are bad."
    );
    private readonly FleetOptions _fleet;
    private readonly TableOptions _table;

    public ImportCommand(Terminal terminal)
        : base("import", "Load history into a fleet. Importing a file twice adds nothing.", terminal)
    {
        Arguments.Add(_file);
        _fleet = new FleetOptions(this);
        this.AddOptions(_dryRun, _skipBadRows);
        _table = new TableOptions(this, events: true);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(_file);
        var mapping = _table.Read(parsed);
        using var twin = _fleet.Connect(parsed, cancellation);
        var import = await Import.Check(path, mapping, twin, Terminal, cancellation);
        if (parsed.GetValue(_dryRun))
        {
            WriteTrial(parsed, import);
            SettleBadRows(parsed, import.Trial);
            return;
        }

        import.File.Warnings().ForEach(Terminal.Say);
        SettleBadRows(parsed, import.Trial);
        WriteReceipt(parsed, await import.Send(), import.Trial.BadRows);
    }

    /// <exception cref="InvalidInputException">There are some, and the user has not said to skip them.</exception>
    private void SettleBadRows(ParseResult parsed, ImportTrial trial)
    {
        if (trial.BadRows == 0)
        {
            return;
        }

        if (!parsed.GetValue(_skipBadRows))
        {
            var summary = new InputProblem(
                "",
                $"{trial.BadRows:N0} bad row(s), so nothing was imported; mend them, or give --skip-bad-rows"
            );
            throw new InvalidInputException([summary, .. trial.Problems]);
        }

        Terminal.Say($"Skipping {trial.BadRows:N0} bad row(s):\n{new InvalidInputException(trial.Problems).Message}");
    }

    private void WriteTrial(ParseResult parsed, Import import)
    {
        var trial = import.Trial;
        string[] notes = [.. import.File.Notes, .. import.File.Warnings()];
        Write(
            parsed,
            new
            {
                Notes = notes,
                trial.Counts,
                trial.First,
                trial.Last,
                trial.BadRows,
                trial.Problems,
            },
            Describe
        );

        void Describe(Report report)
        {
            report.Line(string.Join('\n', notes));
            report.Table(Sheet.Of("", trial.Counts, ("type", count => count.Key), ("events", count => count.Value)));
            report.Line($"From {trial.First:yyyy-MM-dd HH:mm K} to {trial.Last:yyyy-MM-dd HH:mm K}. The first few:");
            report.Line(string.Join('\n', trial.Samples.Select(e => CloudEvents.Write(e))));
            report.Line($"\n{trial.BadRows:N0} bad rows. Nothing was imported.");
        }
    }

    private void WriteReceipt(ParseResult parsed, Receipt receipt, int badRows)
    {
        var skipped = badRows > 0 ? $", {badRows:N0} rows skipped" : "";
        var line = $"{receipt.Accepted:N0} events accepted, {receipt.Duplicates:N0} duplicates{skipped}.";
        Write(
            parsed,
            new
            {
                receipt.Accepted,
                receipt.Duplicates,
                receipt.Sequence,
                Skipped = badRows,
            },
            report => report.Line(line)
        );
    }
}
