using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>A column with its heading, which may take two rows.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Above">The upper row's text. It may be that of a group which began further left.</param>
internal sealed record Column(int Index, string Own, string Above = "")
{
    public string Text => $"{Above} {Own}".Trim();

    /// <summary>What a mapping can call it by when its heading will not do.</summary>
    public string Number => $"column {Index + 1}";

    /// <summary>How a message names it.</summary>
    public string Place => Text.Length > 0 ? $"{Number} ({Spelling.Clip(Text)})" : Number;

    /// <summary>Its two rows together. The lower may be only the upper's unit.</summary>
    public Heading Whole =>
        field ??= Above.Length > 0 && Heading.AsNote(Own) is { } note ? Heading.Of(Above).Over(note) : Heading.Of(Text);

    /// <summary>The lower row alone, with a unit that its group gives. Null if it has only one row.</summary>
    public Heading? Lower => Above.Length > 0 && Own.Length > 0 ? field ??= WithNoteOfGroup(Heading.Of(Own)) : null;

    public static List<Column> Of(Row row) => [.. row.Filled.Select(cell => new Column(cell.Column, cell.Cell.Text))];

    /// <summary>
    /// A heading that is merged across columns stands in the first, and leaves gaps above the others.
    /// </summary>
    public static List<Column> Of(Row upper, Row lower)
    {
        var columns = new List<Column>();
        var group = "";
        foreach (var index in upper.Filled.Concat(lower.Filled).Select(cell => cell.Column).Distinct().Order())
        {
            var above = upper[index].Text;
            var own = lower[index] is { IsCopy: false, IsBlank: false } cell ? cell.Text : "";
            if (own.Length == 0)
            {
                // It fills both rows by itself, and so is no group.
                group = "";
                columns.Add(new Column(index, above));
                continue;
            }

            group = above.Length > 0 ? above : group;
            columns.Add(new Column(index, own, group));
        }

        return columns;
    }

    public bool IsCalled(string heading) =>
        new[] { Text, Own, Whole.Name, Number }.Any(name => Accents.Fold(name) == Accents.Fold(heading));

    private Heading WithNoteOfGroup(Heading own)
    {
        var note = Heading.AsNote(Above) ?? (Heading.Of(Above) is { IsExplicit: true } group ? group.Note : null);
        return own.Note is null ? own with { Note = note } : own;
    }
}

/// <summary>The column that holds a field, and the reading of its heading that says so.</summary>
internal sealed record Pairing(Field Field, Column Column, Heading Heading);
