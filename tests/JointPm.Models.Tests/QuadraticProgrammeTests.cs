using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Tests;

public class QuadraticProgrammeTests
{
    private readonly QuadraticProgramme _programme = new();

    /// <summary>Example 16.4 of Nocedal and Wright's Numerical Optimization, whose answer is (1.4, 1.7).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void A_textbook_example_at_any_scale(double scale)
    {
        var x = _programme.AddVariable(scale);
        var y = _programme.AddVariable(1);
        _programme.AddSquare(1, x - 1);
        _programme.AddSquare(1, y - 2.5);
        Array.ForEach([x - (2 * y) + 2, 6 - x - (2 * y), 2 - x + (2 * y), x, y], row =>
            _programme.RequireAtLeast(row, 0)
        );

        var (values, cost) = _programme.Solve().Value;

        Assert.Equal(1.4, x.At(values), 1e-5);
        Assert.Equal(1.7, y.At(values), 1e-5);
        Assert.Equal(0.8, cost, 1e-6);
    }

    [Fact]
    public void With_no_squares_it_finds_the_best_corner()
    {
        // Of the corners (0, 0), (4, 0), (4, 3), (2, 6) and (0, 6), 3x + 5y is greatest at (2, 6).
        var x = _programme.AddVariable(1);
        var y = _programme.AddVariable(1);
        _programme.AddCost((-3 * x) - (5 * y));
        Array.ForEach([x, y, 4 - x, 6 - y, 18 - (3 * x) - (2 * y)], row => _programme.RequireAtLeast(row, 0));

        Assert.Equal(-36, _programme.Solve().Value.Cost, 1e-7);
    }

    [Fact]
    public void An_extra_row_binds_for_one_solve_and_rows_that_conflict_have_no_answer()
    {
        var x = _programme.AddVariable(1);
        _programme.AddSquare(1, x);
        _programme.RequireAtLeast(x, 2);

        Assert.Equal(9, _programme.Solve([x - 3]).Value.Cost, 1e-7);
        Assert.Null(_programme.Solve([1 - x]));
        Assert.Equal(4, _programme.Solve().Value.Cost, 1e-7);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 60, MemberType = typeof(Seeds))]
    public void It_agrees_with_trying_every_set_of_binding_rows(int seed)
    {
        // The least of |Ax − b|² where Gx ≥ h.
        var random = new Random(seed);
        var size = random.Next(2, 5);
        var a = Matrix<double>.Build.Dense(size + 1, size, (_, _) => Draw());
        var b = Vector<double>.Build.Dense(a.RowCount, _ => 5 * Draw());
        var g = Matrix<double>.Build.Dense(random.Next(1, 8), size, (_, _) => Draw());
        var h = Vector<double>.Build.Dense(g.RowCount, _ => Draw());
        var x = Enumerable.Range(0, size).Select(_ => _programme.AddVariable(1)).ToList();
        foreach (var (i, row) in a.EnumerateRowsIndexed())
        {
            _programme.AddSquare(1, Times(row) - b[i]);
        }

        foreach (var (i, row) in g.EnumerateRowsIndexed())
        {
            _programme.RequireAtLeast(Times(row), h[i]);
        }

        var feasible = Stationary(a, b, g, h).Where(point => ((g * point) - h).Minimum() > -1e-9);
        var least = feasible.Min(point => (double?)((a * point) - b).PointwisePower(2).Sum());

        var found = _programme.Solve();
        Assert.Equal(least is null, found is null);
        Assert.Equal(least ?? 0, found?.Cost ?? 0, 1e-6 * (1 + (least ?? 0)));

        double Draw() => (2 * random.NextDouble()) - 1;

        Affine Times(Vector<double> row) =>
            x.Zip(row, (variable, weight) => weight * variable).Aggregate((sum, term) => sum + term);
    }

    /// <summary>The minimum with each set of rows held as equations, by Lagrange's linear system.</summary>
    private static IEnumerable<Vector<double>> Stationary(
        Matrix<double> a,
        Vector<double> b,
        Matrix<double> g,
        Vector<double> h
    )
    {
        var size = a.ColumnCount;
        var sets = Enumerable
            .Range(0, 1 << g.RowCount)
            .Select(bits => Enumerable.Range(0, g.RowCount).Where(row => (bits & (1 << row)) != 0).ToList());
        foreach (var binding in sets.Where(set => set.Count <= size))
        {
            var system = Matrix<double>.Build.Dense(size + binding.Count, size + binding.Count);
            system.SetSubMatrix(0, 0, a.TransposeThisAndMultiply(a));
            foreach (var (i, row) in binding.Index())
            {
                system.SetRow(size + i, 0, size, g.Row(row));
                system.SetColumn(size + i, 0, size, g.Row(row));
            }

            var right = a.TransposeThisAndMultiply(b).Concat(binding.Select(row => h[row]));
            yield return system.Solve(Vector<double>.Build.DenseOfEnumerable(right)).SubVector(0, size);
        }
    }
}
