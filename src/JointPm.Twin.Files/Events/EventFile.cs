using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// A file of events, as JSON or as a table. It is read from the disk each time, and never held in memory.
/// </summary>
internal sealed class EventFile(string path, TableMapping mapping, FleetTerms terms)
{
    // Null for JSON.
    private readonly EventTable? _table = JsonEventFile.Holds(path) ? null : new EventTable(path, mapping, terms);

    public string Path => path;

    /// <summary>How the file was understood.</summary>
    public IEnumerable<string> Notes =>
        _table?.Notes
        ?? [IsLog(path) ? "An exported log, with its revisions and arrival times." : "CloudEvents in JSON."];

    /// <summary>Whether a file is a fleet's exported log, which begins with its scenario.</summary>
    public static bool IsLog(string path) =>
        JsonEventFile.Holds(path) && JsonEventFile.Read(path).FirstOrDefault()?.Event?.Type == EventTypes.FleetRevised;

    public IEnumerable<ReadEvent> Read() => _table?.Read() ?? JsonEventFile.Read(path);

    /// <summary>What matters even when nobody asked. It is complete once the file has been read.</summary>
    public List<string> Warnings()
    {
        List<string> warnings = [.. _table?.Warnings() ?? []];
        var isEncodingTold = _table is not null && mapping.Encoding is not null;
        if (!isEncodingTold && !WorkbookRows.IsWorkbook(path) && TextFile.IsGuessed(path))
        {
            var otherFix = _table is null ? "" : ", or give jointpm import --encoding";
            warnings.Add(
                $"The file is not UTF-8, so it is read as Windows-1252. If that is wrong, save it as UTF-8{otherFix}."
            );
        }

        return warnings;
    }
}
