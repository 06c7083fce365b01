using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Host.Connectors.Mapping;

/// <summary>One value of one of the plant's signals.</summary>
/// <param name="Value">Null if the signal has none, or one of bad quality.</param>
internal sealed record Metric(string Name, DateTimeOffset Time, JsonNode? Value);

/// <summary>Whose some metrics are, and the rule that says so.</summary>
internal sealed record Origin(FieldRule Rule, string Place, string Fleet, string Subject);

/// <summary>What the metrics of one subject say of one instant, by our names for the fields.</summary>
internal sealed record Moment(Origin Origin, DateTimeOffset Time, Dictionary<string, Metric> Values)
{
    /// <summary>Values that still hold, such as the product, for senders that report only what changes.</summary>
    public IReadOnlyDictionary<string, Metric>? Standing { get; init; }

    /// <summary>
    /// Whether its state word is no change, but the first that is known. That can only begin a failure.
    /// </summary>
    public bool IsFirstWord { get; init; }

    /// <summary>The type of event that its amounts make.</summary>
    private EventKind Usual =>
        Origin.Rule.Defaults.GetValueOrDefault(FieldRule.Type) is [var type, ..]
            ? Origin.Rule.KindsOf(type)[0]
            : EventKind.Named(EventTypes.MachineProduced)!;

    /// <summary>Each metric goes by the first rule that names it. The moments come in order of time.</summary>
    /// <param name="fallback">
    /// Gives the fleet or the subject where a rule takes it from the rest of the message.
    /// </param>
    public static List<Moment> AllOf(
        IReadOnlyList<FieldRule> rules,
        string place,
        IEnumerable<Metric> metrics,
        Func<string, string?>? fallback = null
    )
    {
        var moments = new List<Moment>();
        var open = new Dictionary<(string Fleet, string Subject, DateTimeOffset Time), Moment>();
        foreach (var metric in metrics.OrderBy(metric => metric.Time))
        {
            var rule = rules.FirstOrDefault(rule => rule.Wants(metric.Name));
            foreach (var (field, named) in rule?.FieldsOf(metric.Name) ?? [])
            {
                var origin = new Origin(
                    rule!,
                    place,
                    Need(rule!, FieldRule.Fleet),
                    rule!.SubjectNamed(named ?? Need(rule, FieldRule.Subject))
                );
                var key = (origin.Fleet, origin.Subject, metric.Time);
                if (
                    !open.TryGetValue(key, out var moment)
                    || moment.Values.ContainsKey(field)
                    || !ReferenceEquals(moment.Origin.Rule, rule)
                )
                {
                    moment = new Moment(origin, metric.Time, []);
                    open[key] = moment;
                    moments.Add(moment);
                }

                moment.Values[field] = metric;
            }
        }

        return moments;

        string Need(FieldRule rule, string name) =>
            fallback?.Invoke(name)
            ?? rule.Fixed(name, place)
            ?? throw new InvalidInputException(
                name,
                "is not in the message; send it, or give it in the rule's defaults"
            );
    }

    /// <summary>The event of its hours, units and readings. Null if it has none.</summary>
    public FleetEvent? Amounts(string source)
    {
        var kind = Usual;
        var hasAmount = Array.Exists(kind.Fields, field =>
            field.IsNumber && Values.GetValueOrDefault(field.Name)?.Value is not null
        );
        return hasAmount ? EventOf(kind, source, withAmounts: true) : null;
    }

    /// <summary>The events that its state word stands for.</summary>
    /// <exception cref="InvalidInputException">The word is not mapped.</exception>
    public FleetEvent[] States(string source)
    {
        var kinds = Values.GetValueOrDefault(FieldRule.Type)?.Value is { } word
            ? Origin.Rule.KindsOf(word.ToString())
            : [];
        return IsFirstWord && kinds is not [{ Name: EventTypes.MachineFailed }]
            ? []
            : Array.ConvertAll(kinds, kind => EventOf(kind, source, withAmounts: false));
    }

    private FleetEvent EventOf(EventKind kind, string source, bool withAmounts)
    {
        var data = new JsonObject();
        foreach (
            var field in kind.Fields.Where(field =>
                withAmounts || !field.IsNumber || !Origin.Rule.Fields.ContainsKey(field.Name)
            )
        )
        {
            if (ValueOf(field) is { } value)
            {
                data[field.Name] = Origin.Rule.InItsForm(value, field);
            }
        }

        // A total that is sent again may come with other readings beside it, and must still be the same event.
        var amounts = kind
            .Fields.Where(field => field.IsNumber && data.ContainsKey(field.Name))
            .ToLookup(field => field.Form);
        var identifying = amounts.Contains(FieldForm.Amount) ? amounts[FieldForm.Amount] : amounts[FieldForm.Counter];
        var content = string.Join(' ', identifying.Select(field => $"{field.Name}={data[field.Name]}"));
        var id = Digest.Of($"{Origin.Subject}\n{Time.UtcTicks}\n{content}");
        return new(source, $"{kind.Rank}{id}", kind.Name, Origin.Subject, Time, data.ToJsonString());
    }

    private JsonNode? ValueOf(EventField field)
    {
        var metric = Values.GetValueOrDefault(field.Name)
            ?? (field.IsNumber ? null : Standing?.GetValueOrDefault(field.Name));
        var value = metric?.Value ?? Origin.Rule.Fixed(field.Name, Origin.Place);

        // A PLC shows an empty text where it has none.
        return value?.GetValueKind() == JsonValueKind.String && value.ToString().Length == 0 ? null : value;
    }
}
