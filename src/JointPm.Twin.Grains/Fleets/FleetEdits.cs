using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>The changes of terms that take several steps, for the routes and the client alike.</summary>
internal sealed class FleetEdits(FleetReader reader, Estimates estimates, PlanStore plans)
{
    /// <summary>A change that another overtakes is applied again, to the terms that the other left.</summary>
    public async Task<Scenario> Change(string fleet, Func<FleetTerms, Scenario> change, string? author)
    {
        while (true)
        {
            var terms = (await reader.OpenLog(fleet)).Terms;
            var revised = change(terms);
            if (await reader.Grain(fleet).ReviseAfter(terms.Revisions.Count, revised.ToJson(), author) is { } outcome)
            {
                outcome.OrThrow();
                return revised;
            }
        }
    }

    /// <param name="text">A pin in YAML or JSON.</param>
    /// <exception cref="InvalidInputException">It is not valid, or no plan can keep it.</exception>
    public async Task<PinView> Pin(string fleet, string text, Action<string>? warn = null)
    {
        var at = await reader.Open(fleet);
        var trial = new PinTrial(await estimates.Of(at, withTools: true), await plans.LoadLatest(at.Id));
        var pin = trial.Admit(Document.Read<Pin>(text, file: null, trial.Check, warn: warn));
        return new(await reader.Grain(fleet).Pin(JsonFormat.Write(pin)), pin);
    }

    public async Task<List<PinView>> Pins(string fleet, ReadPoint point) =>
        [
            .. (await reader.OpenLog(fleet, point))
                .Terms.Pins(point.AsOf)
                .Select(entry => new PinView(entry.Id, entry.Pin)),
        ];
}
