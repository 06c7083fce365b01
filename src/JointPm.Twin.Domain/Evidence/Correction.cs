using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>What one kind of evidence adds to a warehouse's reported stock, and to the store's.</summary>
/// <param name="Doubts">None where a clean history would need the same.</param>
internal sealed record Correction(double Stock, double Store, params IEnumerable<Doubt?> Doubts)
{
    public static Correction None { get; } = new(Stock: 0, Store: 0);
}

/// <summary>Units that are on their way to a warehouse.</summary>
/// <param name="Period">In which they are due. It may be over.</param>
internal readonly record struct Arrival(int Period, double Units);
