namespace JointPm.Twin.Domain.Machines;

/// <summary>The occasions on which some amount was reported, and its sum.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Tally")]
internal readonly record struct Tally([property: Id(0)] int Count, [property: Id(1)] double Sum)
{
    public Tally With(double? amount) => amount is { } more ? new(Count + 1, Sum + more) : this;

    /// <summary>
    /// The total for so many occasions since an earlier tally, at a usual amount for those not tallied.
    /// </summary>
    public double Since(Tally earlier, int occasions, double usual)
    {
        var untallied = Math.Max(0, occasions - (Count - earlier.Count));
        return Sum - earlier.Sum + (untallied * usual);
    }
}
