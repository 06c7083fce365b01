using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JointPm.Planning.Precision;

/// <summary>
/// Sums that round alike on every processor. The library's own choose their order by the width of its vectors, and one
/// last digit is enough to lead a search to another plan.
/// </summary>
internal static class Sums
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        ref var x = ref MemoryMarshal.GetReference(one);
        ref var y = ref MemoryMarshal.GetReference(other[..one.Length]);

        // Two running sums, so that neither waits for its own last addition.
        var low = Vector256<double>.Zero;
        var high = Vector256<double>.Zero;
        var i = 0;
        for (; i <= one.Length - (2 * Lanes); i += 2 * Lanes)
        {
            low += Vector256.LoadUnsafe(ref x, (nuint)i) * Vector256.LoadUnsafe(ref y, (nuint)i);
            high += Vector256.LoadUnsafe(ref x, (nuint)(i + Lanes)) * Vector256.LoadUnsafe(ref y, (nuint)(i + Lanes));
        }

        var lanes = low + high;
        var sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }
}
