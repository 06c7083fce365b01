using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Connectors.Mapping;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>The metrics of one message.</summary>
/// <param name="Historical">Those that the node had stored, and that say nothing of the present.</param>
/// <param name="HasUnknown">Whether some had an alias that no birth has declared.</param>
internal sealed record ReadMetrics(List<Metric> Live, List<Metric> Historical, bool HasUnknown);

/// <summary>What the birth of one node or device has declared, by which its later messages are read.</summary>
internal sealed class Declarations(Func<string, bool> isWanted)
{
    private const uint Int8 = 1;
    private const uint Int16 = 2;
    private const uint Int32 = 3;
    private const uint Int64 = 4;
    private const uint GoodQuality = 192;

    private readonly Dictionary<ulong, string> _names = [];
    private readonly Dictionary<string, uint> _types = [];

    /// <summary>The wanted metrics, with a template's members as INSTANCE/MEMBER.</summary>
    /// <exception cref="InvalidInputException">One of them has no time.</exception>
    public ReadMetrics Read(NodeMessage message)
    {
        var live = new List<Metric>();
        var historical = new List<Metric>();
        var hasUnknown = false;
        ReadAll(message.Payload.Metrics, prefix: "", message.SentAt, isHistorical: false);
        return new(live, historical, hasUnknown);

        void ReadAll(IEnumerable<WireMetric> metrics, string prefix, DateTimeOffset? usualTime, bool isHistorical)
        {
            foreach (var metric in metrics.Where(metric => metric.Template is not { IsDefinition: true }))
            {
                var name = NameOf(metric, prefix, declares: message.Topic.Verb == Verb.Birth);
                var time = metric.MeasuredAt > 0 ? NodeMessage.TimeOf(metric.MeasuredAt) : usualTime;
                hasUnknown |= name is null;
                if (name is not null && metric.Template is { } instance)
                {
                    ReadAll(instance.Members, $"{name}/", time, isHistorical || metric.IsHistorical);
                }
                else if (name is not null && isWanted(name))
                {
                    var list = isHistorical || metric.IsHistorical ? historical : live;
                    list.Add(new(name, time ?? throw Timeless(name), ValueOf(metric, name)));
                }
            }
        }
    }

    private static InvalidInputException Timeless(string name) =>
        new(Spelling.Clip(name), "has no timestamp that could be true; have the node send milliseconds of Unix time");

    private static bool IsGood(WireMetric metric)
    {
        var properties = metric.Properties?.Keys.Zip(metric.Properties.Values) ?? [];
        return !properties.Any(property => property is ("Quality", { HasNarrow: true, Narrow: not GoodQuality }));
    }

    /// <summary>Null if it has only an alias, and that is not known.</summary>
    private string? NameOf(WireMetric metric, string prefix, bool declares)
    {
        if (metric.Name.Length == 0)
        {
            return _names.GetValueOrDefault(metric.Alias);
        }

        var name = prefix + metric.Name;
        if (declares)
        {
            _types[name] = metric.DataType;
        }

        if (declares && metric.HasAlias)
        {
            _names[metric.Alias] = name;
        }

        return name;
    }

    /// <summary>Only a birth has to say whether a whole number has a sign.</summary>
    private JsonNode? ValueOf(WireMetric metric, string name) =>
        (metric.ValueCase, metric.DataType > 0 ? metric.DataType : _types.GetValueOrDefault(name)) switch
        {
            _ when metric.IsNull || !IsGood(metric) => null,
            (WireMetric.ValueOneofCase.Narrow, Int8) => (long)(sbyte)metric.Narrow,
            (WireMetric.ValueOneofCase.Narrow, Int16) => (long)(short)metric.Narrow,
            (WireMetric.ValueOneofCase.Narrow, Int32) => (long)(int)metric.Narrow,
            (WireMetric.ValueOneofCase.Narrow, _) => metric.Narrow,
            (WireMetric.ValueOneofCase.Wide, Int64) => (long)metric.Wide,
            (WireMetric.ValueOneofCase.Wide, _) => metric.Wide,
            (WireMetric.ValueOneofCase.Single, _) when float.IsFinite(metric.Single) => metric.Single,
            (WireMetric.ValueOneofCase.Real, _) when double.IsFinite(metric.Real) => metric.Real,
            (WireMetric.ValueOneofCase.Flag, _) => metric.Flag,
            (WireMetric.ValueOneofCase.Text, _) => metric.Text,
            _ => null,
        };
}
