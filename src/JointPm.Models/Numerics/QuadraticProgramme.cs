using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Numerics;

/// <summary>A constant plus a weighted sum of variables.</summary>
internal sealed record Affine(double Constant, (int Variable, double Weight)[] Terms)
{
    public static implicit operator Affine(double constant) => new(constant, []);

    public static Affine operator +(Affine a, Affine b) => new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static Affine operator -(Affine a, Affine b) => a + (-1 * b);

    public static Affine operator *(double factor, Affine a) =>
        new(factor * a.Constant, Array.ConvertAll(a.Terms, term => (term.Variable, factor * term.Weight)));

    public double At(double[] values) => Constant + Terms.Sum(term => term.Weight * values[term.Variable]);
}

/// <summary>
/// A small convex programme with a sum of squares to minimise, solved by Mehrotra's predictor-corrector interior point
/// method.
/// </summary>
internal sealed class QuadraticProgramme
{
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
        var rows = _rows
            .Concat(extra ?? [])
            .Where(row => row.Terms.Length > 0)
            .Select(row => 1 / row.Terms.Max(term => Math.Abs(term.Weight)) * row)
            .ToArray();
        var (hessian, gradient) = Objective();
        var x = new double[_variables];
        var slack = Array.ConvertAll(rows, row => 1 + Math.Abs(row.Constant));
        var dual = Array.ConvertAll(rows, _ => 1.0);
        for (var iteration = 0; iteration < 120; iteration++)
        {
            var primal = rows.Select((row, i) => row.At(x) - slack[i]).ToArray();
            var residual = (hessian * Vector<double>.Build.DenseOfArray(x)) + gradient;
            var normal = hessian.Clone();
            for (var i = 0; i < rows.Length; i++)
            {
                AddOuter(normal, rows[i], dual[i] / slack[i]);
                Array.ForEach(rows[i].Terms, term => residual[term.Variable] -= dual[i] * term.Weight);
            }

            var mean = slack.Zip(dual, (s, z) => s * z).Average();
            if (mean < 1e-13 && primal.Max(Math.Abs) < 1e-9)
            {
                break;
            }

            normal.SetDiagonal(normal.Diagonal().Map(entry => (entry * (1 + 1e-14)) + 1e-13));
            var factors = normal.LU();
            var (_, trialSlack, trialDual, trialStep) = Direction(_ => 0);
            var reached = slack
                .Select((s, i) => (s + (trialStep * trialSlack[i])) * (dual[i] + (trialStep * trialDual[i])))
                .Average();
            var (dx, ds, dz, step) = Direction(i =>
                (Math.Pow(reached / mean, 3) * mean) - (trialSlack[i] * trialDual[i])
            );
            if (!Array.TrueForAll(dx, double.IsFinite) || dual.Max() > 1e14)
            {
                break;
            }

            x = Move(x, dx, step);
            slack = Move(slack, ds, step);
            dual = Move(dual, dz, step);

            (double[] X, double[] Slack, double[] Dual, double Step) Direction(Func<int, double> target)
            {
                var right = -residual;
                var pulls = rows.Select((_, i) => ((target(i) - (dual[i] * primal[i])) / slack[i]) - dual[i]).ToArray();
                for (var i = 0; i < rows.Length; i++)
                {
                    Array.ForEach(rows[i].Terms, term => right[term.Variable] += pulls[i] * term.Weight);
                }

                var ofX = factors.Solve(right).ToArray();
                var ofSlack = rows.Select((row, i) => row.At(ofX) - row.Constant + primal[i]).ToArray();
                var ofDual = rows.Select((_, i) => ((target(i) - (dual[i] * ofSlack[i])) / slack[i]) - dual[i])
                    .ToArray();
                var room = slack
                    .Zip(ofSlack)
                    .Concat(dual.Zip(ofDual))
                    .Where(pair => pair.Second < 0)
                    .Select(pair => -pair.First / pair.Second)
                    .DefaultIfEmpty(2)
                    .Min();
                return (ofX, ofSlack, ofDual, Math.Min(1, 0.99 * room));
            }
        }

        return Array.TrueForAll(rows, row => row.At(x) > -1e-7)
            ? (
                x,
                _squares.Sum(square => square.Weight * Math.Pow(square.Value.At(x), 2))
                    + _linear.Sum(cost => cost.At(x))
            )
            : null;
    }

    private static double[] Move(double[] from, double[] direction, double step) =>
        [.. from.Zip(direction, (value, change) => value + (step * change))];

    private static void AddOuter(Matrix<double> matrix, Affine row, double factor)
    {
        foreach (var (i, a) in row.Terms)
        {
            foreach (var (j, b) in row.Terms)
            {
                matrix[i, j] += factor * a * b;
            }
        }
    }

    /// <summary>Scaled so that its largest entry is 1, which lets the tolerances be absolute.</summary>
    private (Matrix<double> Hessian, Vector<double> Gradient) Objective()
    {
        var hessian = Matrix<double>.Build.Dense(_variables, _variables);
        var gradient = Vector<double>.Build.Dense(_variables);
        _squares.ForEach(square => AddOuter(hessian, square.Value, 2 * square.Weight));
        foreach (
            var (variable, weight) in _linear
                .Concat(_squares.Select(square => 2 * square.Weight * square.Value.Constant * square.Value))
                .SelectMany(cost => cost.Terms)
        )
        {
            gradient[variable] += weight;
        }

        var size = Math.Max(1e-300, Math.Max(hessian.Diagonal().Maximum(), gradient.AbsoluteMaximum()));
        return (hessian / size, gradient / size);
    }
}
