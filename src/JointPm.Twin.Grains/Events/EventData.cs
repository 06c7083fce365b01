using System.Text.Json;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Grains;

/// <summary>The fields of an event's data that the twin knows. Others are kept in the log and ignored.</summary>
internal sealed class EventData
{
    private const int LongestSeries = 10_000;

    // Counters run for a machine's whole life, so they may be larger than any one amount.
    private const double LargestCounter = 1e15;

    private static readonly Dictionary<string, string[]> Fields = new()
    {
        [EventTypes.MachineLeased] = ["machineType", "ageHours"],
        [EventTypes.MachineReturned] = [],
        [EventTypes.MachineProduced] = ["hours", "units", "hoursCounter", "unitsCounter", "tool"],
        [EventTypes.MachineFailed] = ["code", "expectedUntil"],
        [EventTypes.MachineRepaired] = ["renewed", "cost", "hours"],
        [EventTypes.MachineServiced] = ["cost", "hours"],
        [EventTypes.ToolFailed] = ["toolType"],
        [EventTypes.ToolReplaced] = ["toolType"],
        [EventTypes.ShipmentDispatched] = ["shipment", "units"],
        [EventTypes.ShipmentReceived] = ["shipment", "units"],
        [EventTypes.DemandRecorded] = ["units"],
        [EventTypes.StockCounted] = ["units"],
        [EventTypes.ForecastUpdated] = ["from", "mean", "stdDev"],
        [EventTypes.EventVoided] = ["source", "id"],
    };

    private List<InputProblem>? _problems;

    /// <summary>The fields that hold one number.</summary>
    public static string[] Amounts { get; } = ["hours", "units", "hoursCounter", "unitsCounter", "ageHours", "cost"];

    public double? Hours { get; private set; }

    public double? Units { get; private set; }

    public double? HoursCounter { get; private set; }

    public double? UnitsCounter { get; private set; }

    public double? AgeHours { get; private set; }

    public double? Cost { get; private set; }

    public bool Renewed { get; private set; }

    public string? MachineType { get; private set; }

    public string? Tool { get; private set; }

    public string? ToolType { get; private set; }

    public string? Shipment { get; private set; }

    public string? Source { get; private set; }

    public string? Id { get; private set; }

    public DateTimeOffset? ExpectedUntil { get; private set; }

    public DateOnly? From { get; private set; }

    public double[]? Mean { get; private set; }

    public double[]? StdDev { get; private set; }

    /// <summary>The fields that had the wrong form. They read as if they were absent.</summary>
    public IReadOnlyList<InputProblem> Problems => _problems ?? (IReadOnlyList<InputProblem>)[];

    /// <summary>Null for a type that users cannot send.</summary>
    public static string[]? FieldsOf(string type) => Fields.GetValueOrDefault(type);

    public static EventData Of(FleetEvent e)
    {
        var (data, known) = (new EventData(), FieldsOf(e.Type ?? "") ?? []);
        try
        {
            using var document = JsonDocument.Parse(e.Data, new JsonDocumentOptions { MaxDepth = Node.MostDepth });
            foreach (var field in document.RootElement.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
            {
                data.Set(Array.Find(known, field.NameEquals) ?? Array.Find(known, name => Spelling.Fold(name) == Spelling.Fold(field.Name)), field.Value);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            data._problems = [new InputProblem("data", "is not a JSON object; write it like {\"units\": 310}")];
        }

        return data;
    }

    private void Set(string? name, JsonElement value) => _ = name switch
    {
        "hours" => Hours = Amount(name, value),
        "units" => Units = Amount(name, value),
        "hoursCounter" => HoursCounter = Amount(name, value, LargestCounter),
        "unitsCounter" => UnitsCounter = Amount(name, value, LargestCounter),
        "ageHours" => AgeHours = Amount(name, value),
        "cost" => Cost = Amount(name, value),
        "renewed" => Renewed = value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : Refuse<bool>(name, value, "true or false"),
        "machineType" => MachineType = Text(name, value),
        "tool" => Tool = Text(name, value),
        "toolType" => ToolType = Text(name, value),
        "shipment" => Shipment = Text(name, value),
        "source" => Source = Text(name, value),
        "id" => Id = Text(name, value),
        "expectedUntil" => ExpectedUntil = Rfc3339.Parse(value.ToString()) ?? Refuse<DateTimeOffset?>(name, value, Rfc3339.Wanted),
        "from" => From = Scalars.Date(value.ToString()) is { Year: >= 1900 and < 3000 } date ? date : Refuse<DateOnly?>(name, value, "a date like 2027-01-04"),
        "mean" => Mean = Series(name, value),
        "stdDev" => StdDev = Series(name, value),
        _ => (object?)null,
    };

    private double? Amount(string name, JsonElement value, double most = WithinAttribute.Largest) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var amount) && amount >= 0 && amount <= most
            ? amount
            : Refuse<double?>(name, value, $"a number from 0 to {most:0e0}");

    /// <summary>Systems often number their shipments and tools, so a number counts as its digits.</summary>
    private string? Text(string name, JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number && value.ToString() is { Length: > 0 } text ? text : Refuse<string?>(name, value, "some text");

    private double[]? Series(string name, JsonElement value)
    {
        double?[] amounts = value.ValueKind != JsonValueKind.Array ? [Amount(name, value)]
            : value.GetArrayLength() is > 0 and <= LongestSeries ? [.. value.EnumerateArray().Select((item, i) => Amount($"{name}[{i}]", item))]
            : [Refuse<double?>(name, value, $"a number, or a list of 1 to {LongestSeries:N0} numbers")];
        return amounts.Contains(null) ? null : Array.ConvertAll(amounts, amount => amount!.Value);
    }

    private T? Refuse<T>(string name, JsonElement value, string wanted)
    {
        (_problems ??= []).Add(new InputProblem($"data.{name}", $"is {Spelling.Clip(value.GetRawText())}; use {wanted}"));
        return default;
    }
}
