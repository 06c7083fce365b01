namespace JointPm.Planning.Scenarios;

/// <summary>The sizes past which a scenario is refused.</summary>
internal static class ScenarioLimits
{
    public const int MostMachines = 20_000;
    public const int MostWarehouses = 1_000;
    public const int MostProducts = 1_000;

    /// <summary>
    /// The periods of a plan, times the entries of every type's makes and of every warehouse's products.
    /// </summary>
    public const long MostProductPeriods = 2_000_000;

    public const int LongestId = 128;

    /// <summary>In one period.</summary>
    public const int MostShifts = 1_000;

    /// <summary>In periods.</summary>
    public const int LongestHorizon = 366;

    /// <summary>The horizon and the look-ahead together.</summary>
    public const int MostPeriodsPlanned = 1_500;

    /// <summary>Of a lease, a wait or a stoppage, in periods.</summary>
    public const int LongestTerm = 100_000;

    /// <summary>The cells of one machine's dynamic programme: periods × ages.</summary>
    public const long MostStates = 20_000_000;

    public const int FirstYear = 1900;
    public const int LastYear = 2999;

    public const double ShortestTimeLimit = 0.001;
    public const double LongestTimeLimit = 86_400;
    public const double MostEffort = 10_000;

    public static string YearObjection => $"is out of range; use a year from {FirstYear} to {LastYear}";

    public static bool Admits(int year) => year is >= FirstYear and <= LastYear;
}
