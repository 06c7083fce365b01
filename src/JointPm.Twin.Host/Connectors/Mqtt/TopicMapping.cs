using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Host.Connectors.Mapping;
using MQTTnet;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>Turns a plant's own topics and plain JSON into events.</summary>
internal sealed record TopicMapping
{
    public required IReadOnlyList<TopicRule> Rules { get; init; }

    public IEnumerable<InputProblem> Check() => Rules.SelectMany((rule, i) => rule.Check().Within($"rules[{i}]"));
}

internal sealed record TopicRule : FieldRule
{
    private const string Shared = "$share";

    /// <summary>
    /// A topic filter, in which a level such as <c>{subject}</c> matches like <c>+</c> and gives that field. It may
    /// begin with <c>$share/GROUP/</c>.
    /// </summary>
    public required string Topic { get; init; }

    /// <summary>Of times that give no offset. The fleet's by default.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Set if the payload holds a list of metrics. The rule's fields then name those.</summary>
    public MetricList? Metrics { get; init; }

    protected override string Pattern => Topic.Split('/', 3) is [Shared, _, var rest] ? rest : Topic;

    /// <summary>What the broker is asked for.</summary>
    /// <param name="group">Of a shared subscription, unless the rule names its own.</param>
    public string Subscription(string? group) =>
        Subscription(Topic.Split('/') is [Shared, var own, _, ..] ? own : group, Filter);

    public static string Subscription(string? group, string filter) =>
        group is null ? filter : $"{Shared}/{group}/{filter}";

    public bool Matches(string topic) =>
        MqttTopicFilterComparer.Compare(topic, Filter) == MqttTopicFilterCompareResult.IsMatch;

    public IEnumerable<InputProblem> Check()
    {
        InputProblem[] ofZone =
            TimeZone is not null && ZoneNames.Named(TimeZone) is null
                ? [new("timeZone", $"'{Spelling.Clip(TimeZone)}' is not a time zone; write it like Europe/Berlin")]
                : [];
        return [.. Check("topic"), .. ofZone, .. Metrics is null ? [] : CheckMetrics()];
    }
}

/// <summary>Where a payload has its metrics, and the path of each part within one of them.</summary>
internal sealed record MetricList
{
    /// <summary>Left out if the payload itself is the list.</summary>
    public string? List { get; init; }

    public string Name { get; init; } = "name";

    public string Value { get; init; } = "value";

    /// <summary>A metric without it has the message's time.</summary>
    public string Time { get; init; } = "timestamp";

    /// <summary>Its quality. Only true, good and OPC's 192 are believed.</summary>
    public string? Quality { get; init; }
}
