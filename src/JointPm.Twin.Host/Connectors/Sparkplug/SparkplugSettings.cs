using JointPm.Models.Inputs;
using JointPm.Twin.Host.Connectors.Mapping;
using JointPm.Twin.Host.Connectors.Mqtt;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>The configuration section <c>Twin:Sparkplug</c>, checked when the twin starts.</summary>
internal sealed class SparkplugSettings
{
    private const string Section = "Twin:Sparkplug";
    private const string OlderVersion = "2.2";

    public SparkplugSettings(IConfiguration configuration, MqttSettings broker, ILogger<SparkplugSettings> logger)
    {
        var section = configuration.GetSection(Section);
        Rules = ConfigurationFile.Read<SparkplugMapping>(section["Mapping"], mapping => mapping.Check(), logger)?.Rules
            ?? [];
        HostId = section["HostId"] ?? "jointpm";
        IsOlderVersion = section["Version"] == OlderVersion;
        ReorderTimeout = section.GetValue("ReorderTimeout", TimeSpan.FromSeconds(2));
        RepeatEvery = section.GetValue("RepeatEvery", TimeSpan.FromHours(1));

        (bool IsWrong, string Key, string Cause)[] checks =
        [
            (Rules.Count > 0 && !broker.IsConfigured, "--sparkplug", "needs a broker; add --mqtt mqtt://HOST"),
            (
                HostId.Length == 0 || HostId.AsSpan().ContainsAny("/+#"),
                $"{Section}:HostId",
                "is not a host's id; give a name without /, + or #"
            ),
            (
                section["Version"] is not (null or "3" or "3.0" or OlderVersion),
                $"{Section}:Version",
                "is not known; use 3.0 or 2.2"
            ),
            (
                ReorderTimeout < TimeSpan.Zero || ReorderTimeout > TimeSpan.FromMinutes(1),
                $"{Section}:ReorderTimeout",
                "is out of range; use from 00:00:00 to a minute"
            ),
            (RepeatEvery < TimeSpan.FromSeconds(1), $"{Section}:RepeatEvery", "is too short; use 00:00:01 or more"),
        ];
        InvalidInputException.ThrowIfAny(
            checks.Where(check => check.IsWrong).Select(check => new InputProblem(check.Key, check.Cause))
        );
    }

    /// <summary>Empty if Sparkplug is not configured.</summary>
    public IReadOnlyList<DeviceRule> Rules { get; }

    /// <summary>What edge nodes know the twin by, if it is their primary host.</summary>
    public string HostId { get; }

    /// <summary>Whether the STATE message is as Sparkplug 2.2 has it.</summary>
    public bool IsOlderVersion { get; }

    /// <summary>How long a message that has overtaken another waits for it.</summary>
    public TimeSpan ReorderTimeout { get; }

    /// <summary>How often a living node's unchanged counters are recorded again.</summary>
    public TimeSpan RepeatEvery { get; }

    public DeviceRule[] RulesFor(string place) => [.. Rules.Where(rule => rule.Matches(place))];
}

/// <summary>Ties edge nodes' metrics to machines and fields.</summary>
internal sealed record SparkplugMapping
{
    public required IReadOnlyList<DeviceRule> Rules { get; init; }

    public IEnumerable<InputProblem> Check() =>
        Rules.Count == 0
            ? [new("rules", "is empty; add a rule")]
            : Rules.SelectMany((rule, i) => rule.Check().Within($"rules[{i}]"));
}

internal sealed record DeviceRule : FieldRule
{
    /// <summary>
    /// GROUP/NODE/DEVICE, or GROUP/NODE for a node's own metrics. A level may be + or <c>{subject}</c>.
    /// </summary>
    public required string Device { get; init; }

    /// <summary>The group, or + for all.</summary>
    public string Group => Filter.Split('/')[0];

    /// <summary>The group and the node, either of which may be +.</summary>
    public string Node => string.Join('/', Filter.Split('/')[..2]);

    /// <summary>Whether it maps what no later message makes up for, as one does for a counter.</summary>
    public bool HasPassingValues => Fields.Keys.Any(name => name is Type or "hours" or "units");

    protected override string Pattern => Device;

    public bool Matches(string place) => Fits(place, Filter);

    public bool IsForNode(string node) => Fits(node, Node);

    public IEnumerable<InputProblem> Check()
    {
        if (Levels.Length is not (2 or 3) || Levels.Contains("#"))
        {
            return
            [
                new(
                    "device",
                    "is not a Sparkplug device; write GROUP/NODE/DEVICE, or GROUP/NODE for a node's own metrics"
                ),
            ];
        }

        var misplaced = Fields.Keys.Where(name => name is Fleet or Subject or "time" or "id");
        return
        [
            .. Check("device"),
            .. CheckMetrics(),
            .. misplaced.Select(name => new InputProblem("fields", $"cannot take the {name} from a metric; remove it")),
        ];
    }

    private static bool Fits(string place, string filter)
    {
        var levels = place.Split('/');
        var wanted = filter.Split('/');
        return levels.Length == wanted.Length
            && levels.Zip(wanted).All(pair => pair.Second == "+" || pair.First == pair.Second);
    }
}
