using System.Text.RegularExpressions;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Cells;

/// <summary>What a cell holds. All but text are spelled by us, whatever the user's habits.</summary>
internal enum CellKind
{
    Text,
    Number,

    /// <summary>A share that is shown in per cent: 0.5 for 50%.</summary>
    Percent,
    Date,

    /// <summary>A length of time, or a time of day, as 7:30 or 71:45:10.</summary>
    Duration,
    Flag,

    /// <summary>The user's value for a cell that is empty.</summary>
    Default,
    Error,

    /// <summary>A formula that was saved without its result.</summary>
    Uncalculated,
}

internal readonly partial record struct Cell(string Text, CellKind Kind = CellKind.Text)
{
    public static Cell Empty { get; } = new("");

    /// <summary>What its number format shows beside the number, such as min or $.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether it only repeats a cell above that is merged with it.</summary>
    public bool IsCopy { get; init; }

    public bool IsTyped => Kind != CellKind.Text;

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Whether it is empty, or holds one of the signs that people write for nothing.</summary>
    public bool IsBlank => IsEmpty || (Kind == CellKind.Text && Nothing().IsMatch(Text));

    /// <summary>Why it holds no value, though it is not empty.</summary>
    public string? Fault =>
        Kind switch
        {
            CellKind.Error when Text.StartsWith("##", StringComparison.Ordinal) =>
                $"holds {Spelling.Clip(Text)}, which a column too narrow shows; widen it, and save the file again",
            CellKind.Error => $"holds the error {Spelling.Clip(Text)}; mend its formula, or clear the cell",
            CellKind.Uncalculated => $"holds the formula {Spelling.Clip(Text)} with no saved result; "
                + "open the file in a spreadsheet, let it calculate, and save it",
            _ => null,
        };

    /// <summary>
    /// A user's text, without the marks that editors leave round it and the ="…" that guards leading zeros.
    /// </summary>
    public static Cell Of(string text) =>
        text.Trim().Trim('\uFEFF', '\u200B', '\u001A') switch
        {
            ['=', '"', .. var quoted, '"'] => new(quoted),
            ['#' or 'E', ..] and var error when ErrorValue().IsMatch(error) => new(error, CellKind.Error),
            var plain => new(plain),
        };

    public static Cell OfFlag(bool value) => new($"{value}", CellKind.Flag);

    public static Cell OfFormula(string formula) => new($"={formula.TrimStart('=')}", CellKind.Uncalculated);

    [GeneratedRegex(@"^(-|–|—|n/?a|null)$", RegexOptions.IgnoreCase)]
    private static partial Regex Nothing();

    /// <summary>In any language they end in ! or ?, but for the one that means "not available".</summary>
    [GeneratedRegex(@"^(#[\p{Lu}¡¿/0_]{2,14}[!?]|#N/[ABD]|#NV|#ERROR|#{3,}|Err:[0-9]{3})$")]
    private static partial Regex ErrorValue();
}
