using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace JointPm.Models.Numerics;

/// <summary>Mehrotra's predictor-corrector method for ½·x′Hx + g′x, over rows that must be 0 or more.</summary>
internal sealed class InteriorPoint(Matrix<double> hessian, Vector<double> gradient, Affine[] rows)
{
    private const int MostIterations = 120;

    // It ends when slack times dual is this small on average, and no row is further than this from its slack.
    private const double GapTolerance = 1e-13;
    private const double SlackTolerance = 1e-9;

    /// <summary>Duals grow without end when the rows cannot be met.</summary>
    private const double RunawayDual = 1e14;

    // These keep the Newton system from being singular.
    private const double RelativeRidge = 1e-14;
    private const double AbsoluteRidge = 1e-13;

    /// <summary>How much of the way to the boundary a step may go.</summary>
    private const double BoundaryShare = 0.99;

    private double[] _x = new double[gradient.Count];
    private double[] _slack = Array.ConvertAll(rows, row => 1 + Math.Abs(row.Constant));
    private double[] _dual = Array.ConvertAll(rows, _ => 1.0);

    /// <summary>The last point reached, which breaks some row if they cannot all be met.</summary>
    public double[] Minimise()
    {
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var misses = rows.Select((row, i) => row.At(_x) - _slack[i]).ToArray();
            var gap = Gap(_slack, _dual);
            if (gap < GapTolerance && misses.Max(Math.Abs) < SlackTolerance)
            {
                break;
            }

            var step = NextStep(Linearise(misses), gap);
            if (!Array.TrueForAll(step.X, double.IsFinite) || _dual.Max() > RunawayDual)
            {
                break;
            }

            _x = Move(_x, step.X, step.Length);
            _slack = Move(_slack, step.Slack, step.Length);
            _dual = Move(_dual, step.Dual, step.Length);
        }

        return _x;
    }

    private static double Gap(double[] slack, double[] dual) => slack.Zip(dual, (s, z) => s * z).Average();

    private static double[] Move(double[] from, double[] direction, double length) =>
        [.. from.Zip(direction, (value, change) => value + (length * change))];

    /// <summary>How far values can move before one of them reaches 0.</summary>
    private static double Room(double[] values, double[] changes) =>
        values.Zip(changes, (value, change) => change < 0 ? -value / change : double.PositiveInfinity).Min();

    private NewtonSystem Linearise(double[] misses)
    {
        var residual = (hessian * Vector<double>.Build.DenseOfArray(_x)) + gradient;
        var normal = hessian.Clone();
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i].AddOuterTo(normal, _dual[i] / _slack[i]);
            rows[i].AddTo(residual, -_dual[i]);
        }

        normal.SetDiagonal(normal.Diagonal().Map(entry => (entry * (1 + RelativeRidge)) + AbsoluteRidge));
        return new NewtonSystem(normal.LU(), residual, misses);
    }

    /// <summary>
    /// A trial aims straight at the optimum. The less of the gap it would close, the more the real step centres.
    /// </summary>
    private Step NextStep(NewtonSystem system, double gap)
    {
        var trial = Toward(system, _ => 0);
        var reached = Gap(Move(_slack, trial.Slack, trial.Length), Move(_dual, trial.Dual, trial.Length));
        var centre = Math.Pow(reached / gap, 3) * gap;
        return Toward(system, i => centre - (trial.Slack[i] * trial.Dual[i]));
    }

    /// <param name="target">What each row's slack times its dual should become.</param>
    private Step Toward(NewtonSystem system, Func<int, double> target)
    {
        var right = -system.Residual;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i].AddTo(right, DualChange(i, system.Misses[i]));
        }

        var x = system.Factors.Solve(right).ToArray();
        var slack = rows.Select((row, i) => row.At(x) - row.Constant + system.Misses[i]).ToArray();
        var dual = slack.Select((change, i) => DualChange(i, change)).ToArray();
        var room = Math.Min(Room(_slack, slack), Room(_dual, dual));
        return new Step(x, slack, dual, Math.Min(1, BoundaryShare * room));

        double DualChange(int i, double slackChange) => ((target(i) - (_dual[i] * slackChange)) / _slack[i]) - _dual[i];
    }

    /// <param name="Misses">Each row's value less its slack.</param>
    private sealed record NewtonSystem(LU<double> Factors, Vector<double> Residual, double[] Misses);

    private sealed record Step(double[] X, double[] Slack, double[] Dual, double Length);
}
