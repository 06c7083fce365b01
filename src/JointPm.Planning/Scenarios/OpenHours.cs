namespace JointPm.Planning.Scenarios;

/// <summary>The hours that one period offers one machine.</summary>
/// <param name="Regular">Those at the regular rate.</param>
/// <param name="Most">With overtime.</param>
/// <param name="AlreadyRun">In a period that has begun. They have used up some of the lease's included hours.</param>
internal readonly record struct OpenHours(double Regular, double Most, double AlreadyRun = 0)
{
    /// <summary>
    /// What is left of an allowance that covers the period. It takes the place of the included hours.
    /// </summary>
    public double? Allowed { get; init; }

    /// <summary>A plant that is partly closed has fewer regular hours, so overtime begins sooner.</summary>
    public static OpenHours Of(MachineType type, double share) =>
        new(share * type.RegularHours, share * type.FullLoadHours);
}
