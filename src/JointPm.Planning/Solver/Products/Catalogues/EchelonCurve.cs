using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Products.Catalogues;

/// <summary>A straight line, in money against units.</summary>
internal readonly record struct Tangent(double AtZero, double Slope)
{
    public double CrossingWith(Tangent other) => (AtZero - other.AtZero) / (other.Slope - Slope);
}

/// <summary>
/// What one product's stocks cost in one period, against all that has been made of it so far. It is the highest of a
/// few tangents, so it is convex.
/// </summary>
internal sealed class EchelonCurve
{
    private readonly Tangent[] _tangents;

    // From Best to here the curve is one gentle slope, and that is where a good plan keeps it.
    private readonly double _gentleUntil;

    /// <param name="tangents">By rising slope, and the last does not fall.</param>
    public EchelonCurve(Tangent[] tangents)
    {
        _tangents = tangents;
        Kinks = [.. tangents.Zip(tangents.Skip(1), (left, right) => Math.Max(0, left.CrossingWith(right)))];
        var rising = Array.FindIndex(tangents, tangent => tangent.Slope >= 0);
        Best = rising == 0 ? 0 : Kinks[rising - 1];
        Holding = tangents[rising].Slope;
        _gentleUntil = rising < Kinks.Length ? Kinks[rising] : double.PositiveInfinity;
    }

    public double[] Kinks { get; }

    /// <summary>The least total at which one more unit saves nothing.</summary>
    public double Best { get; }

    /// <summary>What that unit costs.</summary>
    public double Holding { get; }

    /// <summary>What a unit saves where it is needed most.</summary>
    public double Shortfall => Math.Max(0, -_tangents[0].Slope);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double made)
    {
        var cost = double.NegativeInfinity;
        foreach (var tangent in _tangents)
        {
            cost = double.MaxNative(cost, tangent.AtZero + (tangent.Slope * made));
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rise(double from, double to) =>
        double.MinNative(from, to) >= Best && double.MaxNative(from, to) <= _gentleUntil
            ? Holding * (to - from)
            : At(to) - At(from);
}
