using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>
/// Marsaglia's xorshift with a multiplier. The annealing draws a billion numbers, and a seeded
/// <see cref="Random"/> would take most of its time.
/// </summary>
internal sealed class Dice(int seed)
{
    private const int Quantiles = 4096;
    private const ulong Multiplier = 0x2545F4914F6CDD1D;

    private static readonly double[] Exponentials =
    [
        .. Enumerable.Range(0, Quantiles).Select(i => -Math.Log((i + 0.5) / Quantiles)),
    ];

    private ulong _state = (((ulong)seed << 1) + 1) * Multiplier;

    /// <summary>From 0, and below the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)(((ulong)Next() * (uint)count) >> 32);

    /// <summary>From 0, and below 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Share() => Next() / (uint.MaxValue + 1.0);

    /// <summary>With a mean of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => Exponentials[Below(Quantiles)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Next()
    {
        _state ^= _state >> 12;
        _state ^= _state << 25;
        _state ^= _state >> 27;
        return (uint)((_state * Multiplier) >> 32);
    }
}
