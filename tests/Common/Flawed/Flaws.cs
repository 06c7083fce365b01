namespace JointPm.Tests;

/// <summary>The ordinary ways in which a plant's reports fall short of what happened.</summary>
[Flags]
internal enum Flaws
{
    None = 0,

    /// <summary>Hour and part counters are read once a week, in separate messages.</summary>
    WeeklyCounters = 1 << 0,

    /// <summary>One receipt in twelve is never booked.</summary>
    UnbookedReceipts = 1 << 1,

    /// <summary>One depot sends no sales for three weeks.</summary>
    SilentDepot = 1 << 2,

    /// <summary>Each failure raises up to six alarms.</summary>
    AlarmBursts = 1 << 3,

    /// <summary>One repair in three is never logged.</summary>
    UnloggedRepairs = 1 << 4,

    /// <summary>Machines report by counters, and one reading in twenty is wrong.</summary>
    MeterSlips = 1 << 5,

    All = (1 << 6) - 1,
}
