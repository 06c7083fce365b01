using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using static JointPm.Planning.Solver.ProductTuning.Trading;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>A machine or a product in the market. It holds a blend of the bids that it has made, of weight 1.</summary>
internal sealed class Trader
{
    private readonly List<Holding> _holdings;

    public Trader(Market market, Bid first)
    {
        _holdings = [new Holding(first) { Weight = 1 }];
        market.Add(first, weight: 1);
    }

    public Trader(Trader other) => _holdings = other._holdings.ConvertAll(holding => holding with { });

    public IEnumerable<(Bid Bid, double Weight)> Blend =>
        _holdings.Where(holding => holding.Weight > 0).Select(holding => (holding.Bid, holding.Weight));

    /// <summary>What its blend costs with its rows paid for.</summary>
    public double Priced(Market market) => Blend.Sum(part => part.Weight * market.Priced(part.Bid));

    /// <summary>Adds a bid unless it has one as good, and forgets those that it has long had no use for.</summary>
    public void Learn(Market market, Bid bid)
    {
        _holdings.ForEach(holding => holding.RoundsIdle = holding.Weight > 0 ? 0 : holding.RoundsIdle + 1);
        _holdings.RemoveAll(holding => holding.RoundsIdle > RoundsRemembered);
        var priced = market.Priced(bid);
        if (!_holdings.Exists(holding => Math.Abs(market.Priced(holding.Bid) - priced) < Tolerances.Money))
        {
            _holdings.Add(new Holding(bid));
        }
    }

    /// <summary>Moves weight from its dearest bids to its cheapest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trade(Market market)
    {
        var cheapest = _holdings[0];
        foreach (var holding in _holdings)
        {
            holding.Priced = market.Priced(holding.Bid);
            cheapest = holding.Priced < cheapest.Priced ? holding : cheapest;
        }

        for (
            var i = 0;
            i < ExchangesPerTurn && Dearest() is { } dearest && dearest.Priced > cheapest.Priced + Tolerances.Money;
            i++
        )
        {
            var moved = market.Exchange(dearest.Bid, cheapest.Bid, dearest.Weight);
            dearest.Weight -= moved;
            cheapest.Weight += moved;
            dearest.Priced = double.NegativeInfinity;
        }
    }

    /// <summary>Gives the weight of every bid that is no longer allowed to one that is.</summary>
    public void Narrow(Market market, Func<Bid, bool> isAllowed, Bid substitute)
    {
        var barred = _holdings.FindAll(holding => !isAllowed(holding.Bid));
        var weight = barred.Sum(holding => holding.Weight);
        barred.ForEach(holding => market.Add(holding.Bid, -holding.Weight));
        market.Add(substitute, weight);
        _holdings.RemoveAll(holding => !isAllowed(holding.Bid));
        _holdings.Add(new Holding(substitute) { Weight = weight });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Holding? Dearest()
    {
        Holding? dearest = null;
        foreach (var holding in _holdings)
        {
            dearest = holding.Weight > 0 && (dearest is null || holding.Priced > dearest.Priced) ? holding : dearest;
        }

        return dearest;
    }

    private sealed record Holding(Bid Bid)
    {
        public double Weight { get; set; }

        public double Priced { get; set; }

        public int RoundsIdle { get; set; }
    }
}

/// <summary>Something of which the market may have any amount between two limits, such as visits.</summary>
internal sealed record Supply(Bid Bid, double Most)
{
    public double Least { get; private set; }

    public double Most { get; private set; } = Most;

    public double Amount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trade(Market market)
    {
        var priced = market.Priced(Bid);
        if (priced < -Tolerances.Money && Amount < Most)
        {
            Amount += market.Exchange(less: null, Bid, Most - Amount);
        }
        else if (priced > Tolerances.Money && Amount > Least)
        {
            Amount -= market.Exchange(Bid, more: null, Amount - Least);
        }
    }

    public void Limit(Market market, double least, double most)
    {
        var amount = Math.Clamp(Amount, least, most);
        market.Add(Bid, amount - Amount);
        Least = least;
        Most = most;
        Amount = amount;
    }
}
