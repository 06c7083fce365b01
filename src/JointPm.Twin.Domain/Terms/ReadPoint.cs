namespace JointPm.Twin.Domain.Terms;

/// <summary>The point at which a fleet is read. With neither limit, that is now.</summary>
/// <param name="AsOf">The world at this time, by all that is known.</param>
/// <param name="KnownAt">Leaves out what arrived after this time.</param>
internal readonly record struct ReadPoint(DateTimeOffset? AsOf = null, DateTimeOffset? KnownAt = null)
{
    public bool IsNow => this == default;
}
