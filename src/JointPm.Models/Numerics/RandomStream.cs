using System.Runtime.CompilerServices;

namespace JointPm.Models.Numerics;

/// <summary>
/// Steele, Lea and Flood's SplitMix64. A stream is named by a seed and a few keys, so that two simulations can share
/// the same draws for the same purpose whatever else they draw, and on whichever thread.
/// </summary>
internal sealed class RandomStream : Random
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    private ulong _state;

    public RandomStream(params ReadOnlySpan<long> keys)
        : base(0)
    {
        foreach (var key in keys)
        {
            _state = Mix(_state + Gamma + (ulong)key);
        }
    }

    /// <summary>A key for a name. <see cref="string.GetHashCode()"/> differs from one process to the next.</summary>
    public static long KeyOf(string name) => (long)name.Aggregate(0UL, (hash, letter) => Mix(hash + Gamma + letter));

    /// <summary>Strictly between 0 and 1.</summary>
    public override double NextDouble()
    {
        _state += Gamma;
        return Uniform(_state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> uniforms)
    {
        var state = _state;
        foreach (ref var uniform in uniforms)
        {
            state += Gamma;
            uniform = Uniform(state);
        }

        _state = state;
    }

    public double NextExponential() => -Math.Log(NextDouble());

    public double NextNormal() => Math.Sqrt(2 * NextExponential()) * double.CosPi(2 * NextDouble());

    protected override double Sample() => NextDouble();

    private static double Uniform(ulong state) => ((long)(Mix(state) >> 12) + 0.5) / (1L << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
