using System.Globalization;
using System.Xml;
using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>The agent cannot be reached, or has answered with something that is of no use.</summary>
internal sealed class AgentException(string message) : IOException(message);

/// <param name="Instance">Changes whenever the agent starts with an empty buffer.</param>
/// <param name="First">The oldest sequence that its buffer holds.</param>
/// <param name="Next">Where the next request is to begin.</param>
/// <param name="Model">Changes whenever its devices do.</param>
internal sealed record AgentHeader(
    string Instance,
    long First,
    long Last,
    long Next,
    int BufferSize,
    DateTimeOffset? CreatedAt,
    string? Model
);

/// <param name="IsDiscrete">Whether each of its values is an amount of its own, and no running total.</param>
internal sealed record DataItem(
    string Id,
    string? Name,
    string Category,
    string Type,
    string? SubType,
    bool IsDiscrete
);

internal sealed record Device(string Name, string Uuid, List<DataItem> Items);

/// <param name="Device">Its uuid.</param>
/// <param name="Element">For a condition, its state: Normal, Warning, Fault or Unavailable.</param>
internal sealed record Observation(
    string Device,
    string Item,
    string Element,
    long Sequence,
    string? Timestamp,
    string Value
)
{
    public string? NativeCode { get; init; }

    /// <summary>Tells apart the conditions that one data item has at a time.</summary>
    public string? ConditionId { get; init; }

    /// <summary>Whether the device says that it has set this count back.</summary>
    public bool IsReset { get; init; }

    public bool IsUnavailable() => Element == "Unavailable" || Value == "UNAVAILABLE";
}

/// <summary>
/// What the twin reads of an agent's answer. Elements are known by their local names, which every version from 1.1 on
/// shares, so namespaces are not looked at.
/// </summary>
internal sealed class AgentDocument
{
    private const int DepthOfDevices = 2;

    private static readonly XmlReaderSettings Reading = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreComments = true,
        IgnoreWhitespace = true,
    };

    private string? _device;

    public AgentHeader Header { get; private set; } = null!;

    public List<Device> Devices { get; } = [];

    /// <summary>In order of sequence, which is not the order in which an agent writes them.</summary>
    public List<Observation> Observations { get; } = [];

    /// <summary>Set if the agent refused the request.</summary>
    public string? Error { get; private set; }

    /// <exception cref="AgentException">It is no MTConnect document.</exception>
    public static AgentDocument Read(Stream xml)
    {
        var document = new AgentDocument();
        try
        {
            using var reader = XmlReader.Create(xml, Reading);
            document.ReadAll(reader);
        }
        catch (Exception error) when (error is XmlException or FormatException or OverflowException)
        {
            throw new AgentException(
                $"its answer is not MTConnect's XML ({error.Message.TrimEnd('.')}); check the url"
            );
        }

        document.Observations.Sort((one, other) => one.Sequence.CompareTo(other.Sequence));
        return document;
    }

    /// <summary>The standard has all times in UTC, and some agents leave out the Z.</summary>
    public static DateTimeOffset? TimeOf(string? text) =>
        text is null ? null : Rfc3339.Parse(text) ?? Rfc3339.Parse($"{text}Z");

    private static long Number(XmlReader element, string attribute) =>
        long.Parse(element[attribute] ?? "0", CultureInfo.InvariantCulture);

    private static string Need(XmlReader element, string attribute) =>
        element[attribute] ?? throw new FormatException($"{element.LocalName} has no {attribute}");

    /// <summary>Leaves the reader within the element.</summary>
    private static string TextIn(XmlReader element) =>
        !element.IsEmptyElement && element.Read() && element.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
            ? element.Value.Trim()
            : "";

    private static AgentHeader HeaderOf(XmlReader header) =>
        new(
            Need(header, "instanceId"),
            Number(header, "firstSequence"),
            Number(header, "lastSequence"),
            Number(header, "nextSequence"),
            (int)Math.Clamp(Number(header, "bufferSize"), 0, int.MaxValue),
            TimeOf(header["creationTime"]),
            header["deviceModelChangeTime"]
        );

    private static DataItem ItemOf(XmlReader item) =>
        new(
            Need(item, "id"),
            item["name"],
            Need(item, "category"),
            Need(item, "type"),
            item["subType"],
            IsDiscrete: item["discrete"] is "true" or "1" || item["representation"] == "DISCRETE"
        );

    private void ReadAll(XmlReader reader)
    {
        reader.MoveToContent();
        var root = reader.LocalName;
        if (root is not ("MTConnectDevices" or "MTConnectStreams" or "MTConnectError"))
        {
            throw new FormatException($"it begins with {Spelling.Clip(root)}");
        }

        Error = root == "MTConnectError" ? "" : null;
        while (reader.Read())
        {
            if (Error is not null)
            {
                var words = reader.NodeType == XmlNodeType.Text ? reader.Value : reader["errorCode"];
                Error = Spelling.Clip($"{Error} {words}".Trim());
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                ReadElement(reader);
            }
        }

        if (Header is null && Error is null)
        {
            throw new FormatException("it has no Header");
        }
    }

    private void ReadElement(XmlReader element)
    {
        switch (element.LocalName)
        {
            case "Header":
                Header = HeaderOf(element);
                break;
            case "Agent" when element.Depth == DepthOfDevices:
                // The agent describes itself as a device, and is no machine.
                _device = null;
                break;
            case "Device" when element.Depth == DepthOfDevices:
                _device = Need(element, "uuid");
                Devices.Add(new(Need(element, "name"), _device, []));
                break;
            case "DataItem" when _device is not null && Devices.Count > 0:
                Devices[^1].Items.Add(ItemOf(element));
                break;
            case "DeviceStream":
                _device = Need(element, "uuid");
                break;
            default:
                if (_device is not null && element["dataItemId"] is { } item && element["sequence"] is not null)
                {
                    Observations.Add(ObservationOf(element, _device, item));
                }

                break;
        }
    }

    private static Observation ObservationOf(XmlReader element, string device, string item)
    {
        var attributes = new Observation(
            device,
            item,
            element.LocalName,
            Number(element, "sequence"),
            element["timestamp"],
            Value: ""
        )
        {
            NativeCode = element["nativeCode"] is { Length: > 0 } code ? code : null,
            ConditionId = element["conditionId"] is { Length: > 0 } id ? id : null,
            IsReset = element["resetTriggered"] is not null,
        };
        return attributes with { Value = TextIn(element) };
    }
}
