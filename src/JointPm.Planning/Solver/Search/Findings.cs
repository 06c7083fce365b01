using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;

namespace JointPm.Planning.Solver.Search;

/// <summary>What a search knows so far, whichever method found it.</summary>
/// <param name="report">Is called whenever the best plan or the bound may have improved.</param>
internal sealed class Findings(Prices prices, Action report)
{
    public Draft? Best { get; private set; }

    /// <summary>No plan within the instance's rules costs less.</summary>
    public double Bound { get; private set; }

    /// <summary>The prices of the relaxation.</summary>
    public Prices Prices { get; private set; } = prices;

    /// <summary>The links that those price.</summary>
    public IReadOnlyList<Link> Links { get; private set; } = [];

    /// <summary>The relaxation's value, which unlike <see cref="Bound"/> is only an estimate.</summary>
    public double Value { get; private set; }

    public bool IsWithin(double gap) => Best is { } best && best.Cost - Bound <= (gap * best.Cost) + Tolerances.Money;

    /// <summary>Keeps a draft that is cheaper than the best.</summary>
    public void Consider(Draft? draft)
    {
        Best = Draft.Cheaper(Best, draft);
        report();
    }

    public void Prove(double bound)
    {
        Bound = Math.Max(Bound, bound);
        report();
    }

    public void Relaxed(Prices prices, IReadOnlyList<Link> links, double value)
    {
        Prices = prices;
        Links = links;
        Value = value;
    }
}
