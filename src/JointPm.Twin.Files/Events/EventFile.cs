using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// A file of events, as JSON or as a table. It is read from the disk each time, and never held in memory.
/// </summary>
internal sealed class EventFile(Reading reading, FleetTerms terms)
{
    public Reading Reading => reading;

    /// <summary>Null for JSON.</summary>
    public EventTable? Table { get; } = JsonEventFile.Holds(reading) ? null : new EventTable(reading, terms);

    /// <summary>How the file was understood.</summary>
    public IEnumerable<string> Notes =>
        Table?.Notes
        ?? [IsLog(reading) ? "An exported log, with its revisions and arrival times." : "CloudEvents in JSON."];

    /// <summary>Whether a file is a fleet's exported log, which begins with its scenario.</summary>
    public static bool IsLog(Reading reading) =>
        JsonEventFile.Holds(reading)
        && JsonEventFile.Read(reading).FirstOrDefault()?.Events is [{ Type: EventTypes.FleetRevised }];

    public IEnumerable<FileRow> Read() => Table?.Read() ?? JsonEventFile.Read(reading);
}
