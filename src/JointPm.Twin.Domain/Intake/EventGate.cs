using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Intake;

/// <param name="Terms">Those that would follow the batch.</param>
/// <param name="Events">By index; null where an event is not well formed.</param>
/// <param name="Problems">In order of index.</param>
internal sealed record Verdict(FleetTerms Terms, DomainEvent?[] Events, List<InputProblem> Problems);

/// <summary>Validates a batch as a whole. The fleet's journal and <c>import</c>'s trial run both use it.</summary>
internal static class EventGate
{
    /// <param name="batch">Null where the caller has already found the event unreadable.</param>
    /// <param name="trusted">Whether changes of terms are admitted too, as when a log is restored.</param>
    public static Verdict Check(
        IReadOnlyList<FleetEvent?> batch,
        FleetTerms terms,
        DateTimeOffset wallClock,
        bool trusted = false
    )
    {
        var events = new DomainEvent?[batch.Count];
        var problems = new List<InputProblem>();

        // Subjects are introduced first, so that the order within a batch does not matter.
        for (var i = 0; i < batch.Count && problems.Count < EventLimits.MostProblems; i++)
        {
            if (batch[i] is not { } e)
            {
                continue;
            }

            var reading = EventReader.Read(e);
            var before = problems.Count;
            foreach (var problem in OfForm(e, reading, terms, trusted))
            {
                problems.Add(problem with { Index = i });
            }

            if (problems.Count == before)
            {
                events[i] = reading.Event;
                terms = terms.With(reading.Event);
            }
        }

        for (var i = 0; i < batch.Count && problems.Count < EventLimits.MostProblems; i++)
        {
            if (events[i] is { } e and not TermsEvent && InFleet(e, terms, wallClock, trusted) is { } problem)
            {
                problems.Add(problem with { Index = i });
            }
        }

        return new Verdict(terms, events, [.. problems.OrderBy(problem => problem.Index)]);
    }

    private static IEnumerable<InputProblem> OfForm(FleetEvent e, EventReading reading, FleetTerms terms, bool trusted)
    {
        if (trusted && reading.Event is TermsEvent change)
        {
            return EventChecks.OfTerms(change, terms) is { } problem ? [problem] : [];
        }

        // An exported log may hold anything under a name that had no meaning when it was written.
        var ofData = reading.Problems.Where(problem =>
            !trusted || EventKind.Named(e.Type)?.IsOfAddedField(problem) is not true
        );
        return terms.Exist ? EventChecks.OfEnvelope(e).Concat(ofData) : [EventChecks.BeforeScenario];
    }

    private static InputProblem? InFleet(DomainEvent e, FleetTerms terms, DateTimeOffset wallClock, bool trusted)
    {
        if (!trusted)
        {
            return EventChecks.InFleet(e, terms, wallClock);
        }

        // A restored event was in time when it first arrived, and its subject may be introduced by the log's next page.
        // Its product may have meant nothing then.
        var problem = EventChecks.InFleet(e, terms, wallClock: e.Time);
        return problem?.Field is "subject" or EventChecks.ProductField ? null : problem;
    }
}
