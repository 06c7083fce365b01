using System.Text;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Imports;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Remote;

/// <summary>
/// Brings a file into a running twin in two passes: a trial that sends nothing, and then the events in batches.
/// </summary>
internal sealed class Import(Reading reading, TwinConnection twin, Terminal terminal, CancellationToken cancellation)
{
    private const int LogBatchEvents = 5000;
    private const int LogBatchChars = 4 << 20;

    // A log brings its own scenario, so its fleet need not exist yet.
    private readonly bool _isLog = EventFile.IsLog(reading);

    /// <summary>Null for an exported log, which is restored as it was and cannot be undone.</summary>
    public string? Id => _isLog ? null : field ??= ImportRun.NewId(TimeProvider.System.GetUtcNow());

    public EarlierEvents? Earlier { get; init; }

    public async Task<ImportTrial> TryOut() => await TryOut(await Terms());

    public async Task<ImportPreview> Preview()
    {
        var terms = await Terms();
        return await Previewer.Of(reading, terms, () => TryOut(terms), trial => _isLog ? null : RunOf(trial));
    }

    /// <summary>Sends the rows that passed the trial.</summary>
    public async Task<ImportTally> Send(ImportTrial trial)
    {
        if (_isLog)
        {
            return await SendLog(trial);
        }

        var run = RunOf(trial);
        try
        {
            return await run.Carry();
        }
        catch (Exception error) when (run.Tally.Accepted > 0)
        {
            throw Interrupted(error, run.Tally.Accepted, $" Or take them back with jointpm imports --undo {Id}.");
        }
    }

    private static IOException Interrupted(Exception error, int accepted, string otherFix = "") =>
        new(
            $"{error.Message}\n{accepted:N0} events had been imported by then. "
                + $"Import the file again to finish: they will count as duplicates.{otherFix}"
        );

    private async Task<FleetTerms> Terms()
    {
        var terms = FleetTerms.None;
        await foreach (var page in twin.LogPages("defining=true", mayBeMissing: _isLog))
        {
            terms = page.Items.Aggregate(terms, (before, item) =>
                before.With(EventReader.Read(CloudEvents.Read(item).Event!).Event)
            );
        }

        return terms;
    }

    private Task<ImportTrial> TryOut(FleetTerms terms) =>
        Task.Run(
            () =>
            {
                var trial = new ImportTrial(new EventFile(reading, terms), _isLog);
                var now = TimeProvider.System.GetUtcNow();
                trial.Run(terms, now, count => terminal.Progress($"checked {count:N0} rows"), cancellation);
                return trial;
            },
            cancellation
        );

    private ImportRun RunOf(ImportTrial trial)
    {
        var sent = 0;
        return new(trial, Post) { Name = Path.GetFileName(reading.Path), Earlier = Earlier };

        async Task<ImportTally> Post(ImportBatch batch)
        {
            var tally = await twin.Post<ImportTally>(
                $"/imports/{Id}/rows",
                JsonFormat.Write(batch),
                "application/json"
            );
            sent += batch.Rows.Sum(row => row.Events.Length);
            terminal.Progress($"{(batch.DryRun ? "compared" : "sent")} {sent:N0} of {trial.Events:N0} events");
            return tally;
        }
    }

    private async Task<ImportTally> SendLog(ImportTrial trial)
    {
        var total = new Receipt(Accepted: 0, Duplicates: 0, Sequence: 0);
        var batch = new StringBuilder();
        foreach (var (count, row) in trial.GoodRows.Index())
        {
            batch.Append(CloudEvents.Write(row.Events[0], recordedAt: row.RecordedAt)).Append('\n');
            if ((count + 1) % LogBatchEvents == 0 || batch.Length > LogBatchChars)
            {
                await Flush();
            }
        }

        await Flush();
        return new()
        {
            Accepted = total.Accepted,
            Duplicates = total.Duplicates,
            Sequence = total.Sequence,
        };

        async Task Flush()
        {
            try
            {
                var body = batch.Length > 0 ? batch.ToString() : "[]";
                total = total.And(await twin.Post<Receipt>("/log", body, "application/x-ndjson"));
                batch.Clear();
                terminal.Progress($"sent {total.Accepted + total.Duplicates:N0} of {trial.Events:N0} events");
            }
            catch (Exception error) when (total.Accepted > 0)
            {
                throw Interrupted(error, total.Accepted);
            }
        }
    }
}
