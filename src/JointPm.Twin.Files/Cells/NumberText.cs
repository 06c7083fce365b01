using System.Buffers;
using System.Text.RegularExpressions;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Files.Cells;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>A cell's number, before its decimal mark is known.</summary>
/// <param name="Digits">Without the spaces and apostrophes that group thousands.</param>
/// <param name="Unit">What stands before and after them. Empty for nothing.</param>
internal readonly partial record struct NumberText(string Digits, string Unit)
{
    private const int Longest = 100;

    // 1,234,567 and 12,34,567.
    private const string InThousands = "[1-9][0-9]{0,2}(,[0-9]{3})+";
    private const string InLakhs = "[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}";

    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789.,-");

    public static NumberText Of(string text)
    {
        if (text.Length > Longest || !text.AsSpan().ContainsAnyExcept(Plain))
        {
            return new(text, "");
        }

        var bare = Grouping().Replace(Accents.Narrowed(text), "").Replace('−', '-');
        return Parts().Match(bare) is { Success: true, Groups: var groups }
            ? new($"{groups["sign"]}{groups["digits"]}", $"{groups["before"]} {groups["after"]}".Trim())
            : new(bare, "");
    }

    /// <summary>Null if it is no number with that mark.</summary>
    public double? With(DecimalMark mark)
    {
        var text = mark == DecimalMark.Comma ? Digits.Replace('.', '\0').Replace(',', '.').Replace('\0', ',') : Digits;
        return text.Length <= Longest && WithPoint().IsMatch(text) ? Scalars.PlainNumber(text.Replace(",", "")) : null;
    }

    [GeneratedRegex($@"^[-+]?(([0-9]+|{InThousands}|{InLakhs})(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^'|(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex Grouping();

    /// <summary>Only money is named before its number.</summary>
    [GeneratedRegex(
        @"^(?<sign>-)?(?<before>[A-Z]{0,2}\p{Sc}|[A-Z]{3})?\s*"
            + @"(?<digits>[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*(?<after>[^0-9]*)$"
    )]
    private static partial Regex Parts();
}
