using System.Text.RegularExpressions;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>
/// Looks at the commas of one list. Both YAML and JSON take [6,500, 7,250] for four numbers, and whoever typed it meant
/// two.
/// </summary>
internal sealed partial class CommaWatch
{
    // In [6,500] the second is this many times the first or more. In [80,120] it is not.
    private const double LeastLeap = 10;

    private (string Text, int Line, long End)? _last;
    private (string Text, int Line)? _firstJoined;
    private int _items;
    private int _groupedPairs;
    private bool _hasSpacedComma;
    private bool _hasLeadingZero;

    /// <param name="item">Null for one that cannot be a number.</param>
    /// <param name="start">Of its text in the document.</param>
    public void Observe(Node? item, long start)
    {
        _items++;
        if (item is not ScalarNode { Text: [>= '0' and <= '9', ..] and var text })
        {
            _last = null;
            return;
        }

        if (_last is var (before, line, end) && line == item.Line)
        {
            _hasSpacedComma |= start > end + 1;
            if (start == end + 1)
            {
                ObserveJoined(before, text, line);
            }
        }

        _last = (text, item.Line, start + text.Length);
    }

    /// <param name="isCompact">Whether a program wrote the document with no spaces at all.</param>
    /// <exception cref="InvalidInputException">Some commas seem to stand inside numbers.</exception>
    public void Check(bool isCompact)
    {
        var areAllGrouped = 2 * _groupedPairs == _items && !isCompact;
        if (_firstJoined is var (text, line) && (_hasSpacedComma || _hasLeadingZero || areAllGrouped))
        {
            var cause =
                $"'{text}' in a list is two numbers; write one number with no comma, like {text.Replace(",", "")} or "
                + $"{text.Replace(',', '.').TrimEnd('0').TrimEnd('.')}, or put a space after every comma between two";
            throw new InvalidInputException([new InputProblem("", cause) { Line = line }]);
        }
    }

    [GeneratedRegex(@"^[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]+)?$")]
    private static partial Regex Grouped();

    private void ObserveJoined(string before, string after, int line)
    {
        var joined = $"{before},{after}";
        _firstJoined ??= (Spelling.Clip(joined), line);
        if (Grouped().IsMatch(joined))
        {
            var isLeap = Scalars.Number(after) >= LeastLeap * Scalars.Number(before);
            _groupedPairs += isLeap && int.IsEvenInteger(_items) ? 1 : 0;
            _hasLeadingZero |= after.StartsWith('0');
        }
    }
}
