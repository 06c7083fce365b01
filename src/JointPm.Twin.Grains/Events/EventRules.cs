namespace JointPm.Twin.Grains;

/// <summary>The one validation. Every event passes it, by whichever way it came.</summary>
internal static class EventRules
{
    public const int LongestBatch = 100_000;
    public const int LongestAttribute = 512;
    public const int LongestData = 256 << 10;

    public static readonly TimeSpan MostAhead = TimeSpan.FromDays(1);

    /// <summary>What is wrong with the event whatever the fleet.</summary>
    public static IEnumerable<InputProblem> OfForm(FleetEvent e, EventData data)
    {
        foreach (var (field, text) in ((string, string?)[])[("source", e.Source), ("id", e.Id)])
        {
            if (string.IsNullOrEmpty(text) || text.Length > LongestAttribute || text.Contains('\0'))
            {
                yield return new(field, $"must be text of 1 to {LongestAttribute} characters");
            }
        }

        if (ScenarioChecks.IdObjection(e.Subject) is { } objection)
        {
            yield return new("subject", objection);
        }

        if (!Rfc3339.IsInRange(e.Time))
        {
            yield return new("time", "is out of range; use a year from 1900 to 2999");
        }

        if (e.Data?.Length > LongestData)
        {
            yield return new("data", $"is longer than {LongestData >> 10} KiB; send less with each event");
        }

        if (e.Type is null || EventData.FieldsOf(e.Type) is null)
        {
            yield return new("type", $"'{Spelling.Clip(e.Type ?? "")}' is not a known type; {Spelling.Suggest(e.Type ?? "", EventTypes.Sent)}");
        }

        foreach (var problem in data.Problems.Count > 0 ? data.Problems : Missing(e, data))
        {
            yield return problem;
        }
    }

    /// <summary>What is wrong with a well-formed event for this fleet.</summary>
    public static InputProblem? InFleet(FleetEvent e, EventData data, FleetTerms terms, DateTimeOffset wallClock)
    {
        if (terms.Current.Planning.Clock == FleetClock.Wall && e.Time > wallClock + MostAhead)
        {
            return new("time", $"{e.Time:yyyy-MM-dd'T'HH:mm:ssK} is more than a day ahead; check the sender's clock, or set planning.clock: events for a simulated fleet");
        }

        return e.Type switch
        {
            _ when data.MachineType is { } type && !terms.MachineTypeIds.Contains(type) => Unknown("data.machineType", type, "machine type", terms.MachineTypeIds),
            _ when data.ToolType is { } type && !terms.ToolTypeIds.Contains(type) => Unknown("data.toolType", type, "tool type", terms.ToolTypeIds),
            _ when data.Tool is { } tool && (tool == Store.Id ? "names the plant's own store; choose another id" : ScenarioChecks.IdObjection(tool)) is { } objection =>
                new("data.tool", objection),
            EventTypes.MachineLeased when !terms.HasMachine(e.Subject) && data.MachineType is null =>
                new("data.machineType", $"is needed because '{e.Subject}' is a new machine; give its type, or correct the subject"),
            EventTypes.MachineLeased or EventTypes.MachineReturned or EventTypes.MachineProduced or EventTypes.MachineFailed or EventTypes.MachineRepaired
                or EventTypes.MachineServiced => terms.HasMachine(e.Subject) ? null : Unknown("subject", e.Subject, "machine", terms.MachineIds),
            EventTypes.ToolFailed or EventTypes.ToolReplaced => terms.HasTool(e.Subject) ? null
                : new("subject", $"'{e.Subject}' is not a tool of this fleet; give data.toolType for a new one, or {Spelling.Suggest(e.Subject, terms.ToolIds)}"),
            EventTypes.EventVoided => e.Subject == Store.Id || terms.HasMachine(e.Subject) || terms.HasWarehouse(e.Subject) || terms.HasTool(e.Subject) ? null
                : new("subject", $"'{e.Subject}' is not known in this fleet; give the subject of the event to void"),
            EventTypes.StockCounted when e.Subject == Store.Id => null,
            _ => terms.HasWarehouse(e.Subject) ? null : Unknown("subject", e.Subject, "warehouse", terms.WarehouseIds),
        };
    }

    private static InputProblem Unknown(string field, string given, string kind, IEnumerable<string> known) =>
        new(field, $"'{Spelling.Clip(given)}' is not a {kind} of this fleet; {Spelling.Suggest(given, known)}");

    private static InputProblem[] Missing(FleetEvent e, EventData data) => e.Type switch
    {
        EventTypes.MachineProduced when (data.Hours ?? data.Units ?? data.HoursCounter ?? data.UnitsCounter) is null =>
            [new("data", "has no amount; give hours, units, hoursCounter or unitsCounter")],
        EventTypes.ShipmentDispatched => Need(("shipment", data.Shipment), ("units", data.Units)),
        EventTypes.ShipmentReceived => Need(("shipment", data.Shipment)),
        EventTypes.DemandRecorded or EventTypes.StockCounted => Need(("units", data.Units)),
        EventTypes.ForecastUpdated => Need(("from", data.From), ("mean", data.Mean)),
        EventTypes.EventVoided when data.Source == e.Source && data.Id == e.Id => [new("data.id", "names this event itself; give the void an id of its own")],
        EventTypes.EventVoided => Need(("source", data.Source), ("id", data.Id)),
        _ => [],
    };

    private static InputProblem[] Need(params (string Name, object? Value)[] fields) =>
        [.. fields.Where(field => field.Value is null).Select(field => new InputProblem($"data.{field.Name}", "is missing; add it"))];
}
