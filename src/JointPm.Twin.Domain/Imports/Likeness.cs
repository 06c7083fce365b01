using System.Text.Json;
using System.Text.RegularExpressions;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Imports;

/// <summary>How a new event stands to an earlier one.</summary>
internal enum Likeness
{
    /// <summary>Of another type, subject, time or product, or with other kinds of amount.</summary>
    Unrelated,
    Same,

    /// <summary>It says all that the earlier one does and more, or it says the same in the right unit.</summary>
    Better,

    /// <summary>It says part of what the earlier one does.</summary>
    Poorer,

    /// <summary>It has other figures, and so is either a correction or one more event.</summary>
    Rival,
}

internal static partial class Likenesses
{
    // Minutes, seconds or days that were read as hours.
    private static readonly double[] Slips = [1.0 / 60, 1.0 / 3600, 24];

    private static readonly string[] Distinguishing = [EventKind.ProductField, "tool", "shipment", "code"];

    public static Likeness Of(FleetEvent e, FleetEvent earlier)
    {
        if (e.Type != earlier.Type || e.Subject != earlier.Subject || e.Time != earlier.Time)
        {
            return Likeness.Unrelated;
        }

        return e.Data == earlier.Data ? Likeness.Same : Of(FieldsOf(e), FieldsOf(earlier));
    }

    /// <summary>The part of an id that a table's row was given for want of its own. Null for any other id.</summary>
    public static string? MadeUpStem(string id) => MadeUp().Match(id) is { Success: true } match ? match.Value : null;

    private static Likeness Of(Dictionary<string, object> fields, Dictionary<string, object> earlier)
    {
        var shared = fields.Keys.Intersect(earlier.Keys).ToList();
        var differing = shared.FindAll(name => !Agree(fields[name], earlier[name]));
        var hasMore = fields.Count > shared.Count;
        var hasLess = earlier.Count > shared.Count;
        return (differing, hasMore, hasLess) switch
        {
            ([], false, false) => Likeness.Same,
            ([], true, false) => Likeness.Better,
            ([], false, true) => Likeness.Poorer,
            _ when shared.Count == 0 || differing.Intersect(Distinguishing).Any() => Likeness.Unrelated,
            (["hours"], _, false) when IsSlip(fields["hours"], earlier["hours"]) => Likeness.Better,
            _ => Likeness.Rival,
        };
    }

    /// <summary>A workbook and its CSV differ in a number's last digits.</summary>
    private static bool Agree(object one, object other) => $"{one:G12}" == $"{other:G12}";

    private static bool IsSlip(object hours, object earlier) =>
        earlier is double misread && Array.Exists(Slips, slip => Agree(hours, misread * slip));

    private static Dictionary<string, object> FieldsOf(FleetEvent e)
    {
        var fields = new Dictionary<string, object>();
        foreach (var field in JsonElement.Parse(e.Data).EnumerateObject())
        {
            var isNumber = field.Value.ValueKind == JsonValueKind.Number;
            fields[field.Name] = isNumber && field.Value.TryGetDouble(out var number) ? number : field.Value.ToString();
        }

        return fields;
    }

    [GeneratedRegex("^[a-z][0-9a-f]{32}(?=-[0-9]+(~[0-9]+)?$)")]
    private static partial Regex MadeUp();
}
