using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>Turns a plant's own topics and plain JSON into events.</summary>
internal sealed record TopicMapping
{
    public required IReadOnlyList<TopicRule> Rules { get; init; }

    public IEnumerable<InputProblem> Check() =>
        Rules.SelectMany(
            (rule, i) => rule.Check().Select(problem => problem with { Field = $"rules[{i}].{problem.Field}" })
        );
}

internal sealed record TopicRule
{
    private static readonly string[] Attributes = ["fleet", "subject", "type", "time", "id"];
    private static readonly string[] Names =
    [
        .. Attributes,
        .. EventKind.Sent.SelectMany(kind => kind.Fields).Select(field => field.Name).Distinct(),
    ];

    /// <summary>
    /// A topic filter, in which a level such as <c>{subject}</c> matches like <c>+</c> and gives that field.
    /// </summary>
    public required string Topic { get; init; }

    /// <summary>
    /// For each of our fields, its path in the payload, such as <c>counters.hours</c>. Our own names need none.
    /// </summary>
    public Dictionary<string, string[]> Fields { get; init; } = [];

    /// <summary>
    /// For each state word, the types of event that a change to it stands for. None ignores the message.
    /// </summary>
    public Dictionary<string, string[]> Types { get; init; } = [];

    public Dictionary<string, string[]> Defaults { get; init; } = [];

    /// <summary>What the broker is asked for.</summary>
    public string Filter => string.Join('/', Levels.Select(level => CapturedBy(level) is null ? level : "+"));

    private string[] Levels => Topic.Split('/');

    /// <summary>The level of the topic that gives a field, or −1.</summary>
    public int LevelOf(string field) => Array.FindIndex(Levels, level => CapturedBy(level) == field);

    public IEnumerable<InputProblem> Check()
    {
        (string Key, string Name)[] given =
        [
            .. Fields.Keys.Select(name => ("fields", name)),
            .. Defaults.Keys.Select(name => ("defaults", name)),
            .. Levels.Select(CapturedBy).OfType<string>().Select(name => ("topic", name)),
        ];
        foreach (var (key, name) in given.Where(entry => !Names.Contains(entry.Name)))
        {
            yield return new(key, Spelling.IsNot("a field", name, Names));
        }

        if (!Array.Exists(given, entry => entry.Name == "fleet"))
        {
            yield return new(
                "defaults",
                "does not say which fleet the messages belong to; add defaults: {fleet: NAME}, or {fleet} in the topic"
            );
        }

        if (!IsFilter(Filter))
        {
            yield return new("topic", "is not a topic filter; give +, {field} or a last # a whole level each");
        }

        // This refuses a word that stands for no known type.
        _ = new TypeWords(Types);
    }

    private static string? CapturedBy(string level) => level is ['{', .. var field, '}'] ? field : null;

    private static bool IsFilter(string filter)
    {
        var levels = filter.Split('/');
        var beforeLastWildcard = levels is [.. var others, "#"] ? others : levels;
        return filter.Length > 0
            && Array.TrueForAll(beforeLastWildcard, level => level == "+" || !level.AsSpan().ContainsAny("+#{}"));
    }
}
