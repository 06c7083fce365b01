using System.Collections.Immutable;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Meters;

namespace JointPm.Twin.Domain.Production;

/// <summary>
/// A machine's hours and units: its books, and what is still open because later reports can change it. A
/// <see cref="Bookkeeper"/> enters each event.
/// </summary>
[GenerateSerializer, Immutable, Alias("jointpm.Ledger")]
internal sealed record Ledger([property: Id(0)] Books Books)
{
    /// <summary>The time from the end of the books up to <see cref="Until"/>.</summary>
    [Id(1)]
    public ImmutableArray<Slice> Open { get; init; } = [];

    /// <summary>The time of the last event entered.</summary>
    [Id(2)]
    public DateTimeOffset? Until { get; init; }

    /// <summary>The opening or the lease, from which a first total counts.</summary>
    [Id(3)]
    public DateTimeOffset? Began { get; init; }

    [Id(4)]
    public Meter? HourMeter { get; init; }

    [Id(5)]
    public Meter? UnitMeter { get; init; }

    [Id(6)]
    public Totals? Totals { get; init; }

    /// <summary>The last event that gave an amount or a reading.</summary>
    [Id(7)]
    public EventName? LastReport { get; init; }

    [Id(8)]
    public ImmutableArray<Note> Notes { get; init; } = [];

    [Id(9)]
    public LastTotal? LastTotal { get; init; }

    /// <summary>The key of the product of its last report of production, in a fleet that has listed products.</summary>
    [Id(10)]
    public string? LastProduct { get; init; }

    /// <summary>Its latest reports that could have been of any of several products.</summary>
    [Id(11)]
    public ImmutableArray<EventName> Unnamed { get; init; } = [];

    /// <summary>Whether its last total said from when it counts, and so speaks of that time alone.</summary>
    [Id(12)]
    public bool LastTotalHadStart { get; init; }

    /// <summary>An age that holds only at the opening teaches nothing before it.</summary>
    public static Ledger New(double ageHours) => new(new Books { AgeHours = ageHours });

    public Meter? MeterOf(Quantity quantity) => quantity == Quantity.Hours ? HourMeter : UnitMeter;

    public bool HasMeter() => (HourMeter ?? UnitMeter) is not null;

    /// <summary>Whether its hours and its units come in reports of their own, which tell of one production.</summary>
    public bool HasTwoSources() =>
        Totals?.Second is not null
        || (HourMeter is not null && (UnitMeter is not null || Totals is { GivesUnits: true }))
        || (UnitMeter is not null && Totals is { GivesHours: true });

    public IEnumerable<Rhythm> Rhythms() =>
        new[] { HourMeter?.Rhythm, UnitMeter?.Rhythm, Totals?.First.Rhythm, Totals?.Second?.Rhythm }.OfType<Rhythm>();
}
