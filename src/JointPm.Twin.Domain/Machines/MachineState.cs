using JointPm.Models.Reliability;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Machines;

/// <summary>What the events say about one machine.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.MachineState")]
internal sealed record MachineState
{
    /// <summary>The type that its last lease named, if that named one.</summary>
    [Id(0)]
    public string? LeasedType { get; init; }

    [Id(1)]
    public MachineCondition Condition { get; init; }

    /// <summary>Whether the scenario's opening state has been reached.</summary>
    [Id(2)]
    public bool Opened { get; init; }

    [Id(3)]
    public double AgeHours { get; init; }

    [Id(4)]
    public double TotalHours { get; init; }

    [Id(5)]
    public double Units { get; init; }

    /// <summary>The units that it has added to the store since that was last counted.</summary>
    [Id(6)]
    public double UnitsSinceCount { get; init; }

    [Id(7)]
    public int Failures { get; init; }

    [Id(8)]
    public int Services { get; init; }

    [Id(9)]
    public Counters Counters { get; init; }

    [Id(10)]
    public DateTimeOffset? LeasedAt { get; init; }

    /// <summary>Null while it is down only because the scenario opened so.</summary>
    [Id(11)]
    public DateTimeOffset? FailedAt { get; init; }

    [Id(12)]
    public DateTimeOffset? ExpectedUntil { get; init; }

    [Id(13)]
    public DateTimeOffset? ServicedAt { get; init; }

    [Id(14)]
    public DateTimeOffset? ReturnedAt { get; init; }

    [Id(15)]
    public DateTimeOffset? LastEventAt { get; init; }

    /// <summary>The period of its latest production, and the hours that it ran in it.</summary>
    [Id(16)]
    public int Period { get; init; }

    [Id(17)]
    public double PeriodHours { get; init; }

    [Id(18)]
    public Wear Wear { get; init; } = new(0, [], 0);

    /// <summary>The repairs and services whose length is known, in hours.</summary>
    [Id(19)]
    public Tally RepairTimes { get; init; }

    [Id(20)]
    public Tally ServiceTimes { get; init; }

    [Id(21)]
    public Oddities Oddities { get; init; } = Oddities.None;

    [Id(22)]
    public int Installs { get; init; }

    [Id(23)]
    public int Returns { get; init; }

    /// <summary>The repairs and services whose events said what they cost.</summary>
    [Id(24)]
    public Tally RepairBills { get; init; }

    [Id(25)]
    public Tally ServiceBills { get; init; }

    // Checkpoints store every property, so what is derived is a method.
    public bool IsOnSite() => Condition != MachineCondition.OffSite;

    public bool WasServicedSince(DateTimeOffset time) => ServicedAt >= time;

    public double HoursIn(int period) => period == Period ? PeriodHours : 0;

    public WearEvidence Evidence()
    {
        var lives = Wear.PastLives.Select(life => (life.From, life.To)).Append((Wear.EntryAge, AgeHours));
        return new WearEvidence(Failures, Wear.SumOfLogFailureAges, [.. lives]);
    }
}
