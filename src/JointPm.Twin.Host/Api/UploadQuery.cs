using System.ComponentModel;
using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Host.Input;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>What an upload of events can say about its file.</summary>
internal sealed class UploadQuery
{
    [FromQuery(Name = "dateOrder"), Description("dayFirst or monthFirst.")]
    public string? DateOrder { get; init; }

    [FromQuery(Name = "decimal"), Description("point or comma.")]
    public string? Decimal { get; init; }

    [FromQuery(Name = "mapping"), Description("A mapping in YAML or JSON. A form can hold it as its part mapping.")]
    public string? Mapping { get; init; }

    [FromQuery(Name = "name"), Description("The file's name, for the list of imports.")]
    public string? Name { get; init; }

    [FromQuery(Name = "skipBadRows"), Description("Import the good rows even if some are bad.")]
    public bool? SkipBadRows { get; init; }

    [
        FromQuery(Name = "earlier"),
        Description("keep or replace: what becomes of earlier imports' events that the file overlaps.")
    ]
    public string? Earlier { get; init; }

    public EarlierEvents? EarlierEvents() => Words.Choice<EarlierEvents>(Earlier, "earlier");

    /// <summary>Its warnings are kept, for the answer to hold.</summary>
    public Reading ReadingOf(Upload upload)
    {
        var warnings = new List<string>();
        var text = upload.Parts.TryGetValue("mapping", out var part)
            ? TextFile.Decode(part, warnings.Add, "The mapping")
            : Mapping;
        var mapping = string.IsNullOrWhiteSpace(text)
            ? new()
            : Document.Read<TableMapping>(text, "mapping", check: _ => []);
        mapping = mapping with
        {
            DateOrder = Words.Choice<DateOrder>(DateOrder, "dateOrder") ?? mapping.DateOrder,
            Decimal = Words.Choice<DecimalMark>(Decimal, "decimal") ?? mapping.Decimal,
        };
        var reading = new Reading(upload.Path, mapping, Venue.Upload, warn: _ => { });
        warnings.ForEach(reading.Warn);
        return reading;
    }
}
