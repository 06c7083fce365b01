using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Host.Connectors.Mapping;

internal enum TimeUnit
{
    Hours,
    Minutes,
    Seconds,
    Milliseconds,
}

/// <summary>How a plant's own names and words become events, whichever protocol brings them.</summary>
/// <remarks>A place is where a message comes from: a topic, or a group, node and device, with / between them.</remarks>
internal abstract record FieldRule
{
    public const string Fleet = "fleet";
    public const string Subject = "subject";
    public const string Type = "type";

    private const string SubjectInName = $"{{{Subject}}}";

    private static readonly string[] Names =
    [
        Fleet,
        Subject,
        Type,
        "time",
        "id",
        .. EventKind.Sent.SelectMany(kind => kind.Fields).Select(field => field.Name).Distinct(),
    ];

    /// <summary>For each of our fields, the metric or the path in the payload that gives it.</summary>
    public Dictionary<string, string[]> Fields { get; init; } = [];

    /// <summary>
    /// For each state word, the types of event that a change to it stands for. None ignores the message.
    /// </summary>
    public Dictionary<string, string[]> Types { get; init; } = [];

    /// <summary>The type that any other word stands for, such as any alarm's number.</summary>
    public string? Otherwise { get; init; }

    public Dictionary<string, string[]> Defaults { get; init; } = [];

    /// <summary>For each of the plant's names that is not the twin's, the id of that machine or warehouse.</summary>
    public Dictionary<string, string[]> Subjects { get; init; } = [];

    /// <summary>What its hours and hour meters count in.</summary>
    public TimeUnit HoursIn { get; init; }

    /// <summary>The pattern as a topic filter, with + for each level that gives a field.</summary>
    public string Filter => field ??= string.Join('/', Levels.Select(level => CapturedBy(level) is null ? level : "+"));

    /// <summary>The places that it is for, in which a level such as <c>{subject}</c> gives that field.</summary>
    protected abstract string Pattern { get; }

    protected string[] Levels => field ??= Pattern.Split('/');

    private TypeWords Words => field ??= new(Types);

    /// <summary>Null if no level of the pattern gives it.</summary>
    public string? FromPlace(string name, string place) =>
        Array.FindIndex(Levels, level => CapturedBy(level) == name) is >= 0 and var i ? place.Split('/')[i] : null;

    /// <summary>What a field is for every message from a place. Null if that is not settled.</summary>
    public string? Fixed(string name, string place) =>
        FromPlace(name, place) ?? Defaults.GetValueOrDefault(name)?.FirstOrDefault();

    public string SubjectNamed(string name) => Subjects.GetValueOrDefault(name)?.FirstOrDefault() ?? name;

    public bool Wants(string metric) => FieldsOf(metric).Any();

    /// <summary>The fields that a metric gives, each with its subject if the metric's name holds that.</summary>
    public IEnumerable<(string Field, string? Subject)> FieldsOf(string metric)
    {
        foreach (var (name, patterns) in Fields)
        {
            if (patterns.Contains(metric))
            {
                yield return (name, null);
            }
            else if (
                patterns.Select(pattern => SubjectIn(metric, pattern)).FirstOrDefault(found => found is not null) is
                { } subject
            )
            {
                yield return (name, subject);
            }
        }
    }

    /// <summary>Whether a word is one of the plant's states, and not the name of a type.</summary>
    public bool IsState(string word) => Words.IsUsers(word) || Words.Find(word) is null;

    /// <exception cref="InvalidInputException">It is not mapped.</exception>
    public EventKind[] KindsOf(string word) =>
        Words.Find(word)
        ?? (Otherwise is null ? null : Words.Find(Otherwise))
        ?? throw new InvalidInputException(Type, $"'{Spelling.Clip(word)}' is not mapped; add it to the rule's types");

