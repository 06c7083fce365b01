using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// Names a row by what its cells say, whatever they are taken to mean, so that it is known again under another mapping.
/// Equal rows of one file are numbered. Stored imports hold these keys, so the recipe never changes.
/// </summary>
internal sealed class RowKeys(TableFile table)
{
    // Where these come from the user, equal rows of two files, or of two passes over one, are about different things.
    private static readonly string[] Distinguishing =
    [
        EventColumns.Subject,
        EventColumns.Warehouse,
        EventColumns.Type,
        EventKind.ProductField,
        "source",
        EventColumns.Date,
        EventColumns.Time,
    ];

    private readonly string _defaults = string.Join(
        '\n',
        Distinguishing.Select(field => KnownIds.Loose(table.DefaultOf(field).Text))
    );

    private readonly NumberedDigests _digests = new();

    public string Next(Row row)
    {
        var cells = string.Join('\n', row.Cells.Select(cell => cell.Text));
        return _digests.Next($"{_defaults}\n{cells}");
    }
}
