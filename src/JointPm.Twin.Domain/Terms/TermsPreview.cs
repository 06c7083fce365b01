using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Changes;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// What saving an edit would do to a fleet's terms, which others may have revised since it was begun.
/// </summary>
/// <param name="Revision">The one in force. Save with it as If-Match.</param>
/// <param name="Changes">From the terms in force to those that would be saved.</param>
/// <param name="Meanwhile">What others have changed since the edit was begun.</param>
/// <param name="Clashes">The terms that both have changed. The preferred side's values stand in the scenario.</param>
/// <param name="Scenario">The edit with the others' changes kept.</param>
/// <param name="Change">The same as a merge patch of the terms in force, which a what-if takes.</param>
internal sealed record TermsPreview(
    string Revision,
    IReadOnlyList<TermChange> Changes,
    IReadOnlyList<TermChange> Meanwhile,
    IReadOnlyList<Clash> Clashes,
    IReadOnlyList<string> Warnings,
    Scenario Scenario,
    JsonObject Change
)
{
    /// <exception cref="InvalidInputException">The edit and the others' changes do not fit together.</exception>
    public static TermsPreview Of(FleetTerms terms, ScenarioEdit edit, MergeSide preferred)
    {
        var basis = terms.RevisionNamed(edit.BasedOn);
        var meanwhile = basis is null ? [] : ScenarioDiff.Between(basis.Scenario, terms.Current).Changes;
        var merge = new ScenarioMerge(preferred);
        var merged =
            meanwhile.Count == 0 ? edit.Scenario : Checked(merge.Join(basis!.Scenario, edit.Scenario, terms.Current));
        var diff = ScenarioDiff.Between(terms.Current, merged);
        string?[] warnings =
        [
            edit.BasedOn is not null && basis is null
                ? "This edit was not begun from these terms, so it replaces them whole. Check each change."
                : null,
            OfOpenings(diff.Changes),
            OfStatuses(diff.Changes),
            OfRemovals(diff.Changes),
            OfCalendar(diff.Changes),
        ];
        return new(
            terms.Newest.Id,
            diff.Changes,
            meanwhile,
            merge.Clashes,
            [.. warnings.OfType<string>()],
            merged,
            diff.Patch
        );
    }

    private static Scenario Checked(string merged)
    {
        try
        {
            return Scenario.Parse(merged);
        }
        catch (InvalidInputException refusal)
        {
            // Its rows and lines are those of a document that nobody has seen.
            throw refusal.With(problem => new InputProblem(
                "",
                $"Your edit does not fit what others have changed since you began ({problem.Field}: {problem.Cause}). "
                    + "Begin again from today's terms."
            ));
        }
    }

    private static string? OfOpenings(List<TermChange> changes) =>
        NamesIn(changes.Where(change => change.IsOpening)) is { } names
            ? $"The age or stock of {names} follows what is recorded, and this change will not move it. "
                + "Record a count, a service or a breakdown instead."
            : null;

    private static string? OfStatuses(List<TermChange> changes) =>
        NamesIn(changes.Where(change => IsStatus(change) && (string?)change.To != "owned")) is { } names
            ? $"A change of status does not bring in or send back {names}. Record that it has come or gone."
            : null;

    private static bool IsStatus(TermChange change) => change.Path.EndsWith("].status", StringComparison.Ordinal);

    private static string? OfRemovals(List<TermChange> changes) =>
        NamesIn(changes.Where(change => change.Kind == ChangeKind.Removed && IsSubject(change))) is { } names
            ? $"Plans will leave out {names} at once, with no notice or cost of returning. "
                + "What is on record does not pass to a new name."
            : null;

    private static bool IsSubject(TermChange change) =>
        change.Of.Count == 1 && change.Path.Split('[')[0] is "machines" or "warehouses" or "products";

    private static string? OfCalendar(List<TermChange> changes) =>
        changes.Find(ScenarioMerge.IsOfFrame)?.Path switch
        {
            null => null,
            "currency" => "No amount is converted into the new currency. Change each price yourself.",
            _ => "No figure is converted to the new calendar. Check all that is given by the period, and the demand.",
        };

    /// <summary>Null if there is no change.</summary>
    private static string? NamesIn(IEnumerable<TermChange> changes)
    {
        var names = changes.Select(change => change.Of is [var first, ..] ? first : "the store").Distinct().ToList();
        return names.Count > 0 ? Spelling.Some(names) : null;
    }
}
