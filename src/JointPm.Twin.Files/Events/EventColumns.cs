using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>The columns that a table of events may have. Those of the data come from the types of event.</summary>
internal static class EventColumns
{
    public const string Time = "time";
    public const string Date = "date";
    public const string EndTime = "endTime";
    public const string EndDate = "endDate";
    public const string Type = "type";
    public const string Subject = "subject";

    /// <summary>The subject of the rows that name no machine, in a table with a column for each.</summary>
    public const string Warehouse = "warehouse";

    /// <summary>Of a work order.</summary>
    public const string Status = "status";

    public const string VoidedSource = "voidedSource";

    private const string VoidedId = "voidedId";

    // Only words that can mean nothing else. "Operating hours" may be a shift's or a meter's, and is left to the user.
    private static readonly Dictionary<string, string> Aliases = new()
    {
        [Time] =
            "timestamp|datetime|event time|date and time|start time|started|started "
            + "at|start|actual start|zeitpunkt|uhrzeit",
        [Date] = "day|start date|event date|posting date|datum",
        [EndTime] = "end|ended|ended at|finish|finished|finish time|actual finish|actual end|completed|completed at",
        [EndDate] = "finish date|completion date|date completed",
        [Type] = "event|event type|order type|work order type|work type|activity|kind",
        [Subject] = "machine|machine id|machine no|asset|asset id|asset no|equipment|equipment id|maschine",
        [Warehouse] = "depot|warehouse id",
        [Status] = "order status|work order status",
        ["id"] = "event id",
        ["hours"] =
            "run time|run hours|running time|running hours|hours run|duration|"
            + "minutes|run minutes|hrs|stunden|laufzeit",
        ["units"] =
            "quantity|qty|pieces|pcs|good units|good parts|good quantity|parts made|units made|output|menge|stückzahl",
        ["hoursCounter"] = "hour meter|hours meter|hour counter|hour meter reading",
        ["unitsCounter"] = "unit counter|part counter|parts counter|piece counter",
        ["ageHours"] = "age",
        ["cost"] = "costs|actual cost|total cost|kosten",
        ["code"] = "fault code|failure code|error code|alarm code",
        ["shipment"] = "shipment id|shipment no|delivery note|consignment",
        ["tool"] = "tool id|mold|mould",
        ["lostUnits"] = "lost sales",
        ["mean"] = "forecast",
        ["stdDev"] = "standard deviation",
        [EventKind.ProductField] = "product id|product code|sku|article|part number",
    };

    /// <summary>The fields of every type but the void, whose own would clash with the columns source and id.</summary>
    private static readonly EventField[] Data =
    [
        .. EventKind
            .Sent.Where(kind => kind.Name != EventTypes.EventVoided)
            .SelectMany(kind => kind.Fields)
            .DistinctBy(field => field.Name),
    ];

    /// <summary>Those that every row uses, whatever its type.</summary>
    public static string[] OfEveryRow { get; } =
    [Time, Date, EndTime, EndDate, Type, Subject, Warehouse, "id", "source"];

    public static KnownIds SubjectsOf(FleetTerms terms) =>
        new([.. terms.MachineIds, .. terms.WarehouseIds, .. terms.ToolIds, Store.Id]);

    public static TableShape ShapeFor(FleetTerms terms)
    {
        Field[] fields =
        [
            .. ((string[])[Time, Date, EndTime, EndDate]).Select(name => Named(name, Measure.Time)),
            Named(Type),
            Named(Subject),
            Named(Warehouse),
            Named(Status),
            Named("id"),
            Named("source"),
            .. Data.Select(Of),
            new(VoidedSource, Measure.Text, "data.source"),
            new(VoidedId, Measure.Text, "data.id"),
            Field.UnitOfRow,
            Field.CurrencyOfRow,
        ];
        return new(fields, [Time, Date], [Type], [Subject, Warehouse]) { Currency = terms.Current.Currency };
    }

    public static string Of(EventKind kind, EventField field) =>
        (kind.Name, field.Name) switch
        {
            (EventTypes.EventVoided, "source") => VoidedSource,
            (EventTypes.EventVoided, "id") => VoidedId,
            _ => field.Name,
        };

    private static Field Named(string name, Measure measure = Measure.Text) =>
        new(name, measure, Aliases.GetValueOrDefault(name)?.Split('|') ?? []);

    private static Field Of(EventField data)
    {
        var measure = data.Form switch
        {
            FieldForm.Time or FieldForm.Date or FieldForm.DateOrTime => Measure.Time,
            FieldForm.Flag or FieldForm.Text or FieldForm.Remark => Measure.Text,
            _ when data.Name.Contains("hours", StringComparison.OrdinalIgnoreCase) => Measure.Duration,
            _ when data.Name.Contains("cost", StringComparison.OrdinalIgnoreCase) => Measure.Money,
            _ => Measure.Count,
        };
        var field = Named(data.Name, measure);
        return field with { Aliases = [$"data.{data.Name}", .. field.Aliases], AddsUp = data.Form == FieldForm.Amount };
    }
}
