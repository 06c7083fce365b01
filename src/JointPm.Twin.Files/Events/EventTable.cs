using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>A table of events: <c>time</c>, <c>type</c>, <c>subject</c>, and a column for each field of data.</summary>
internal sealed class EventTable
{
    /// <summary>Reads the table once, to learn its styles and which way it runs.</summary>
    /// <exception cref="InvalidInputException">The table as a whole cannot be understood.</exception>
    public EventTable(Reading reading, FleetTerms terms)
    {
        Terms = terms;
        File = new TableFile(reading, EventColumns.ShapeFor(terms));
        Types = new TypeWords(reading.Mapping.Types);
        Style = new TimeStyle(File, terms.Grid.Zone);
        Cells = new EventCells(File, Style, terms);
        Times = new RowTimes(File, Style);

        var rises = 0;
        var falls = 0;
        DateTime? last = null;
        foreach (var row in File.Rows().Where(row => row.Fault is null))
        {
            Cells.Observe(row);
            var time = Times.StartOf(row).Time?.Local;
            rises += time > last ? 1 : 0;
            falls += time < last ? 1 : 0;
            last = time;
        }

        Cells.Settle();
        IsNewestFirst = falls > rises;
    }

    public FleetTerms Terms { get; }

    public TableFile File { get; }

    public TypeWords Types { get; }

    public TimeStyle Style { get; }

    public EventCells Cells { get; }

    public RowTimes Times { get; }

    public bool IsNewestFirst { get; }

    /// <summary>How the table was understood.</summary>
    public IEnumerable<string> Notes => [File.Description, Cells.Description];

    /// <summary>Every row of data. Its warnings are complete once the last has been read.</summary>
    public IEnumerable<FileRow> Read()
    {
        var reader = new RowEvents(this);
        var keys = new RowKeys(File);
        foreach (var row in File.AllRows())
        {
            yield return reader.Read(row) with
            {
                Key = keys.Next(row),
            };
        }

        reader.Findings.Warn();
    }
}
