namespace JointPm.Planning.Vocabulary;

/// <summary>The units of keys. Pages put a fleet's own currency and period in place of those two words.</summary>
internal static class Measures
{
    public const string Money = "money";
    public const string MoneyPerHour = "money an hour";
    public const string MoneyPerMonth = "money a month";
    public const string MoneyPerUnit = "money a unit";
    public const string MoneyPerUnitAndPeriod = "money a unit and period";
    public const string Seconds = "seconds";
    public const string Hours = "hours";
    public const string HoursPerPeriod = "hours a period";
    public const string Days = "days";
    public const string Periods = "periods";
    public const string Months = "months";
    public const string PerPeriod = "a period";
    public const string Units = "units";
    public const string UnitsPerHour = "units an hour";
    public const string UnitsPerPeriod = "units a period";
    public const string Uses = "uses";
    public const string Share = "0 to 1";
}
