using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Domain.Meters;

/// <summary>A value that a meter showed, from the first time that it was read until the last.</summary>
/// <param name="Event">The last that gave it.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Reading")]
internal sealed record Reading(
    [property: Id(0)] double Value,
    [property: Id(1)] DateTimeOffset Since,
    [property: Id(2)] DateTimeOffset Until,
    [property: Id(3)] EventName Event,
    [property: Id(4)] int Times
);

internal enum Finding
{
    /// <summary>It only sets the base.</summary>
    First,
    Rise,

    /// <summary>The meter ran out of digits, and went on from 0.</summary>
    Wrap,

    /// <summary>The meter was set to 0, and has counted this much since.</summary>
    Restart,

    /// <summary>Another meter, with a base of its own. What was run in between is not known.</summary>
    Replacement,
    SetAside,
}

/// <summary>What one reading is taken to mean.</summary>
/// <param name="Before">The last reading before it that is believed.</param>
/// <param name="Amount">What was run or made since that one, where that is known.</param>
internal readonly record struct Judgement(Reading Reading, Reading? Before, Finding Finding, double? Amount = null);
