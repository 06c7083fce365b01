using System.Collections.Immutable;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Production;

namespace JointPm.Twin.Domain.Tools;

/// <summary>What the events say about one tool. It counts units; its type says how many make a use.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.ToolState")]
internal sealed record ToolState
{
    /// <summary>The type that its last event named, if any has named one.</summary>
    [Id(0)]
    public string? Type { get; init; }

    [Id(1)]
    public bool Opened { get; init; }

    [Id(2)]
    public ToolCondition Condition { get; init; }

    [Id(3)]
    public double Units { get; init; }

    [Id(4)]
    public double TotalUnits { get; init; }

    [Id(5)]
    public int Failures { get; init; }

    [Id(6)]
    public int Replacements { get; init; }

    /// <summary>Whether any event that counts has named it.</summary>
    [Id(7)]
    public bool Seen { get; init; }

    /// <summary>
    /// A counter's reading means nothing without the machine's last one, whichever tool that was made with.
    /// </summary>
    [Id(8)]
    public ImmutableDictionary<string, ToolUser> Users { get; init; } = [];

    [Id(9)]
    public Oddities Oddities { get; init; } = Oddities.None;
}

/// <param name="Credited">The machine's units that have been put down to some tool, or to none.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ToolUser")]
internal sealed record ToolUser(
    [property: Id(0)] string? LeasedType,
    [property: Id(2)] Ledger Ledger,
    [property: Id(3)] double Credited
);
