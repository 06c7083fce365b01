using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Imports;

/// <summary>All that a log and its imports hold that bears on one batch.</summary>
/// <param name="Events">Each generation of the batch's events, and those that its rows have stood for.</param>
/// <param name="Rows">For each of its rows that has been imported before, the events that it has stood for.</param>
/// <param name="AtInstants">The events of the subjects and instants that its rows have.</param>
internal sealed record ImportPast(
    Dictionary<EventKey, LoggedEvent> Events,
    Dictionary<string, EventKey[]> Rows,
    ILookup<(string Subject, DateTimeOffset Time), LoggedEvent> AtInstants,
    FleetVoids Voids,
    List<ImportRecord> Imports
)
{
    public bool Counts(LoggedEvent logged) => !Voids.Voided.Contains(logged.Event);

    /// <summary>Whether a person has taken it back, so that no import may bring it again.</summary>
    public bool IsStruckOut(LoggedEvent logged) => Voids.ByPeople.Contains(logged.Event);

    /// <summary>Null if it came some other way.</summary>
    public string? ImportOf(LoggedEvent logged) => Imports.FindLast(import => import.Added(logged.Sequence))?.Id;

    /// <summary>The events that have had an id, oldest first.</summary>
    public List<LoggedEvent> GenerationsOf(FleetEvent e)
    {
        var found = new List<LoggedEvent>();
        while (Events.TryGetValue(EventKey.Of(e).Generation(found.Count + 1), out var next))
        {
            found.Add(next);
        }

        return found;
    }

    /// <summary>The events that a row stands for so far, or would but for a person's void.</summary>
    public List<LoggedEvent> Of(ImportRow row) =>
        [
            .. Rows.GetValueOrDefault(row.Key ?? "", [])
                .Select(key => Events.GetValueOrDefault(key))
                .OfType<LoggedEvent>()
                .Where(logged => Counts(logged) || IsStruckOut(logged)),
        ];
}
