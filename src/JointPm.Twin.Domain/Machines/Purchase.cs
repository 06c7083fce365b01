using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Machines;

/// <summary>A revision that makes a machine owned. No event tells of that, so the revision puts it on site.</summary>
/// <param name="AgeHours">Counts only if it was not here already.</param>
internal sealed record Purchase(DateTimeOffset Time, double AgeHours)
{
    public static Purchase[] AllOf(string id, FleetTerms terms)
    {
        var purchases = new List<Purchase>();
        bool? wasOwned = null;
        foreach (var revision in terms.Revisions)
        {
            if (revision.Machines.GetValueOrDefault(id) is not { } listed)
            {
                continue;
            }

            // A first listing is the machine's opening, unless an event had leased it before.
            var wasRented = wasOwned is false || (wasOwned is null && revision.Leased.Contains(id));
            if (listed.IsOwned && wasRented)
            {
                purchases.Add(new Purchase(terms.OpeningOf(revision), listed.AgeHours));
            }

            wasOwned = listed.IsOwned;
        }

        return [.. purchases];
    }
}