    /// <summary>Gateways often send their numbers and flags as text.</summary>
    public JsonNode InItsForm(JsonNode value, EventField field)
    {
        var isText = value.GetValueKind() == JsonValueKind.String;
        var isScaled = HoursIn != TimeUnit.Hours && field.Name is "hours" or "hoursCounter";
        JsonNode? converted = field switch
        {
            _ when isScaled => Scalars.PlainNumber(value.ToString()) / UnitsPerHour(),
            { IsNumber: true } when isText => Scalars.PlainNumber(value.ToString()),
            { Form: FieldForm.Flag } when isText => Flags.Parse(value.ToString()),
            _ => null,
        };
        return converted ?? value.DeepClone();
    }

    /// <param name="patternKey">What its file calls the pattern.</param>
    protected IEnumerable<InputProblem> Check(string patternKey)
    {
        (string Key, string Name)[] given =
        [
            .. Fields.Keys.Select(name => ("fields", name)),
            .. Defaults.Keys.Select(name => ("defaults", name)),
            .. Levels.Select(CapturedBy).OfType<string>().Select(name => (patternKey, name)),
        ];
        foreach (var (key, name) in given.Where(entry => !Names.Contains(entry.Name)))
        {
            yield return new(key, Spelling.IsNot("a field", name, Names));
        }

        if (!Array.Exists(given, entry => entry.Name == Fleet))
        {
            yield return new(
                "defaults",
                "does not say which fleet the messages belong to; "
                    + $"add defaults: {{fleet: NAME}}, or {{fleet}} in the {patternKey}"
            );
        }

        if (!IsFilter(Filter))
        {
            yield return new(patternKey, "is not a topic filter; give +, {field} or a last # a whole level each");
        }

        // Making the words refuses one that stands for no known type.
        if (Words.Find(Otherwise ?? EventTypes.MachineFailed) is null)
        {
            yield return new("otherwise", Spelling.IsNot("a type of event", Otherwise!, TypeWords.ShortNames));
        }
    }

    /// <summary>What a rule needs whose fields are metrics.</summary>
    protected IEnumerable<InputProblem> CheckMetrics()
    {
        bool IsFixed(string name) => Defaults.ContainsKey(name) || Levels.Contains($"{{{name}}}");

        var metrics = Fields
            .Where(entry => entry.Key is not (Fleet or Subject or "time"))
            .SelectMany(entry => entry.Value)
            .ToList();
        if (metrics.Count == 0)
        {
            yield return new("fields", "names no metric; add some, like {hoursCounter: RunHours}");
        }

        if (
            !IsFixed(Subject)
            && !Fields.ContainsKey(Subject)
            && !metrics.TrueForAll(name => name.Contains(SubjectInName))
        )
        {
            yield return new(
                "defaults",
                "does not say whose the metrics are; "
                    + $"add defaults: {{subject: ID}}, or {SubjectInName} as a level or in their names"
            );
        }

        if (Defaults.GetValueOrDefault(Type) is [var type, ..] && Words.Find(type) is not [_])
        {
            yield return new("defaults.type", Spelling.IsNot("a type of event", type, TypeWords.ShortNames));
        }
    }

    private static string? CapturedBy(string level) => level is ['{', .. var name, '}'] ? name : null;

    private static string? SubjectIn(string metric, string pattern)
    {
        if (
            pattern.Split(SubjectInName) is not [var before, var after]
            || metric.Length <= before.Length + after.Length
        )
        {
            return null;
        }

        var fits =
            metric.StartsWith(before, StringComparison.Ordinal) && metric.EndsWith(after, StringComparison.Ordinal);
        return fits ? metric[before.Length..^after.Length] : null;
    }

    private static bool IsFilter(string filter)
    {
        var levels = filter.Split('/');
        var beforeLastWildcard = levels is [.. var others, "#"] ? others : levels;
        return filter.Length > 0
            && Array.TrueForAll(beforeLastWildcard, level => level == "+" || !level.AsSpan().ContainsAny("+#{}"));
    }

    private double UnitsPerHour() =>
        HoursIn switch
        {
            TimeUnit.Minutes => TimeSpan.MinutesPerHour,
            TimeUnit.Seconds => TimeSpan.SecondsPerHour,
            _ => TimeSpan.MillisecondsPerHour,
        };
}
