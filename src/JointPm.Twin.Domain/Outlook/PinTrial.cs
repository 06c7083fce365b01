using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// Tries a pin against the fleet as it stands, so that an impossible one is refused and fails no plan.
/// </summary>
internal sealed class PinTrial(FleetEstimate estimate, PlanVersion? latest)
{
    private readonly Scenario _terms = new FleetOutlook(estimate).NextTerms();

    /// <summary>What is wrong with the pin on its own.</summary>
    public IEnumerable<InputProblem> Check(Pin pin) =>
        InputShape.OutOfRange(pin) is { Count: > 0 } problems ? problems : new PinChecks(_terms).Check(pin, path: "");

    /// <summary>A well-formed pin as it is stored: by its date.</summary>
    /// <exception cref="InvalidInputException">No plan can keep it.</exception>
    public Pin Admit(Pin given)
    {
        if (given.LastPeriod(_terms.Calendar) < 0)
        {
            throw new InvalidInputException(
                "date",
                $"is in a period that has begun; the next plan starts on {_terms.Calendar.Start:O}"
            );
        }

        var pin = given.Dated(_terms.Calendar);
        Planner.Prepare(new PlanningTask(estimate, latest, estimate.At.Stated.Planning.Learn, pin).Input);
        return pin;
    }
}
