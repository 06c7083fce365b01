using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>What a pass over a table of events met that its user may not expect.</summary>
internal sealed class TableFindings(TableFile table)
{
    private static readonly string[] OfNoType =
    [
        .. EventColumns.OfEveryRow,
        EventColumns.Status,
        Field.UnitOfRow.Name,
        Field.CurrencyOfRow.Name,
    ];

    // The columns of data that no row has used yet, and those of them that some row has filled.
    private readonly Dictionary<string, Column> _unused = table
        .Headings.Fields.ExceptBy(OfNoType, entry => entry.Key)
        .ToDictionary(entry => entry.Key, entry => entry.Value.Column);

    private readonly HashSet<string> _filled = [];
    private int _cancelled;
    private int _servicesWithNoEnd;

    public int AwkwardTimes { get; set; }

    /// <summary>Those that are left out because they have not been done.</summary>
    public int OpenServices { get; set; }

    /// <param name="isUnfinished">Whether the table gives ends, and this row none.</param>
    public void Observe(Row row, EventKind[] kinds, string status, bool isUnfinished)
    {
        var isService = kinds is [{ Name: EventTypes.MachineServiced }];
        var isInDoubt = isUnfinished
            ? status.Length == 0
            : !table.Has(EventColumns.EndTime) && OrderStatus.IsOpen(status);
        _cancelled += OrderStatus.IsCancelled(status) ? 1 : 0;
        _servicesWithNoEnd += isService && isInDoubt ? 1 : 0;
        foreach (var (name, _) in _unused.Where(entry => !row[entry.Value.Index].IsBlank))
        {
            _filled.Add(name);
            if (Array.Exists(kinds, kind => Array.Exists(kind.Fields, field => EventColumns.Of(kind, field) == name)))
            {
                _unused.Remove(name);
            }
        }
    }

    public void Warn()
    {
        var reading = table.Reading;
        var status = table.PairOf(EventColumns.Status)?.Column.Text ?? "HEADING";
        var filter = reading.Entry("where", Spelling.Clip(status), "VALUE");
        var unused = _unused.Where(entry => _filled.Contains(entry.Key)).Select(entry => entry.Value.Place).ToList();
        var isStatusIdle =
            table.Has(EventColumns.Status) && reading.Mapping.Where.Count + _cancelled + OpenServices == 0;
        (int Count, string Sentence)[] findings =
        [
            (
                isStatusIdle ? 1 : 0,
                $"Rows are read whatever they have under '{Spelling.Clip(status)}'. To keep only some, {filter}."
            ),
            (
                unused.Count,
                $"Not used, since no row that fills it is of a type with that field: {Spelling.Some(unused)}."
            ),
            (
                _cancelled,
                $"{_cancelled:N0} row(s) are marked as cancelled, and are read like "
                    + $"the others. To keep only some, {filter}."
            ),
            (OpenServices, $"{OpenServices:N0} service order(s) are still open and have no end, and are left out."),
            (
                _servicesWithNoEnd,
                $"{_servicesWithNoEnd:N0} service(s) are open or have no end, and count "
                    + $"as done. To keep only some, {filter}."
            ),
            (
                AwkwardTimes,
                $"{AwkwardTimes:N0} times fall in an hour that daylight saving repeats or skips. "
                    + "The first are placed by the order of the rows, and the second moved forward."
            ),
        ];
        foreach (var (_, sentence) in findings.Where(finding => finding.Count > 0))
        {
            reading.Warn(sentence);
        }
    }
}
