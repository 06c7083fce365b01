using System.Text.Json.Nodes;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// Ids for rows that have none, made from their meaning, so that any spelling of a row in any export has the same one.
/// Equal rows of one file are numbered. Stored logs hold these ids, so the recipe never changes.
/// </summary>
internal sealed class StableIds
{
    private readonly NumberedDigests _digests = new();

    /// <inheritdoc cref="EventKind.Identifying" path="/param"/>
    public string Next(EventKind kind, string subject, DateTimeOffset time, JsonObject data, bool withProduct = false)
    {
        var fields = string.Join(
            '\n',
            kind.Identifying(data, withProduct).Select(field => $"{field.Key}={Canonical(field.Value!)}")
        );
        return kind.Rank + _digests.Next($"{kind.Name}\n{subject}\n{time.UtcTicks}\n{fields}");
    }

    /// <summary>A workbook and its CSV differ in a number's last digits.</summary>
    private static string Canonical(JsonNode node) =>
        node is JsonValue value && value.TryGetValue(out double number) ? $"{number:G12}" : node.ToJsonString();
}
