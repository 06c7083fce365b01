namespace JointPm.Models.Demand;

/// <summary>The methods' errors one period ahead, and how surely each pair of methods differs.</summary>
internal sealed class BackTest(List<Method> methods)
{
    /// <summary>Each period back counts this much less.</summary>
    public const double Memory = 0.95;

    /// <summary>A method's weight starts to fall once it trails the best by this many standard errors.</summary>
    private const double Benefit = 1.5;

    /// <summary>Keeps two methods that have never differed from dividing 0 by 0.</summary>
    private const double LeastSpread = 1e-300;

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
        var weights = methods.Select(
            (method, i) => method.MustEarnItsPlace && _errors[i] >= bestPlain ? 0 : WeightOf(i, best)
        );
        Weights = Normalised([.. weights]);
    }

    private static double[] Normalised(double[] weights) => Array.ConvertAll(weights, weight => weight / weights.Sum());

    private double WeightOf(int method, int best)
    {
        var behind = (_errors[method] - _errors[best]) / (Math.Sqrt(_squaredDifferences[method, best]) + LeastSpread);
        return Math.Exp(-2 * Math.Pow(Math.Max(0, behind - Benefit), 2));
    }
}
