using Google.OrTools.LinearSolver;
using JointPm.Planning.Solver.Lp;
using OrTools = Google.OrTools.LinearSolver.Solver;

namespace JointPm.Planning.Tests;

public class SimplexTests
{
    private const int MostRows = 16;
    private const double BanCost = 1e6;

    private readonly BlockSimplex _simplex = new(MostRows, BanCost);

    // The same programme once more, to hand to another solver.
    private readonly List<(double Target, double Under, double Over)> _rows = [];
    private readonly List<Block> _blocks = [];
    private readonly List<Column> _free = [];

    [Fact]
    public void A_programme_worked_by_hand()
    {
        // Two machines can make 10 each, for 20 and for 50. Of the 14 wanted, the dearer makes 4, at 5 a unit.
        AddRow(14, under: 100, over: 1);
        Column cheap = new(20, 0, [10]),
            dear = new(50, 0, [10]);
        AddBlock(new Column(0, 0, [0]), cheap);
        AddBlock(new Column(0, 0, [0]), dear);

        _simplex.Solve(tolerance: 1e-9, default);

        Assert.Equal(40, _simplex.Objective, 1e-4);
        Assert.Equal(5, _simplex.Duals[0], 1e-9);
        Assert.Equal(1, cheap.Weight, 1e-6);
        Assert.Equal(0.4, dear.Weight, 1e-6);
    }

    /// <summary>Small whole numbers make ties and degenerate pivots common.</summary>
    [Theory, MemberData(nameof(Seeds.UpTo), 60, MemberType = typeof(Seeds))]
    public void It_agrees_with_glop_from_cold_and_after_each_kind_of_change(int seed)
    {
        var random = new Random(seed);
        var blocks = random.Next(1, 40);
        Repeat(random.Next(1, 12), () => AddRow(random.Next(3 * blocks), random.Next(1, 30), random.Next(4)));
        Repeat(blocks, () => AddBlock([.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => Draw(random))]));
        Repeat(random.Next(4), () => AddFree(Draw(random)));
        AssertOptimal();

        _blocks.ForEach(block => _simplex.Add(block, Draw(random)));
        AssertOptimal();

        foreach (var block in _blocks.Where(_ => random.Next(3) == 0))
        {
            block.Key.Banned = true;
        }

        AssertOptimal();

        AddRow(random.Next(blocks), under: 20, over: 20);
        _blocks.ForEach(block => block.Columns.ForEach(column => column.SetEntry(_rows.Count - 1, random.Next(2))));
        AssertOptimal();
    }

    private static void Repeat(int times, Action action)
    {
        for (var i = 0; i < times; i++)
        {
            action();
        }
    }

    private Column Draw(Random random)
    {
        var first = random.Next(_rows.Count);
        var entries = Enumerable.Range(0, random.Next(_rows.Count - first) + 1).Select(_ => (double)random.Next(-2, 7));
        return new Column(random.Next(40), first, [.. entries]);
    }

    private void AddRow(double target, double under, double over)
    {
        _simplex.AddRow(target, under, over);
        _rows.Add((target, under, over));
    }

    private void AddFree(Column column)
    {
        _simplex.AddFree(column);
        _free.Add(column);
    }

    private void AddBlock(params Column[] columns)
    {
        var block = _simplex.AddBlock(columns[0]);
        Array.ForEach(columns[1..], column => _simplex.Add(block, column));
        _blocks.Add(block);
    }

    /// <summary>The objective, the cost of the weights and the bound of the duals must each be the optimum.</summary>
    private void AssertOptimal()
    {
        _simplex.Solve(tolerance: 1e-9, default);
        var optimum = SolveWithGlop();

        Assert.Equal(optimum, _simplex.Objective, 1e-2);
        Assert.Equal(optimum, CostOfWeights(), 1e-2);
        Assert.Equal(optimum, BoundOfDuals(), 1e-2);
        Assert.All(_blocks, block => Assert.Equal(1, block.Columns.Sum(column => column.Weight), 1e-6));
        Assert.All(Columns, column => Assert.True(column.Weight > -1e-6));
    }

    private IEnumerable<Column> Columns => _blocks.SelectMany(block => block.Columns).Concat(_free);

    private static double Entry(Column column, int row) => column.Entries.ElementAtOrDefault(row - column.FirstRow);

    private double CostOfWeights()
    {
        var ofSlacks = _rows.Select(
            (row, i) =>
            {
                var miss = row.Target - Columns.Sum(column => column.Weight * Entry(column, i));
                return miss > 0 ? miss * row.Under : -miss * row.Over;
            }
        );
        return Columns.Sum(column => column.Weight * column.Cost) + ofSlacks.Sum();
    }

    private double BoundOfDuals()
    {
        var duals = _simplex.Duals.ToArray();
        Assert.All(_rows, (row, i) => Assert.InRange(duals[i], -row.Over - 1e-4, row.Under + 1e-4));
        Assert.All(_free, column => Assert.True(Priced(column) > -1e-4));
        var ofBlocks = _blocks.Sum(block => block.Columns.Where(column => !column.Banned).Min(Priced));
        return ofBlocks + _rows.Select((row, i) => row.Target * duals[i]).Sum();

        double Priced(Column column) => column.Cost - duals.Select((dual, i) => dual * Entry(column, i)).Sum();
    }

    private double SolveWithGlop()
    {
        using var glop = OrTools.CreateSolver("GLOP");
        var rows = _rows.ConvertAll(row => glop.MakeConstraint(row.Target, row.Target));
        var sums = _blocks.ToDictionary(block => block, _ => glop.MakeConstraint(1, 1));
        foreach (var (row, (_, under, over)) in rows.Zip(_rows))
        {
            row.SetCoefficient(Priced(under), 1);
            row.SetCoefficient(Priced(over), -1);
        }

        foreach (var column in Columns.Where(column => !column.Banned))
        {
            var weight = Priced(column.Cost);
            foreach (var (i, row) in rows.Index())
            {
                row.SetCoefficient(weight, Entry(column, i));
            }

            if (column.Block is not null)
            {
                sums[column.Block].SetCoefficient(weight, 1);
            }
        }

        glop.Objective().SetMinimization();
        Assert.Equal(OrTools.ResultStatus.OPTIMAL, glop.Solve());
        return glop.Objective().Value();

        Variable Priced(double cost)
        {
            var variable = glop.MakeNumVar(0, double.PositiveInfinity, "");
            glop.Objective().SetCoefficient(variable, cost);
            return variable;
        }
    }
}
