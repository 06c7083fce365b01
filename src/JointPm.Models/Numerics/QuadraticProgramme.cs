using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Numerics;

/// <summary>A small convex programme: a weighted sum of squares and linear costs, under linear inequalities.</summary>
internal sealed class QuadraticProgramme
{
    /// <summary>How far a scaled row may fall below 0 in an answer.</summary>
    private const double RowTolerance = 1e-7;

    /// <summary>Keeps an objective of all zeros from being divided by 0.</summary>
    private const double LeastObjectiveSize = 1e-300;

    private readonly List<(double Weight, Affine Value)> _squares = [];
    private readonly List<Affine> _linear = [];
    private readonly List<Affine> _rows = [];
    private int _variables;

    /// <param name="scale">Its rough size. The solver works in multiples of it.</param>
    public Affine AddVariable(double scale) => new(0, [(_variables++, scale)]);

    public void AddSquare(double weight, Affine value) => _squares.Add((weight, value));

    public void AddCost(Affine value) => _linear.Add(value);

    public void RequireAtLeast(Affine value, Affine least) => _rows.Add(value - least);

    /// <summary>Null if the rows, with any extra ones that must be zero or more, cannot be met.</summary>
    public (double[] Values, double Cost)? Solve(IEnumerable<Affine>? extra = null)
    {
        var rows = _rows.Concat(extra ?? []).Where(row => row.Terms.Length > 0).Select(Scaled).ToArray();
        var (hessian, gradient) = Objective();
        var values = new InteriorPoint(hessian, gradient, rows).Minimise();
        return Array.TrueForAll(rows, row => row.At(values) > -RowTolerance) ? (values, CostAt(values)) : null;
    }

    private static Affine Scaled(Affine row) => 1 / row.Terms.Max(term => Math.Abs(term.Weight)) * row;

    private double CostAt(double[] values) =>
        _squares.Sum(square => square.Weight * Math.Pow(square.Value.At(values), 2))
        + _linear.Sum(cost => cost.At(values));

    /// <summary>Scaled so that its largest entry is 1, which lets the tolerances be absolute.</summary>
    private (Matrix<double> Hessian, Vector<double> Gradient) Objective()
    {
        var hessian = Matrix<double>.Build.Dense(_variables, _variables);
        var gradient = Vector<double>.Build.Dense(_variables);
        foreach (var cost in _linear)
        {
            cost.AddTo(gradient, 1);
        }

        foreach (var (weight, value) in _squares)
        {
            value.AddOuterTo(hessian, 2 * weight);
            value.AddTo(gradient, 2 * weight * value.Constant);
        }

        var size = Math.Max(LeastObjectiveSize, Math.Max(hessian.Diagonal().Maximum(), gradient.AbsoluteMaximum()));
        return (hessian / size, gradient / size);
    }
}
