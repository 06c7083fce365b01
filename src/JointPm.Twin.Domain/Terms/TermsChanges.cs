using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// Writes the twin's own events. Their ids follow from their content, so that a retry is a duplicate.
/// </summary>
internal static class TermsChanges
{
    private const string Source = Authors.Nobody;
    private const string Subject = "fleet";
    private const int DigestLength = 8;

    /// <summary>A fleet's first scenario holds from its own start.</summary>
    public static FleetEvent Create(string scenario, string? author = null) =>
        Revised(FleetTerms.None, scenario, JsonFormat.Read<Scenario>(scenario).Calendar.StartOf(0), author);

    /// <summary>No event if the scenario is the one in force.</summary>
    public static FleetEvent[] Revise(FleetTerms terms, string scenario, DateTimeOffset now, string? author = null) =>
        terms.Current.ToJson() == scenario ? [] : [Revised(terms, scenario, now, author)];

    /// <summary>The pin's id, with no event if an equal pin holds already.</summary>
    public static (string Id, FleetEvent[] Events) Pin(FleetTerms terms, string pin, DateTimeOffset now)
    {
        if (terms.Pins().FirstOrDefault(entry => JsonFormat.Write(entry.Pin) == pin) is { } same)
        {
            return (same.Id, []);
        }

        var id = IdOf("pin", terms.OwnEvents + 1, pin);
        return (id, [new FleetEvent(Source, id, EventTypes.DecisionPinned, Subject, now, pin)]);
    }

    /// <summary>No event if there is no such pin.</summary>
    public static FleetEvent[] Unpin(FleetTerms terms, string id, DateTimeOffset now) =>
        terms.Pins().Any(entry => entry.Id == id)
            ? [new FleetEvent(Source, $"un{id}", EventTypes.DecisionUnpinned, id, now)]
            : [];

    private static FleetEvent Revised(FleetTerms terms, string scenario, DateTimeOffset now, string? author) =>
        new(
            Authors.SourceOf(author),
            IdOf("revision", terms.Revisions.Count + 1, scenario),
            EventTypes.FleetRevised,
            Subject,
            now,
            scenario
        );

    private static string IdOf(string kind, int number, string content) =>
        $"{kind}-{number}-{Digest.Of(content)[..DigestLength]}";
}
