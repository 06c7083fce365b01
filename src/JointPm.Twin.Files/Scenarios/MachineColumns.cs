using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>The columns that a table of machines may have. Each is named after the scenario's key.</summary>
internal static class MachineColumns
{
    public const string Age = "ageHours";
    public const string Fee = "fee";
    public const string FeePer = "feePer";

    private static readonly Per[] OverTime = [Per.Day, Per.Week, Per.Month, Per.Year];

    public static Field[] Own { get; } =
    [
        new(
            "id",
            Measure.Text,
            "machine id|machine no|machine number|asset id|asset no|equipment id|machine|asset|equipment|name"
        ),
        new("type", Measure.Text, "machine type", "asset type", "equipment type", "model", "kind"),
        new("status", Measure.Text, "ownership", "owned or leased", "owned/leased"),
        new(
            Age,
            Measure.Duration,
            "age|hours since service|hours since last service|hours since pm|since service|since last service"
        ),
        new("committedPeriods", Measure.Periods, "committed", "commitment", "term left", "remaining term"),
        new("downPeriods", Measure.Periods, "down"),
        new("serviceBy", Measure.Number),
    ];

    /// <summary>The columns that stand for the keys inside another, by that key.</summary>
    public static (string Key, Field[] Fields)[] Groups { get; } =
    [
        (
            "failure",
            [
                new("shape", Measure.Number, "beta", "weibull shape", "failure shape"),
                new(
                    "scaleHours",
                    Measure.Duration,
                    "scale",
                    "eta",
                    "weibull scale",
                    "characteristic life",
                    "failure scale hours"
                ),
                new("repairCost", Measure.Money, "failure repair cost"),
                new("repairHours", Measure.Duration, "repair time", "mttr", "failure repair hours"),
            ]
        ),
        (
            "lease",
            [
                new(Fee, Measure.Money, "rent", "lease fee", "rental fee", "lease rate") { Rates = OverTime },
                new(FeePer, Measure.Text, "lease fee per"),
                new("installCost", Measure.Money, "installation cost", "installation"),
                new("returnCost", Measure.Money),
                new("minTerm", Measure.Periods, "minimum term", "minimum lease"),
                new("leadTime", Measure.Periods),
                new("notice", Measure.Periods, "notice period"),
                new("includedHours", Measure.Duration, "hours included", "included") { Rates = OverTime },
                new("excessHourCost", Measure.Money, "excess rate", "excess cost") { Rates = [Per.Hour] },
                new("earlyReturnShare", Measure.Share, "early return"),
            ]
        ),
        ("allowance", [new("hoursLeft", Measure.Duration), new("periodsLeft", Measure.Periods)]),
    ];

    public static Field[] All(KnownIds types) =>
        [
            .. Own.Select(field => field.Name == "type" ? field with { Holds = types.Knows } : field),
            .. Groups.SelectMany(group => group.Fields),
            Field.CurrencyOfRow,
        ];
}
