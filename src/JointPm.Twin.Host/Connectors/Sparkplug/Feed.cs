using JointPm.Twin.Host.Connectors.Mapping;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>What is stored of a feed, so that the next session knows what it has missed.</summary>
/// <param name="Word">Its last state word.</param>
/// <param name="CanLose">Whether it is alive, and reports what no later message makes up for.</param>
/// <param name="MissedFrom">Set from when the twin stopped listening until the node's next birth.</param>
internal sealed record FeedMemory(
    string Place,
    string Fleet,
    string Subject,
    string? Word,
    bool CanLose,
    DateTimeOffset? MissedFrom
);

/// <summary>
/// One subject's metrics from one node or device. A node reports only what changes, so this keeps what stands.
/// </summary>
internal sealed class Feed(FeedMemory memory)
{
    private static readonly string[] Counters = ["hoursCounter", "unitsCounter"];
    private static readonly string[] Totals = ["hours", "units"];

    private readonly Dictionary<string, (Origin Origin, Metric Metric)> _standing = [];

    public FeedMemory Memory { get; set; } = memory;

    /// <summary>The time of its last loss, if the node's stored values may yet fill that.</summary>
    public (DateTimeOffset From, DateTimeOffset Until)? Refillable { get; set; }

    /// <summary>What is news in a live moment.</summary>
    public Moment Hear(Moment moment, bool isBirth)
    {
        var word = moment.Values.GetValueOrDefault(FieldRule.Type)?.Value?.ToString();
        var lastWord = Memory.Word;
        var canLose = Memory.CanLose || moment.Origin.Rule is DeviceRule { HasPassingValues: true };
        Memory = Memory with { Word = word ?? lastWord, CanLose = canLose };
        foreach (var (field, metric) in moment.Values)
        {
            _standing[field] = (moment.Origin, metric);
        }

        // A birth repeats the last total, which has been counted already.
        var news = moment.Values.Where(value =>
            value.Key == FieldRule.Type ? word != lastWord : !(isBirth && Totals.Contains(value.Key))
        );
        return moment with
        {
            Values = news.ToDictionary(),
            Standing = Standing(),
            IsFirstWord = isBirth && lastWord is null,
        };
    }

    /// <summary>
    /// The counters that have stood since some time, read again at a later one. Without that, a machine that stands
    /// still could not be told from one that has fallen silent.
    /// </summary>
    public IEnumerable<Moment> Repeats(DateTimeOffset unchangedSince, DateTimeOffset time)
    {
        var due = _standing
            .Where(entry =>
                Counters.Contains(entry.Key)
                && entry.Value.Metric.Value is not null
                && entry.Value.Metric.Time <= unchangedSince
            )
            .ToList();
        return due.GroupBy(entry => entry.Value.Origin)
            .Select(alike => new Moment(
                alike.Key,
                time,
                alike.ToDictionary(entry => entry.Key, entry => entry.Value.Metric with { Time = time })
            ))
            .Select(moment => Hear(moment, isBirth: false))
            .ToList();
    }

    /// <summary>Its values are stale from here on, and its machine is silent.</summary>
    public void Die()
    {
        _standing.Clear();
        Memory = Memory with { CanLose = false };
    }

    private Dictionary<string, Metric> Standing() =>
        _standing.ToDictionary(entry => entry.Key, entry => entry.Value.Metric);
}
