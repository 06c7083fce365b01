namespace JointPm.Twin.Contracts;

public enum MachineCondition
{
    Running,
    Down,
    OffSite,
}

/// <param name="AgeHours">Hours run since the last service, renewal or installation.</param>
/// <param name="HazardPerHour">The failure rate at that age under <paramref name="Failure"/>.</param>
/// <param name="Failure">The law that plans start from: the learned one, unless learning is off.</param>
/// <param name="Flags">The latest odd events; <paramref name="FlagCount"/> counts them all.</param>
[GenerateSerializer, Immutable, Alias("jointpm.MachineView")]
public sealed record MachineView(
    [property: Id(0)] string Id,
    [property: Id(1)] string Type,
    [property: Id(2)] MachineCondition State,
    [property: Id(3)] double AgeHours,
    [property: Id(4)] double TotalHours,
    [property: Id(5)] double Units,
    [property: Id(6)] int Failures,
    [property: Id(7)] int Services,
    [property: Id(8)] double HazardPerHour,
    [property: Id(9)] FailureLawView Failure,
    [property: Id(10)] DateTimeOffset? LastEventAt,
    [property: Id(11)] int FlagCount,
    [property: Id(12)] IReadOnlyList<Oddity> Flags
)
{
    /// <summary>The scenario's law for this machine.</summary>
    [Id(13)]
    public FailureLawView? Stated { get; init; }

    /// <summary>The law that the events suggest, whether or not plans use it.</summary>
    [Id(14)]
    public FailureLawView? Learned { get; init; }

    /// <summary>How many times its type's rate this machine fails at, after shrinking toward 1.</summary>
    [Id(15)]
    public double RelativeFailureRate { get; init; } = 1;

    /// <summary>The age with the hours that have not been reported yet, which is what plans start from.</summary>
    [Id(16)]
    public double EstimatedAgeHours { get; init; }

    /// <summary>In a fleet that lists products, its units by product, as far as reports have named them.</summary>
    [Id(17)]
    public IReadOnlyDictionary<string, double>? Made { get; init; }
}

/// <summary>A Weibull law over hours run.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.FailureLawView")]
public sealed record FailureLawView([property: Id(0)] double Shape, [property: Id(1)] double ScaleHours);
