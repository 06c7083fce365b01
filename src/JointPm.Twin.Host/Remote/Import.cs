using System.Text;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Tables;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Remote;

/// <summary>
/// Brings a file into a running twin in two passes: a trial that sends nothing, and then the events in batches.
/// </summary>
internal sealed class Import
{
    private const int BatchEvents = 5000;
    private const int BatchChars = 4 << 20;

    private readonly TwinConnection _twin;
    private readonly Terminal _terminal;
    private readonly bool _isLog;

    private Import(EventFile file, bool isLog, TwinConnection twin, Terminal terminal)
    {
        File = file;
        Trial = new ImportTrial(file, isLog);
        _isLog = isLog;
        _twin = twin;
        _terminal = terminal;
    }

    public EventFile File { get; }

    public ImportTrial Trial { get; }

    /// <summary>Runs the trial.</summary>
    public static async Task<Import> Check(
        string path,
        TableMapping mapping,
        TwinConnection twin,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        // A log brings its own scenario, so its fleet need not exist yet.
        var isLog = EventFile.IsLog(path);
        var terms = await TermsOf(twin, mayBeMissing: isLog);
        var import = new Import(new EventFile(path, mapping, terms), isLog, twin, terminal);
        var now = TimeProvider.System.GetUtcNow();
        await Task.Run(
            () => import.Trial.Run(terms, now, count => terminal.Progress($"checked {count:N0} events"), cancellation),
            cancellation
        );
        return import;
    }

    /// <summary>Sends the events that passed the trial.</summary>
    public async Task<Receipt> Send()
    {
        // The events that introduce subjects go first, and are duplicates when their turn in the file comes.
        var early = _isLog ? [] : Trial.Defining;
        var total = new Receipt(Accepted: 0, Duplicates: 0, Sequence: 0);
        var batch = new StringBuilder();
        var count = 0;
        foreach (var read in early.Concat(Trial.GoodEvents))
        {
            batch.Append(CloudEvents.Write(read.Event!, recordedAt: _isLog ? read.RecordedAt : null)).Append('\n');
            count++;
            if (count % BatchEvents == 0 || batch.Length > BatchChars)
            {
                total = await SendBatch(batch, total, count);
            }
        }

        total = await SendBatch(batch, total, count);
        return total with { Duplicates = total.Duplicates - early.Count };
    }

    private static async Task<FleetTerms> TermsOf(TwinConnection twin, bool mayBeMissing)
    {
        var terms = FleetTerms.None;
        await foreach (var page in twin.LogPages("defining=true", mayBeMissing))
        {
            terms = page.Items.Aggregate(terms, (before, item) =>
                before.With(EventReader.Read(CloudEvents.Read(item).Event!).Event)
            );
        }

        return terms;
    }

    /// <summary>Empties the batch, and returns the total after it.</summary>
    private async Task<Receipt> SendBatch(StringBuilder batch, Receipt total, int sent)
    {
        try
        {
            var receipt = await _twin.Post<Receipt>(
                _isLog ? "/log" : "/events",
                batch.Length > 0 ? batch.ToString() : "[]",
                "application/x-ndjson"
            );
            batch.Clear();
            _terminal.Progress($"sent {sent:N0} of {Trial.Counts.Values.Sum():N0} events");
            return total.And(receipt);
        }
        catch (Exception error) when (total.Accepted > 0)
        {
            throw new IOException(
                $"{error.Message}\n{total.Accepted:N0} events had been imported by then. "
                    + "Import the file again to finish: they will count as duplicates."
            );
        }
    }
}
