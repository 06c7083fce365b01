namespace JointPm.Models.Reliability;

/// <summary>One unit's life.</summary>
/// <param name="Age">When it failed, or when it was last seen working.</param>
/// <param name="Entry">Its age when it was first seen.</param>
public readonly record struct Life(double Age, bool Failed, double Entry = 0)
{
    // Kept so that a life that was made with no constructor is one unit's too.
    private readonly int _others;

    /// <summary>How many units had this very life.</summary>
    public int Count
    {
        get => _others + 1;
        init => _others = value - 1;
    }
}

/// <summary>One machine's failures under minimal repair, by age, seen from new until <paramref name="End"/>.</summary>
public sealed record RepairHistory(IReadOnlyList<double> FailureAges, double End);
