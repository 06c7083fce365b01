using System.ComponentModel;
using System.Reflection;
using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>One value of a scenario as a workbook offers it, with all that the key's declaration says of it.</summary>
/// <param name="Keys">From the row's own record down to the value, such as lease and minTerm.</param>
internal sealed partial record BookColumn(InputKey[] Keys)
{
    public const string Yes = "yes";
    public const string No = "no";

    // The first that fits a key's name gives its unit.
    private static readonly (string Pattern, string Unit)[] Units =
    [
        ("^unitsPerHour$", "units an hour"),
        ("HourCost$", "money an hour"),
        ("^(holding|shortfall)Cost$", "money a unit and period"),
        ("(?i)cost$|^fee$", "money"),
        ("^(regular|overtime|included)Hours$", "a period"),
        ("^(minTerm|leadTime|notice|horizon|lookAhead|replanEvery)$", "periods"),
        ("^(stock|reserve|inTransit|vehicleCapacity)$", "units"),
    ];

    /// <summary>As the scenario's own messages have it.</summary>
    public string Path { get; } = string.Join('.', Keys.Select(key => key.Name));

    public Type Type { get; } =
        Nullable.GetUnderlyingType(Keys[^1].Property.PropertyType) ?? Keys[^1].Property.PropertyType;

    public bool IsShare => Keys[^1].Limits is { Most: <= 1 };

    public bool IsHours => Keys[^1].Name.Contains("hours", StringComparison.OrdinalIgnoreCase);

    public bool HoldsNumbers => Type == typeof(Series) || Type == typeof(IReadOnlyList<double>);

    public bool HoldsTexts => Type == typeof(IReadOnlyList<string>);

    /// <summary>Such as "Lease: min term (periods)".</summary>
    public string Heading
    {
        get
        {
            var words = Capital().Replace(Path, " $0").Replace(".", ": ").ToLowerInvariant();
            var unit = IsShare ? "0 to 1" : Array.Find(Units, unit => Regex.IsMatch(Keys[^1].Name, unit.Pattern)).Unit;
            return $"{char.ToUpperInvariant(words[0])}{words[1..]}{(unit is null ? "" : $" ({unit})")}";
        }
    }

    /// <summary>A key that says nothing of itself takes its group's words.</summary>
    public string Note
    {
        get
        {
            var need = Keys switch
            {
                _ when Array.TrueForAll(Keys, key => key.Required) => "Needed.",
                [.., var group, { Required: true }] => $"Needed if any {group.Name} cell is filled.",
                _ => null,
            };
            var meaning = Keys.Select(key => key.Property.GetCustomAttribute<DescriptionAttribute>()?.Description)
                .LastOrDefault(text => text is not null);
            string?[] parts = [need, meaning, HoldsNumbers ? "For several periods, write 10|12|9." : null];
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
                    { IsInterface: true, GenericTypeArguments: [var item] } when IsRecord(item) => [],
                    var type when IsRecord(type) => AllOf(type, [.. above, key]),
                    _ => [new BookColumn([.. above, key])],
                }
            );

    private static bool IsRecord(Type type) => type.IsClass && type != typeof(string) && type != typeof(Series);

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
