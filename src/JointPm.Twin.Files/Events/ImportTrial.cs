using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// Holds every event of a file against the fleet's own rules before any is sent, so a bad file changes nothing.
/// </summary>
/// <param name="isLog">Whether the file is an exported log, whose changes of terms are admitted.</param>
internal sealed class ImportTrial(EventFile file, bool isLog)
{
    private const int MostSamples = 3;
    private const int EventsPerProgress = 1000;

    private readonly HashSet<int> _badLines = [];
    private readonly List<ReadEvent> _defining = [];

    /// <summary>The events of each type.</summary>
    public SortedDictionary<string, int> Counts { get; } = new(StringComparer.Ordinal);

    /// <summary>The first few.</summary>
    public List<FleetEvent> Samples { get; } = [];

    public List<InputProblem> Problems { get; } = [];

    public int BadRows => _badLines.Count;

    public DateTimeOffset? First { get; private set; }

    public DateTimeOffset? Last { get; private set; }

    /// <summary>The good events that introduce subjects, wherever in the file they stand.</summary>
    public List<ReadEvent> Defining => _defining.FindAll(IsGood);

    /// <summary>Reads the file again.</summary>
    public IEnumerable<ReadEvent> GoodEvents => file.Read().Where(IsGood);

    /// <param name="progress">Is told now and then how many have been checked.</param>
    public void Run(FleetTerms terms, DateTimeOffset now, Action<int> progress, CancellationToken cancellation)
    {
        // A subject may be introduced further down, so a row that does not fit the fleet gets a second hearing at the
        // end.
        var needsSecondHearing = false;
        foreach (var (count, read) in file.Read().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var verdict = EventGate.Check([read.Event], terms, now, trusted: isLog);
            if (verdict.Events[0] is null)
            {
                Refuse(read, [.. read.Problems, .. verdict.Problems]);
                continue;
            }

            var fits = verdict.Problems.Count == 0;
            needsSecondHearing |= !fits || isLog;
            if (fits && !ReferenceEquals(verdict.Terms, terms))
            {
                terms = verdict.Terms;
                _defining.Add(read);
            }

            Tally(read.Event!);
            if (count % EventsPerProgress == 0)
            {
                progress(count);
            }
        }

        if (needsSecondHearing)
        {
            HearAgain(terms, now, cancellation);
        }

        Problems.Sort((a, b) => (a.Line ?? a.Index ?? 0) - (b.Line ?? b.Index ?? 0));
    }

    private bool IsGood(ReadEvent read) => !_badLines.Contains(read.Line);

    private void HearAgain(FleetTerms terms, DateTimeOffset now, CancellationToken cancellation)
    {
        foreach (var read in GoodEvents)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                EventReader.Read(read.Event!).Event is { } e and not TermsEvent
                && EventChecks.InFleet(e, terms, isLog ? e.Time : now) is { } problem
            )
            {
                Refuse(read, [problem]);
            }
        }
    }

    private void Tally(FleetEvent e)
    {
        Counts[e.Type] = Counts.GetValueOrDefault(e.Type) + 1;
        First = First < e.Time ? First : e.Time;
        Last = Last > e.Time ? Last : e.Time;
        if (Samples.Count < MostSamples && !EventTypes.IsTerms(e.Type))
        {
            Samples.Add(e);
        }
    }

    private void Refuse(ReadEvent read, InputProblem[] problems)
    {
        if (_badLines.Add(read.Line) && Problems.Count < EventLimits.MostProblems)
        {
            Problems.AddRange(problems.Select(problem => read.Locate(problem) with { File = file.Path }));
        }
    }
}
