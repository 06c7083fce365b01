using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Changes;
using JointPm.Planning.Scenarios;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.WhatIfs;

/// <summary>
/// A fleet as it stands, beside the same fleet with its terms revised now. Both go through the steps of a live re-plan,
/// and the revision is written nowhere.
/// </summary>
internal sealed class FleetWhatIf
{
    private readonly PlanningTask _base;
    private readonly PlanningTask _changed;

    /// <exception cref="InvalidInputException">The change is not valid, or no plan could keep to it.</exception>
    public FleetWhatIf(FleetEstimate estimate, PlanVersion? latest, Question question)
    {
        var terms = estimate.At.Terms;
        var scenario = question.ApplyTo(terms.Current, ScenarioChecks.Check);
        var revisions = TermsChanges.Revise(terms, scenario.ToJson(), estimate.At.Now);
        var revised = estimate.Under(revisions.Aggregate(terms, (before, e) => before.With(EventReader.Read(e).Event)));

        _base = TaskOf(estimate, lookAhead: null);
        _changed = TaskOf(revised, lookAhead: null);
        if (_base.Input.PeriodsAhead != _changed.Input.PeriodsAhead)
        {
            // Costs compare only over the same periods.
            var longest = Math.Max(_base.Input.PeriodsAhead, _changed.Input.PeriodsAhead);
            _base = TaskOf(estimate, longest);
            _changed = TaskOf(revised, longest);
        }

        if (_base.Input.HasBegun != _changed.Input.HasBegun)
        {
            throw new InvalidInputException(
                "calendar.workingTime",
                "changes whether any of this period is left, so the two costs would not be of the same time; "
                    + "ask again early in the next period"
            );
        }

        Planner.Prepare(_changed.Input);

        PlanningTask TaskOf(FleetEstimate own, int? lookAhead) =>
            new(own, latest, own.UsesLearning, lookAhead: lookAhead);
    }

    /// <summary>A report that says which terms are changed, and how, so that the change can be made later.</summary>
    public static WhatIfReport Asked(WhatIfReport report, FleetTerms terms, Question question)
    {
        var diff = ScenarioDiff.Between(terms.Current, question.ApplyTo(terms.Current, ScenarioChecks.Check));
        return report with
        {
            BasedOn = terms.Newest.Id,
            Change = diff.Patch,
            Changes = [.. diff.Changes.Take(WhatIf.MostDifferences)],
        };
    }

    /// <inheritdoc cref="WhatIf.Answer"/>
    public WhatIfReport Answer(WhatIfReport asked, PlannerOptions options, CancellationToken cancellation) =>
        new WhatIf(_base.Input, options with { Previous = _base.Previous() }, cancellation).Answer(
            asked,
            _changed.Input
        );
}
