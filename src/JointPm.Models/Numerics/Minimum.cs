using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace JointPm.Models.Numerics;

/// <summary>Searches that need no derivatives and always return the best point that they saw.</summary>
internal static class Minimum
{
    /// <summary>Enough to narrow a bracket to a billionth.</summary>
    private const int GoldenSections = 44;

    /// <summary>Stands for a value that is not finite, which the simplex cannot compare.</summary>
    private const double Worst = 1e300;

    /// <summary>Scans an interval, ends included, and narrows the best bracket by golden sections.</summary>
    public static (double At, double Value) Between(
        Func<double, double> function,
        double low,
        double high,
        int scan = 32
    )
    {
        var best = (At: low, Value: double.PositiveInfinity);
        var step = (high - low) / scan;
        for (var i = 0; i <= scan; i++)
        {
            Try(low + (i * step));
        }

        var left = Math.Max(low, best.At - step);
        var right = Math.Min(high, best.At + step);
        var ratio = (Math.Sqrt(5) - 1) / 2;
        var inner = Try(right - (ratio * (right - left)));
        var outer = Try(left + (ratio * (right - left)));
        for (var i = 0; i < GoldenSections; i++)
        {
            if (inner.Value <= outer.Value)
            {
                right = outer.At;
                outer = inner;
                inner = Try(right - (ratio * (right - left)));
            }
            else
            {
                left = inner.At;
                inner = outer;
                outer = Try(left + (ratio * (right - left)));
            }
        }

        return best;

        (double At, double Value) Try(double x)
        {
            var point = (At: x, Value: function(x));
            best = point.Value < best.Value ? point : best;
            return point;
        }
    }

    /// <summary>Nelder and Mead's simplex, started again from its answer because it can stall.</summary>
    public static (double[] At, double Value) Near(
        Func<double[], double> function,
        double[] start,
        double step,
        int evaluations = 2000,
        double tolerance = 1e-14
    )
    {
        var best = (At: start, Value: double.MaxValue);
        var objective = ObjectiveFunction.Value(vector =>
        {
            var point = vector.ToArray();
            var found = function(point);
            var value = double.IsFinite(found) ? found : Worst;
            best = value < best.Value ? (point, value) : best;
            return value;
        });
        foreach (var size in (double[])[step, step / 4])
        {
            try
            {
                NelderMeadSimplex.Minimum(
                    objective,
                    Vector<double>.Build.DenseOfArray(best.At),
                    Vector<double>.Build.Dense(start.Length, size),
                    tolerance,
                    evaluations / 2
                );
            }
            catch (MaximumIterationsException)
            {
                // Running out of evaluations is one of the two ways in which this search is meant to end.
            }
        }

        return best;
    }

    /// <summary>The inverse of the Hessian by central differences, or null where the function is not convex.</summary>
    public static Matrix<double>? InverseCurvature(Func<double[], double> function, double[] at, double step = 1e-4)
    {
        var hessian = Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) =>
            (Moved(i, j, 1, 1) - Moved(i, j, 1, -1) - Moved(i, j, -1, 1) + Moved(i, j, -1, -1)) / (4 * step * step)
        );
        return hessian.ForAll(double.IsFinite) && hessian[0, 0] > 0 && hessian.Determinant() > 0
            ? hessian.Inverse()
            : null;

        double Moved(int i, int j, int first, int second) =>
            function([.. at.Select((value, k) => value + (k == i ? first * step : 0) + (k == j ? second * step : 0))]);
    }
}
