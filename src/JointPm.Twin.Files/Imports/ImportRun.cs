using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Imports;

/// <summary>Hands a file that has passed its trial to a twin, from the command line or from an upload.</summary>
/// <param name="send">Takes one batch to the twin.</param>
internal sealed class ImportRun(ImportTrial trial, Func<ImportBatch, Task<ImportTally>> send)
{
    public const int BatchEvents = 10_000;

    private const int BatchChars = 4 << 20;

    // What an event's time and the names of its attributes take.
    private const int CharsOfEnvelope = 150;

    private const int RandomDigitsInId = 4;
    private const string EarlierOption = "earlier";

    /// <summary>The file's, for the list of imports.</summary>
    public string? Name { get; init; }

    public EarlierEvents? Earlier { get; init; }

    /// <summary>Whether all rows go in one batch, and so in one commit.</summary>
    public bool IsOneBatch { get; init; }

    /// <summary>What has been done so far.</summary>
    public ImportTally Tally { get; private set; } = new();

    private Reading Reading => trial.File.Reading;

    /// <summary>It sorts by time, and is short enough to type.</summary>
    public static string NewId(DateTimeOffset now)
    {
        var random = $"{Guid.NewGuid():N}"[..RandomDigitsInId];
        return $"{now.UtcDateTime:yyyyMMdd-HHmmss}-{random}";
    }

    /// <summary>What importing would do.</summary>
    public async Task<ImportTally> Rehearse()
    {
        await Send(trial.Groups(), dryRun: true);
        WarnOfOverlaps();
        return Tally;
    }

    /// <exception cref="InvalidInputException">
    /// The user has to decide something first, and nothing was sent.
    /// </exception>
    public async Task<ImportTally> Carry()
    {
        if (trial.LeftOutRows > 0 && Earlier is null && !IsOneBatch)
        {
            await Send(trial.Groups().Where(group => group is [{ Events: [] }]), dryRun: true);
            InvalidInputException.ThrowIfAny(Undecided());
        }

        await Send(trial.Groups(), dryRun: false);
        InvalidInputException.ThrowIfAny(Undecided());
        WarnOfOverlaps();
        return Tally;
    }

    /// <summary>Why the rows that were last sent would be refused, if they would.</summary>
    public IEnumerable<InputProblem> Undecided()
    {
        if (Tally.LeftOut > 0)
        {
            var cause =
                $"{Tally.LeftOut:N0} event(s) came earlier from rows that this mapping "
                + "leaves out, so nothing was imported; "
                + $"{Reading.Option(EarlierOption, "replace")} to take them back, or the same with keep";
            yield return new InputProblem("", cause) { File = Reading.Path };
        }
    }

    private static int CharsOf(FileRow row) =>
        CharsOfEnvelope
        + row.Events.Sum(e => CharsOfEnvelope + e.Source.Length + e.Id.Length + e.Subject.Length + e.Data.Length);

    private async Task Send(IEnumerable<List<FileRow>> groups, bool dryRun)
    {
        Tally = new();
        var rows = new List<ImportRow>();
        var events = 0;
        var chars = 0;
        foreach (var group in groups)
        {
            foreach (var row in group)
            {
                rows.Add(new ImportRow(row.Events, row.Key));
                events += Math.Max(1, row.Events.Length);
                chars += CharsOf(row);

                // Only a group too large for any request is parted.
                var isFull = ReferenceEquals(row, group[^1])
                    ? events >= BatchEvents || chars >= BatchChars
                    : chars >= 2 * BatchChars;
                if (isFull && !IsOneBatch)
                {
                    await Flush();
                }
            }
        }

        await Flush();

        async Task Flush()
        {
            var batch = new ImportBatch([.. rows])
            {
                Name = Name,
                Earlier = Earlier,
                DryRun = dryRun,
            };
            Tally = Tally.And(await send(batch));
            rows.Clear();
            events = 0;
            chars = 0;
        }
    }

    private void WarnOfOverlaps()
    {
        var fix =
            $"If they correct earlier imports, {Reading.Option(EarlierOption, "replace")} in place of this import.";
        if (Tally.Differing > 0)
        {
            Reading.Warn(
                $"{Tally.Differing:N0} event(s) have the id of an earlier one but say something else, and count as "
                    + $"duplicates. If they are further events, give each row an id of its own, or none. {fix}"
            );
        }

        if (Tally.Beside > 0)
        {
            Reading.Warn(
                $"{Tally.Beside:N0} event(s) resemble earlier imports' but for their figures, and both count. {fix}"
            );
        }
    }
}
