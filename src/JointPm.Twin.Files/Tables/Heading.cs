using System.Text.RegularExpressions;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>A heading, as a name and what it says besides: "Run time (min)", "cost_usd" or "Monthly rent".</summary>
/// <param name="Note">A unit, a zone, or whatever stood in brackets. Null for nothing.</param>
/// <param name="IsExplicit">Whether the note was set apart, and so cannot be just a word of the name.</param>
internal sealed partial record Heading(string Text, string Name, string? Note, bool IsExplicit)
{
    private const int Longest = 200;
    private const int MostWordsInNote = 3;

    public static Heading Of(string text)
    {
        if (text.Length > Longest)
        {
            return new(text, text, Note: null, IsExplicit: false);
        }

        text = Accents.Narrowed(text);
        if (Brackets().Match(text) is { Success: true } brackets)
        {
            return WithBrackets(
                text,
                Of(text.Remove(brackets.Index, brackets.Length)),
                brackets.Groups["note"].Value.Trim()
            );
        }

        var words = Word().Matches(text);
        return WithNoteLast(text, words) ?? WithNoteFirst(text, words) ?? new(text, text, null, IsExplicit: false);
    }

    /// <summary>
    /// A cell that holds a unit or a zone and nothing else, without its brackets. Null for any other.
    /// </summary>
    public static string? AsNote(string text)
    {
        var bare = Accents.Narrowed(text).Trim('(', ')', '[', ']', ' ');
        var isNote = UnitWords.Parse(bare) is not null || ZoneNames.IsCertain(bare) || DatePattern().IsMatch(bare);
        return isNote || text is ['(' or '[', .., ')' or ']'] ? bare : null;
    }

    /// <summary>This heading over a row of units, which may only repeat its own.</summary>
    public Heading Over(string note) =>
        this switch
        {
            { IsExplicit: false } => Of($"{Text} ({note})"),
            _ when Note == note || (UnitWords.Parse(note) is { } unit && unit == UnitWords.Parse(Note!)) => this,
            _ => this with { Note = $"{Note} {note}" },
        };

    /// <summary>The order of day and month in a note such as dd/mm/yyyy.</summary>
    public DateOrder? Order() =>
        DatePattern().Match(Note ?? "").Groups["first"].Value.ToUpperInvariant() switch
        {
            ['D' or 'T' or 'J', ..] => DateOrder.DayFirst,
            ['M', ..] => DateOrder.MonthFirst,
            _ => null,
        };

    /// <summary>What is left may hold part of the unit, as in "Monthly rent (EUR)".</summary>
    private static Heading WithBrackets(string text, Heading rest, string note)
    {
        var both = $"{note} {rest.Note}";
        var isSplit =
            UnitWords.Parse(rest.Note ?? "")?.Measure is Measure.Number or Measure.Money
            && UnitWords.Parse(both) is not null;
        return isSplit ? new(text, rest.Name, both, IsExplicit: true) : new(text, rest.Text, note, IsExplicit: true);
    }

    /// <summary>A heading of one word may be its own unit, as "Minutes" is.</summary>
    private static Heading? WithNoteLast(string text, MatchCollection words)
    {
        foreach (var word in words.TakeLast(Math.Clamp(words.Count - 1, 1, MostWordsInNote)))
        {
            var name = text[..word.Index];
            var note = text[word.Index..].Replace('_', ' ');
            var isLetterSetApart = name.EndsWith('_') && note == "s";
            var followsNumber =
                name.TrimEnd() is [.., >= '0' and <= '9'] && UnitWords.Parse(note)?.IsCalendarTime is true;
            if (!followsNumber && (IsPlainlyNote(note) || isLetterSetApart))
            {
                return new(text, name, note, IsExplicit: false);
            }
        }

        return null;
    }

    /// <summary>"Min" in front is the least of something, and "second" the one after the first.</summary>
    private static Heading? WithNoteFirst(string text, MatchCollection words) =>
        words is [var first, _, ..]
        && IsPlainlyNote(first.Value)
        && first.Value.ToUpperInvariant() is not ("MIN" or "SEC" or "SECOND" or "STD")
            ? new(text, text[(first.Index + first.Length)..], first.Value, IsExplicit: false)
            : null;

    /// <summary>A lone letter or a number may be part of a machine's name, and "week" part of anything.</summary>
    private static bool IsPlainlyNote(string note) =>
        ZoneNames.IsCertain(note)
        || UnitWords.Parse(note) switch
        {
            null => false,
            { IsCalendarTime: true } => note.EndsWith("s", StringComparison.OrdinalIgnoreCase),
            { Measure: Measure.Money or Measure.Share } => true,
            _ => note is "h" || (note.Length > 1 && note.Any(char.IsLetter)),
        };

    [GeneratedRegex(@"[(\[](?<note>[^()\[\]]*)[)\]](?=[^()\[\]]*$)")]
    private static partial Regex Brackets();

    /// <summary>A capital begins a new one, as in runMinutes.</summary>
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*|[0-9]+|[/%\p{Sc}]")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?<first>[dtjm]{1,2}|y{4})[-/.][dtjm]{1,3}[-/.][ydja]{2,4}\b", RegexOptions.IgnoreCase)]
    private static partial Regex DatePattern();
}
