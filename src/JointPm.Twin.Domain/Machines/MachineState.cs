using System.Collections.Immutable;
using System.Text.Json.Serialization;
using JointPm.Models.Reliability;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Production;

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

    [Id(7)]
    public int Failures { get; init; }

    [Id(8)]
    public int Services { get; init; }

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

    [Id(26)]
    public required Ledger Ledger { get; init; }

    /// <summary>
    /// The lengths of its latest repairs and services, in hours, from which the usual ones are learned.
    /// </summary>
    [Id(27)]
    public ImmutableArray<double> RecentRepairs { get; init; } = [];

    [Id(28)]
    public ImmutableArray<double> RecentServices { get; init; } = [];

    /// <summary>Of its recent repairs that were timed from failure to repair.</summary>
    [Id(29)]
    public TimedRepair? LongestRepair { get; init; }

    [Id(30)]
    public DateTimeOffset? RepairedAt { get; init; }

    /// <summary>Its last failure, until a repair is reported.</summary>
    [Id(31)]
    public Breakdown? Breakdown { get; init; }

    [Id(32)]
    public ImmutableArray<Note> Notes { get; init; } = [];

    /// <summary>The time of its last lease, if that found it on site.</summary>
    [Id(33)]
    public DateTimeOffset? SwappedAt { get; init; }

    [Id(34)]
    public Paperwork Paperwork { get; init; } = Paperwork.None;

    /// <summary>How many of the revisions that bought it have been reached.</summary>
    [Id(35)]
    public int Purchases { get; init; }

    /// <summary>Whether the counts of the fleet's <see cref="Terms.Succession"/> have been made.</summary>
    [Id(36)]
    public bool IsRestated { get; init; }

    /// <summary>Complete only in a state that has been read, and not in one that is being folded.</summary>
    [JsonIgnore]
    public Books Books => Ledger.Books;

    // Checkpoints store every property, so what is derived is a method.
    public bool IsOnSite() => Condition != MachineCondition.OffSite;

    public bool WasServicedSince(DateTimeOffset time) => ServicedAt >= time;

    public WearEvidence Evidence() => Books.Wear.Evidence(Books.AgeHours);
}

[GenerateSerializer, Immutable, Alias("jointpm.TimedRepair")]
internal sealed record TimedRepair(
    [property: Id(0)] EventName Event,
    [property: Id(1)] DateTimeOffset Time,
    [property: Id(2)] double Hours
);
