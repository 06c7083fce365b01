using JointPm.Models.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Hedging;

/// <summary>
/// The paper's section 3.2: a full three-level design, its analysis of variance, and the minimum of the fitted
/// quadratic.
/// </summary>
internal sealed class ResponseSurface
{
    private const int Levels = 3;
    private const double Significance = 0.05;

    /// <summary>The mean of a factor's square over its three levels.</summary>
    private const double MeanSquare = 2 / 3.0;

    private readonly List<double[]> _design;
    private readonly List<Term> _terms;
    private readonly double[][] _costs;
    private readonly double _mean;

    /// <param name="costs">By point of the design, then by replication. Each replication is a block.</param>
    public ResponseSurface(string[] factors, double[][] costs)
    {
        _design = Design(factors.Length);
        _terms = [.. Terms(factors)];
        _costs = costs;
        _mean = costs.Average(point => point.Average());

        var effects = _terms.ConvertAll(Effect);
        var blocks = BlockEffect();
        var total = costs.Sum(point => point.Sum(cost => Math.Pow(cost - _mean, 2)));
        var unexplained = Math.Max(0, total - blocks.SumOfSquares - effects.Sum(term => term.SumOfSquares));
        var runs = _design.Count * Blocks;
        var error = new AnovaTerm("error", 0, unexplained, runs - _terms.Count - Blocks, null, null);
        Anova = [.. effects.Append(blocks).Select(term => Tested(term, error)), error];
        AdjustedRSquared = total > 0 ? 1 - (Variance(error) / (total / (runs - 1))) : 1;
    }

    public List<AnovaTerm> Anova { get; }

    public double AdjustedRSquared { get; }

    private int Blocks => _costs[0].Length;

    /// <summary>Every combination of −1, 0 and 1.</summary>
    public static List<double[]> Design(int factors)
    {
        return [.. Enumerable.Range(0, (int)Math.Pow(Levels, factors)).Select(Point)];

        double[] Point(int number) =>
            [.. Enumerable.Range(0, factors).Select(i => (number / (int)Math.Pow(Levels, i) % Levels) - 1.0)];
    }

    /// <summary>Within the design's cube.</summary>
    public (double[] At, double Cost) Lowest()
    {
        var (at, cost) = Minimum.Near(x => Height(Inside(x)), _design.MinBy(Height)!, step: 0.3);
        return (Inside(at), cost);
    }

    /// <summary>
    /// With the squares centred, the terms are orthogonal, so each has its own sum of squares and can be dropped alone.
    /// </summary>
    private static IEnumerable<Term> Terms(string[] factors)
    {
        var linear = factors.Select((name, i) => new Term(name, x => x[i]));
        var squares = factors.Select((name, i) => new Term($"{name}²", x => (x[i] * x[i]) - MeanSquare));
        var products =
            from i in Enumerable.Range(0, factors.Length)
            from j in Enumerable.Range(0, factors.Length)
            where i < j
            select new Term($"{factors[i]}·{factors[j]}", x => x[i] * x[j]);
        return [.. linear, .. squares, .. products];
    }

    private static double Variance(AnovaTerm term) => term.SumOfSquares / term.DegreesOfFreedom;

    private static AnovaTerm Tested(AnovaTerm term, AnovaTerm error)
    {
        if (!(Variance(error) > 0))
        {
            return term;
        }

        var f = Variance(term) / Variance(error);
        return term with { F = f, P = 1 - FisherSnedecor.CDF(term.DegreesOfFreedom, error.DegreesOfFreedom, f) };
    }

    /// <summary>Reflecting at the faces, unlike clamping, leaves the search no flat region to stall in.</summary>
    private static double[] Inside(double[] x) =>
        Array.ConvertAll(x, value => Math.Abs(value) <= 1 ? value : Math.Clamp((2 * Math.Sign(value)) - value, -1, 1));

    private AnovaTerm Effect(Term term)
    {
        var means = Vector<double>.Build.DenseOfEnumerable(_costs.Select(point => point.Average()));
        var column = Vector<double>.Build.DenseOfEnumerable(_design.Select(term.Value));
        var coefficient = column * means / (column * column);
        var squares = Blocks * coefficient * coefficient * (column * column);
        return new AnovaTerm(term.Name, coefficient, squares, 1, null, null);
    }

    private AnovaTerm BlockEffect()
    {
        var squares = Enumerable
            .Range(0, Blocks)
            .Sum(block => Math.Pow(_costs.Average(point => point[block]) - _mean, 2));
        return new AnovaTerm("block", 0, _design.Count * squares, Blocks - 1, null, null);
    }

    /// <summary>Terms that are not significant are left out.</summary>
    private double Height(double[] x) =>
        _mean
        + _terms.Zip(Anova, (term, effect) => effect.P > Significance ? 0 : effect.Coefficient * term.Value(x)).Sum();

    private sealed record Term(string Name, Func<double[], double> Value);
}
