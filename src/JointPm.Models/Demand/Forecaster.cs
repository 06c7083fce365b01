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

/// <summary>What is known of one period's demand.</summary>
/// <param name="IsWhole">If not, demand was this much or more: the goods ran out, or reports are missing.</param>
internal readonly record struct SeenDemand(double Units, bool IsWhole = true);

/// <summary>
/// Averages the methods that a rolling back-test cannot tell from the best. With a plant's short histories, picking the
/// one that did best, or even weighting by error, mostly rewards luck.
/// </summary>
public static class Forecaster
{
    private const int LongestHistory = 1100;

    // With no error seen yet, a third of the demand stands in for one. It fades by half with each error that comes.
    private const double DemandPerError = 3;
    private const double Fading = 0.5;

    /// <param name="history">Each past period's demand, the latest last. It needs one at least.</param>
    /// <param name="seasons">Lengths of cycle to consider, such as 7 for days or 12 for months.</param>
    public static Forecast Predict(IReadOnlyList<double> history, int periods, params IReadOnlyList<int> seasons) =>
        Predict([.. history.Select(units => new SeenDemand(units))], periods, seasons);

    /// <summary>
    /// A period that is not whole, and is below its own forecast, counts as that and tests no method.
    /// </summary>
    internal static Forecast Predict(IReadOnlyList<SeenDemand> history, int periods, IReadOnlyList<int> seasons)
    {
        ArgumentOutOfRangeException.ThrowIfZero(history.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periods);
        history = [.. history.TakeLast(LongestHistory)];
        var methods = Methods.For(history, seasons);
        var test = new BackTest(methods);
        var squares = 0.0;
        var tested = 0.0;
        var errors = 0;
        var demand = 0.0;
        foreach (var (t, seen) in history.Index())
        {
            var expected = t > 0 ? Combined(1) : 0;
            var isKnown = seen.IsWhole || seen.Units > expected;
            demand = isKnown ? seen.Units : expected;
            if (t > 0 && isKnown)
            {
                squares = (BackTest.Memory * squares) + Math.Pow(demand - expected, 2);
                tested = (BackTest.Memory * tested) + 1;
                errors++;
                test.Score(demand);
            }

            methods.ForEach(method => method.Learn(demand));
        }

        var standIn = Math.Pow(demand / DemandPerError, 2) * Math.Pow(Fading, errors);
        var stdDev = Math.Sqrt((squares + standIn) / Math.Max(1, tested));
        var weights = methods
            .Zip(test.Weights)
            .AggregateBy(pair => pair.First.Name, 0.0, (sum, pair) => sum + pair.Second)
            .ToDictionary();
        return new Forecast([.. Enumerable.Range(1, periods).Select(Combined)], stdDev, weights);

        double Combined(int ahead) => methods.Zip(test.Weights, (method, weight) => weight * method.Ahead(ahead)).Sum();
    }
}
