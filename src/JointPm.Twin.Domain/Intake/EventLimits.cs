namespace JointPm.Twin.Domain.Intake;

internal static class EventLimits
{
    /// <summary>Events in one request.</summary>
    public const int LongestBatch = 100_000;

    /// <summary>Characters of a source or an id.</summary>
    public const int LongestAttribute = 512;

    /// <summary>Characters of an event's data.</summary>
    public const int LongestData = 256 << 10;

    /// <summary>Problems that one refusal lists.</summary>
    public const int MostProblems = 1000;

    /// <summary>How far an event may be ahead of the wall clock.</summary>
    public static readonly TimeSpan MostAhead = TimeSpan.FromDays(1);
}
