using MathNet.Numerics.Distributions;

namespace JointPm.Models.Demand;

/// <summary>Demand for the coming periods.</summary>
/// <param name="StdDev">Of the error one period ahead.</param>
/// <param name="Methods">The weight of each method in the combination.</param>
public sealed record Forecast(IReadOnlyList<double> Mean, double StdDev, IReadOnlyDictionary<string, double> Methods)
{
    /// <summary>The range that holds the next period's demand with a given chance. It never reaches below 0.</summary>
    public (double Low, double High) Interval(double chance)
    {
        var half = Normal.InvCDF(0, 1, (1 + chance) / 2) * StdDev;
        return (Math.Max(0, Mean[0] - half), Mean[0] + half);
    }
}

/// <summary>
/// Averages the methods that a rolling back-test cannot tell from the best. With a plant's short histories, picking the
/// one that did best, or even weighting by error, mostly rewards luck.
/// </summary>
public static class Forecaster
{
    // Each period back counts this much less in the back-test.
    private const double Memory = 0.95;

    // A method's weight starts to fall once it trails the best by this many standard errors.
    private const double Benefit = 1.5;
    private const int LongestHistory = 1100;

    /// <param name="history">Each past period's demand, the latest last. It needs one at least.</param>
    /// <param name="seasons">Lengths of cycle to consider, such as 7 for days or 12 for months.</param>
    public static Forecast Predict(IReadOnlyList<double> history, int periods, params IReadOnlyList<int> seasons)
    {
        ArgumentOutOfRangeException.ThrowIfZero(history.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periods);
        history = [.. history.TakeLast(LongestHistory)];
        var methods = Methods.For(history, seasons);
        var test = new BackTest(methods);
        var squares = 0.0;
        var tested = 0.0;
        foreach (var (t, demand) in history.Index())
        {
            if (t > 0)
            {
                squares = (Memory * squares) + Math.Pow(demand - Combined(1), 2);
                tested = (Memory * tested) + 1;
                test.Score(demand);
            }

            methods.ForEach(method => method.Learn(demand));
        }

        // With no error seen yet, a third of the demand stands in; it fades as errors come.
        var stdDev = Math.Sqrt(
            (squares + (Math.Pow(history[^1] / 3, 2) * Math.Pow(0.5, history.Count - 1))) / Math.Max(1, tested)
        );
        var weights = methods
            .Zip(test.Weights)
            .AggregateBy(pair => pair.First.Name, 0.0, (sum, pair) => sum + pair.Second)
            .ToDictionary();
        return new Forecast([.. Enumerable.Range(1, periods).Select(Combined)], stdDev, weights);

        double Combined(int ahead) => methods.Zip(test.Weights, (method, weight) => weight * method.Ahead(ahead)).Sum();
    }

    /// <summary>The methods' errors one period ahead, and how surely each pair of methods differs.</summary>
    private sealed class BackTest(List<Method> methods)
    {
        private readonly double[] _errors = new double[methods.Count];
        private readonly double[,] _squaredDifferences = new double[methods.Count, methods.Count];

        public double[] Weights { get; private set; } =
            Normalised([.. methods.Select(method => method.MustEarnItsPlace ? 0.0 : 1)]);

        public void Score(double demand)
        {
            var missed = methods.ConvertAll(method => Math.Abs(demand - method.Ahead(1)));
            for (var i = 0; i < methods.Count; i++)
            {
                _errors[i] = (Memory * _errors[i]) + missed[i];
                for (var j = 0; j < methods.Count; j++)
                {
                    _squaredDifferences[i, j] =
                        (Memory * Memory * _squaredDifferences[i, j]) + Math.Pow(missed[i] - missed[j], 2);
                }
            }

            var best = Array.IndexOf(_errors, _errors.Min());
            var bestPlain = _errors.Where((_, i) => !methods[i].MustEarnItsPlace).Min();
            Weights = Normalised([
                .. methods.Select(
                    (method, i) =>
                    {
                        var behind = (_errors[i] - _errors[best]) / (Math.Sqrt(_squaredDifferences[i, best]) + 1e-300);
                        return method.MustEarnItsPlace && _errors[i] >= bestPlain
                            ? 0
                            : Math.Exp(-2 * Math.Pow(Math.Max(0, behind - Benefit), 2));
                    }
                ),
            ]);
        }

        private static double[] Normalised(double[] weights) =>
            Array.ConvertAll(weights, weight => weight / weights.Sum());
    }
}
