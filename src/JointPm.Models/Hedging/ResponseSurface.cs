using JointPm.Models.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Hedging;

/// <summary>
/// The paper's section 3.2: a full three-level design, its analysis of variance, and the minimum of the fitted
/// quadratic.
/// </summary>
internal static class ResponseSurface
{
    private const double Significance = 0.05;

    /// <summary>Every combination of −1, 0 and 1.</summary>
    public static List<double[]> Design(int factors) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(3, factors))
                .Select(point =>
                    Enumerable.Range(0, factors).Select(i => (point / (int)Math.Pow(3, i) % 3) - 1.0).ToArray()
                ),
        ];

    /// <param name="costs">By point of the design, then by replication. Each replication is a block.</param>
    /// <returns>
    /// The minimum is within the design's cube. Terms that are not significant are left out of the surface.
    /// </returns>
    public static (double[] At, double Cost, double AdjustedRSquared, List<AnovaTerm> Anova) Fit(
        string[] factors,
        double[][] costs
    )
    {
        // With the squares centred, the terms are orthogonal, so each has its own sum of squares and can be dropped
        // alone.
        var indices = Enumerable.Range(0, factors.Length).ToList();
        (string Name, Func<double[], double> Value)[] terms =
        [
            .. indices.Select(i => (factors[i], (Func<double[], double>)(x => x[i]))),
            .. indices.Select(i => ($"{factors[i]}²", (Func<double[], double>)(x => (x[i] * x[i]) - (2 / 3.0)))),
            .. from i in indices
            from j in indices
            where i < j
            select ($"{factors[i]}·{factors[j]}", (Func<double[], double>)(x => x[i] * x[j])),
        ];
        var design = Design(factors.Length);
        var blocks = costs[0].Length;
        var mean = costs.Average(point => point.Average());
        var means = Vector<double>.Build.DenseOfEnumerable(costs.Select(point => point.Average()));
        var effects = Array.ConvertAll(terms, term =>
        {
            var column = Vector<double>.Build.DenseOfEnumerable(design.Select(term.Value));
            var coefficient = column * means / (column * column);
            return new AnovaTerm(
                term.Name,
                coefficient,
                blocks * coefficient * coefficient * (column * column),
                1,
                null,
                null
            );
        });

        var total = costs.Sum(point => point.Sum(cost => Math.Pow(cost - mean, 2)));
        var ofBlocks = new AnovaTerm(
            "block",
            0,
            design.Count * Enumerable.Range(0, blocks).Sum(b => Math.Pow(costs.Average(point => point[b]) - mean, 2)),
            blocks - 1,
            null,
            null
        );
        var error = new AnovaTerm(
            "error",
            0,
            Math.Max(0, total - ofBlocks.SumOfSquares - effects.Sum(term => term.SumOfSquares)),
            (design.Count * blocks) - terms.Length - blocks,
            null,
            null
        );
        var noise = error.SumOfSquares / error.DegreesOfFreedom;
        var anova = effects
            .Append(ofBlocks)
            .Select(term =>
                noise > 0 && term.SumOfSquares / term.DegreesOfFreedom / noise is var f
                    ? term with
                    {
                        F = f,
                        P = 1 - FisherSnedecor.CDF(term.DegreesOfFreedom, error.DegreesOfFreedom, f),
                    }
                    : term
            )
            .Append(error)
            .ToList();

        var (at, cost) = Minimum.Near(x => Surface(Inside(x)), design.MinBy(Surface)!, step: 0.3);
        return (Inside(at), cost, total > 0 ? 1 - (noise / (total / ((design.Count * blocks) - 1))) : 1, anova);

        double Surface(double[] x) =>
            mean
            + terms
                .Zip(anova)
                .Where(pair => !(pair.Second.P > Significance))
                .Sum(pair => pair.Second.Coefficient * pair.First.Value(x));

        // Reflecting at the faces, unlike clamping, leaves the search no flat region to stall in.
        static double[] Inside(double[] x) =>
            Array.ConvertAll(x, value =>
                Math.Abs(value) <= 1 ? value : Math.Clamp((2 * Math.Sign(value)) - value, -1, 1)
            );
    }
}
