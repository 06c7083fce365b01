using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Files.Imports;

/// <summary>
/// Holds every event of a file against the fleet's own rules before any is sent, so a bad file changes nothing.
/// </summary>
/// <param name="isLog">Whether the file is an exported log, whose changes of terms are admitted.</param>
internal sealed class ImportTrial(EventFile file, bool isLog)
{
    private const int RowsPerProgress = 1000;

    private readonly HashSet<int> _badLines = [];
    private readonly List<FileRow> _defining = [];
    private readonly Dictionary<(string Subject, long Time), int> _rowsAtInstant = [];

    public EventFile File => file;

    public bool IsLog => isLog;

    public List<InputProblem> Problems { get; } = [];

    public int BadRows => _badLines.Count;

    /// <summary>Those that stand for no event.</summary>
    public int LeftOutRows { get; private set; }

    /// <summary>Those that are well formed, though the fleet may not take them all.</summary>
    public int Events { get; private set; }

    /// <summary>Is told each row's number, from 1, every time that the file is read.</summary>
    public Action<int>? OnRow { get; init; }

    /// <summary>Reads the file again.</summary>
    public IEnumerable<FileRow> GoodRows => Rows().Where(IsGood);

    /// <param name="progress">Is told now and then how many rows have been checked.</param>
    public void Run(FleetTerms terms, DateTimeOffset now, Action<int> progress, CancellationToken cancellation)
    {
        // A subject may be introduced further down, so a row that does not fit the fleet gets a second hearing at the
        // end.
        var needsSecondHearing = isLog;
        foreach (var (count, row) in Rows().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (count % RowsPerProgress == 0)
            {
                progress(count);
            }

            var verdict = EventGate.Check(row.Events, terms, now, trusted: isLog);
            if (row.Problems.Count > 0 || verdict.Events.Contains(null))
            {
                Refuse(row, [.. row.Problems, .. verdict.Problems]);
                continue;
            }

            var fits = verdict.Problems.Count == 0;
            needsSecondHearing |= !fits;
            if (fits && !ReferenceEquals(verdict.Terms, terms))
            {
                terms = verdict.Terms;
                _defining.Add(row);
            }

            Count(row);
        }

        if (needsSecondHearing)
        {
            HearAgain(terms, now, cancellation);
        }

        Problems.Sort((a, b) => (a.Line ?? a.Index ?? 0) - (b.Line ?? b.Index ?? 0));
    }

    /// <summary>
    /// The good rows in groups that must not be parted. Those that introduce subjects come first, and those of one
    /// subject and instant together, since the twin tells them from earlier imports' by looking at them all.
    /// </summary>
    public IEnumerable<List<FileRow>> Groups()
    {
        var early = _defining.FindAll(IsGood);
        var earlyLines = early.Select(row => row.Line).ToHashSet();
        var waiting = new Dictionary<(string, long), List<FileRow>>();
        foreach (var row in early.Concat(GoodRows.Where(row => !earlyLines.Contains(row.Line))))
        {
            if (InstantOf(row) is not { } instant || earlyLines.Contains(row.Line))
            {
                yield return [row];
                continue;
            }

            var group = waiting[instant] = waiting.GetValueOrDefault(instant) ?? [];
            group.Add(row);
            if (group.Count >= Math.Min(_rowsAtInstant.GetValueOrDefault(instant), ImportRun.BatchEvents))
            {
                waiting.Remove(instant);
                yield return group;
            }
        }

        foreach (var group in waiting.Values)
        {
            yield return group;
        }
    }

    private IEnumerable<FileRow> Rows()
    {
        foreach (var (index, row) in file.Read().Index())
        {
            OnRow?.Invoke(index + 1);
            yield return row;
        }
    }

    private static (string Subject, long Time)? InstantOf(FileRow row) =>
        row is { Key: not null, Events: [var first, ..] } ? (first.Subject, first.Time.UtcTicks) : null;

    private bool IsGood(FileRow row) => !_badLines.Contains(row.Line);

    private void Count(FileRow row)
    {
        Events += row.Events.Length;
        LeftOutRows += row.Events.Length == 0 ? 1 : 0;
        if (InstantOf(row) is { } instant)
        {
            _rowsAtInstant[instant] = _rowsAtInstant.GetValueOrDefault(instant) + 1;
        }
    }

    private void HearAgain(FleetTerms terms, DateTimeOffset now, CancellationToken cancellation)
    {
        foreach (var row in GoodRows)
        {
            cancellation.ThrowIfCancellationRequested();
            var problems =
                from sent in row.Events
                let e = EventReader.Read(sent).Event
                where e is not (null or TermsEvent)
                select EventChecks.InFleet(e, terms, isLog ? e.Time : now);
            if (problems.OfType<InputProblem>().FirstOrDefault() is { } problem)
            {
                Refuse(row, [problem]);
            }
        }
    }

    private void Refuse(FileRow row, InputProblem[] problems)
    {
        if (_badLines.Add(row.Line) && Problems.Count < EventLimits.MostProblems)
        {
            Problems.AddRange(
                problems.Select(problem => row.Locate(problem) with { File = file.Reading.Path }).Distinct()
            );
        }
    }
}
