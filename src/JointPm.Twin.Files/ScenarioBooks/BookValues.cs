using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>A cell as the value that a scenario's document would hold, so that one reader checks both.</summary>
internal static class BookValues
{
    // Any line will do, for problems are placed by their keys.
    private const int Line = 1;

    public static MapNode NewMap() => new(Line, []);

    public static ListNode NewList() => new(Line, []);

    public static Node? Get(this MapNode map, string key) => map.Entries.Find(entry => entry.Key == key)?.Value;

    /// <summary>Makes the groups on the way, and returns the value that stands there now.</summary>
    public static T Put<T>(this MapNode map, string path, T value)
        where T : Node
    {
        if (path.Split('.', 2) is [var group, var rest])
        {
            return map.Put(group, NewMap()).Put(rest, value);
        }

        if (map.Get(path) is T present)
        {
            return present;
        }

        map.Entries.Add(new MapEntry(Line, path, value));
        return value;
    }

    /// <exception cref="InvalidInputException">It holds an error.</exception>
    public static Node Of(Cell cell, BookColumn column, CellAddress place)
    {
        var text = TextOf(cell, place, column.IsShare);
        return column switch
        {
            { HoldsNumbers: true } => List(text.Split(['|', ';'], StringSplitOptions.TrimEntries)),
            { HoldsTexts: true } when text.StartsWith('[') => Parsed(text, place),
            { HoldsTexts: true } => List(text.Split(',', StringSplitOptions.TrimEntries)),
            { IsHours: true } when DurationText.Hours(text) is { } hours => new ScalarNode(Line, $"{hours}"),
            _ when column.Type == typeof(string) && cell.Kind == CellKind.Duration => new ScalarNode(
                Line,
                WithoutSeconds(text)
            ),
            _ => new ScalarNode(Line, text),
        };
    }

    /// <inheritdoc cref="Of"/>
    public static Node OfNumber(Cell cell, CellAddress place) =>
        new ScalarNode(Line, TextOf(cell, place, isShare: false));

    /// <summary>A unit that its format shows stays with it, so that 450 min is not taken for 450.</summary>
    private static string TextOf(Cell cell, CellAddress place, bool isShare) =>
        cell switch
        {
            { Fault: { } fault } => throw new InvalidInputException($"{place}", fault),
            { Kind: CellKind.Percent } when !isShare => $"{100 * Scalars.Number(cell.Text):G12}%",
            { Unit: { } unit } when UnitWords.Parse(unit) is { Factor: not 1 } => $"{cell.Text} {unit}",
            _ => cell.Text,
        };

    /// <summary>A spreadsheet makes 06:00:00 of 06:00.</summary>
    private static string WithoutSeconds(string time) => time.Split(':') is [var h, var m, "00"] ? $"{h}:{m}" : time;

    private static ListNode List(string[] items) => new(Line, [.. items.Select(item => new ScalarNode(Line, item))]);

    private static Node Parsed(string list, CellAddress place)
    {
        try
        {
            return Document.Parse(list);
        }
        catch (InvalidInputException)
        {
            throw new InvalidInputException($"{place}", "is not a list; write the names with commas between them");
        }
    }
}
