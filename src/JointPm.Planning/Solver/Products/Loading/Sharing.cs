using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Loading;

/// <summary>
/// Shares one product's units among its warehouses, each just in time, as if vehicles were divisible.
/// </summary>
/// <param name="supply">By period, all that the store has had.</param>
internal sealed class Sharing(ProductModel product, double[] supply)
{
    private readonly Store _store = product.Store;

    /// <summary>The totals sent, by line and period.</summary>
    public double[][] Totals()
    {
        var dearestFirst = Enumerable.Range(0, product.Lines.Length).OrderByDescending(ShortfallCostOf).ToList();
        var together = ServedInTurn([dearestFirst]);
        var groups = dearestFirst.GroupBy(ShortfallCostOf, (_, lines) => lines.ToList()).ToList();

        // When units are scarce, it may pay to hold some back for a warehouse whose shortfall costs more.
        return groups.Count > 1 ? new[] { together, ServedInTurn(groups) }.MinBy(CostOf)! : together;
    }

    private double ShortfallCostOf(int line) => product.Lines[line].Terms.ShortfallCost;

    private double CostOf(double[][] totals) =>
        supply
            .Select(
                (had, k) =>
                    Objective.OfStock(_store, had - totals.Sum(sent => sent[k])).Total
                    + product.Lines.Zip(totals, (line, sent) => line.Model.CostOfStock(k, sent[k])).Sum()
            )
            .Sum();

    /// <summary>Each group gets all that it needs over the whole horizon before the next gets anything.</summary>
    private double[][] ServedInTurn(List<List<int>> groups)
    {
        var totals = Array.ConvertAll(product.Lines, _ => new double[supply.Length]);
        double[] left = [.. supply];
        groups.ForEach(lines => Serve(lines, totals, left));
        foreach (var (line, sent) in product.Lines.Zip(totals).OrderBy(pair => pair.First.Terms.HoldingCost))
        {
            if (line.Terms.HoldingCost < _store.HoldingCost)
            {
                SendEarly(sent, left, saving: _store.HoldingCost - line.Terms.HoldingCost);
            }
        }

        return totals;
    }

    private void Serve(List<int> lines, double[][] totals, double[] left)
    {
        var free = LeastFromThenOn(left);
        var given = 0.0;
        for (var k = 0; k < supply.Length; k++)
        {
            foreach (var i in lines)
            {
                totals[i][k] = k > 0 ? totals[i][k - 1] : 0;
            }

            // A backlog comes before a safety stock that costs as much, since it takes no holding.
            var needs = lines.SelectMany(i => NeedsOf(i, k)).OrderByDescending(need => need.Saving);
            foreach (var (i, total, saving) in needs.Where(need => need.Saving > 0))
            {
                var kept = KeptDespite(saving);
                var units = Math.Max(0, Math.Min(total - totals[i][k], free[k] - kept - given));
                totals[i][k] += units;
                given += units;
            }

            left[k] -= given;
        }
    }

    private Need[] NeedsOf(int i, int k)
    {
        var (model, terms) = (product.Lines[i].Model, product.Lines[i].Terms);
        var ofBacklog = terms.ShortfallCost + _store.HoldingCost;
        return
        [
            new(i, Math.Min(model.Empty[k], model.Safe[k]), ofBacklog),
            new(i, model.Safe[k], ofBacklog - terms.HoldingCost),
        ];
    }

    /// <summary>
    /// Where holding is cheaper than in the store, a warehouse takes its units as soon as they are free.
    /// </summary>
    private void SendEarly(double[] sent, double[] left, double saving)
    {
        var kept = KeptDespite(saving);
        var most = LeastFromThenOn([.. sent.Zip(left, (total, spare) => total + Math.Max(0, spare - kept))]);
        for (var k = 0; k < sent.Length; k++)
        {
            left[k] -= most[k] - sent[k];
            sent[k] = most[k];
        }
    }

    /// <summary>The store's reserve, unless each unit of it would save more elsewhere than missing it costs.</summary>
    private double KeptDespite(double saving) => saving < _store.ShortfallCost ? _store.Reserve.Units : 0;

    private static double[] LeastFromThenOn(double[] values)
    {
        double[] least = [.. values];
        for (var k = least.Length - 2; k >= 0; k--)
        {
            least[k] = Math.Min(least[k], least[k + 1]);
        }

        return least;
    }

    /// <summary>A total that a line should have been sent, and what each unit of it saves in a period.</summary>
    private readonly record struct Need(int Line, double Total, double Saving);
}
