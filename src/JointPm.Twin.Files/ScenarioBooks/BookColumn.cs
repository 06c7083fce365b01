using JointPm.Models.Inputs;
using JointPm.Planning.Changes;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Vocabulary;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>
/// One value of a scenario as workbooks and forms offer it, with all that the key's declaration says of it.
/// </summary>
/// <param name="Keys">From the row's own record down to the value, such as lease and minTerm.</param>
internal sealed record BookColumn(InputKey[] Keys)
{
    public const string Yes = "yes";
    public const string No = "no";

    /// <summary>As the scenario's own messages have it.</summary>
    public string Path { get; } = string.Join('.', Keys.Select(key => key.Name));

    public Type Type { get; } =
        Nullable.GetUnderlyingType(Keys[^1].Property.PropertyType) ?? Keys[^1].Property.PropertyType;

    public bool IsShare => Keys[^1].Limits is { Most: <= 1 };

    public bool IsHours => Keys[^1].Name.Contains("hours", StringComparison.OrdinalIgnoreCase);

    public bool HoldsNumbers => Type == typeof(Series) || Type == typeof(IReadOnlyList<double>);

    public bool HoldsTexts => Type == typeof(IReadOnlyList<string>);

    public Term Term => Term.Of(Keys[^1]);

    /// <summary>Such as "Lease: shortest lease (periods)".</summary>
    public string Heading => Term.Unit is { } unit ? $"{Term.LabelOf(Keys)} ({unit})" : Term.LabelOf(Keys);

    /// <summary>Whether every row needs it.</summary>
    public bool IsNeeded => Array.TrueForAll(Keys, key => key.Required);

    public string Note
    {
        get
        {
            var need = Keys switch
            {
                _ when IsNeeded => "Needed.",
                [.., var group, { Required: true }] => $"Needed with the rest of \"{Term.Of(group).Label}\".",
                _ => Term.Default is { } usual ? $"Default: {usual}." : null,
            };
            string?[] parts = [Term.Meaning, HoldsNumbers ? "For several periods, write 10|12|9." : null, need];
            return string.Join(' ', parts.OfType<string>());
        }
    }

    /// <summary>Empty unless it is one of a few words.</summary>
    public string[] Choices =>
        Type switch
        {
            { IsEnum: true } => [.. JsonFormat.NamesOf(Type)],
            _ when Type == typeof(bool) => [Yes, No],
            _ => [],
        };

    /// <summary>
    /// A record's values at any depth, but for its lists of records and its demand, which have sheets.
    /// </summary>
    public static IEnumerable<BookColumn> AllOf(Type record, params InputKey[] above) =>
        InputShape
            .KeysOf(record)
            .SelectMany(key =>
                key.Property.PropertyType switch
                {
                    var type when type == typeof(DemandForecast) => [],
                    { IsInterface: true, GenericTypeArguments: [var item] } when TermsTree.IsRecord(item) => [],
                    var type when TermsTree.IsRecord(type) => AllOf(type, [.. above, key]),
                    _ => [new BookColumn([.. above, key])],
                }
            );
}
