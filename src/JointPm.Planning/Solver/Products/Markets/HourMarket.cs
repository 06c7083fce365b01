using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Trading;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>
/// The relaxation of a fleet of several products. Machines sell useful hours, and products buy them as lots. In each
/// round everyone answers the prices, which gives a bound. They then trade among the answers that they have given so
/// far, which moves the prices.
/// </summary>
internal sealed class HourMarket
{
    private readonly Catalogue _catalogue;
    private readonly Pricer _pricer;
    private readonly LotProgramme _lots;
    private readonly Bids _bids;
    private readonly Market _market;
    private readonly Trader[] _machines;
    private readonly Trader[] _products;
    private readonly Supply[] _visits;
    private readonly Supply[] _setups;

    // What is taken whatever the prices.
    private Bid _settled;

    // Scales how far the prices move in a round.
    private double _response = 1;

    public HourMarket(Catalogue catalogue, MarketRows rows, int threads)
    {
        _catalogue = catalogue;
        Rows = rows;
        Rules = catalogue.Instance.Rules;
        _pricer = new Pricer(catalogue.Instance, threads);
        _lots = new LotProgramme(catalogue, rows);
        _bids = new Bids(catalogue, rows);
        _settled = _bids.OfSettled(reserved: []);
        _market = new Market(rows.Guess(markup: 1));
        _market.Add(_settled, weight: 1);
        _visits = [.. catalogue.Instance.Periods.Select(k => new Supply(_bids.OfVisit(k), Most: 0))];
        _setups = [.. FurtherSetups()];
        LimitVisits();

        var first = Ask(rows.Guess(markup: 1));
        _machines = [.. first.Machines.Select(bid => new Trader(_market, bid))];
        _products = [.. first.Products.Select(bid => new Trader(_market, bid))];
        _market.Recentre(share: 0, rows.Stiffness);
        foreach (var markup in FirstMarkups)
        {
            Learn(Ask(rows.Guess(markup)));
        }
    }

    /// <summary>A copy for another thread to narrow.</summary>
    public HourMarket(HourMarket other)
    {
        _catalogue = other._catalogue;
        Rows = other.Rows;
        Rules = other.Rules;
        Best = other.Best;
        _response = Math.Max(other._response, ResponseInDive);
        _pricer = new Pricer(_catalogue.Instance, threads: 1);
        _lots = new LotProgramme(_catalogue, Rows);
        _bids = new Bids(_catalogue, Rows);
        _settled = other._settled;
        _market = new Market(other._market);
        _machines = Array.ConvertAll(other._machines, trader => new Trader(trader));
        _products = Array.ConvertAll(other._products, trader => new Trader(trader));
        _visits = Array.ConvertAll(other._visits, supply => supply with { });
        _setups = Array.ConvertAll(other._setups, supply => supply with { });
    }

    public MarketRows Rows { get; }

    public Restrictions Rules { get; private set; }

    /// <summary>
    /// The prices with the highest Lagrangian value since the rules were last narrowed. Only certifying them makes that
    /// a bound.
    /// </summary>
    public (Prices Prices, double Value) Best { get; private set; } = (null!, double.NegativeInfinity);

    /// <summary>
    /// How far the last answers fell short of the blends or the best value. While that is far, the prices are not right
    /// yet.
    /// </summary>
    public double Promise { get; private set; } = double.PositiveInfinity;

    public double VisitsIn(int period) => _visits[period].Amount;

    public IEnumerable<(Schedule Schedule, double Weight)> BlendOf(int machine) =>
        _machines[machine].Blend.Select(part => (part.Bid.Schedule!, part.Weight));

    /// <summary>
    /// The centre moves only to prices that beat the best, as in a proximal bundle method. Prices move
    /// further after a round that raised the value, and less far after one that did not.
    /// </summary>
    public void Run(int rounds, CancellationToken cancellation)
    {
        for (var round = 0; round < rounds && !cancellation.IsCancellationRequested; round++)
        {
            Trade();
            var best = Best.Value;
            var answers = Ask(_market.Prices());
            var promised = _machines.Concat(_products).Sum(trader => trader.Priced(_market)) + PricedSupplies();
            Promise = Math.Max(promised, Best.Value) - answers.Value;
            var isBetter = answers.Value > best;
            _response = Math.Clamp(_response * (isBetter ? Boldening : Calming), LeastResponse, MostResponse);
            _market.Recentre(isBetter ? 1 : 0, (row, price) => _response * Rows.Stiffness(row, price));
            Learn(answers);
        }
    }

    /// <summary>
    /// Keeps back a share of the hours that the machines now sell, for what whole lots will waste. The values that
    /// follow prove nothing.
    /// </summary>
    public void Reserve(double share)
    {
        var reserved = _machines.SelectMany(
            (trader, m) =>
                trader.Blend.Select(part => (_catalogue.TypeOf[m], part.Bid.Schedule!.Output, share * part.Weight))
        );
        _market.Add(_settled, weight: -1);
        _settled = _bids.OfSettled(reserved);
        _market.Add(_settled, weight: 1);
        Best = (Best.Prices, double.NegativeInfinity);
    }

    /// <summary>Holds the machines and the crew to fewer choices. Every machine must still have a schedule.</summary>
    public void Narrow(Restrictions rules)
    {
        var prices = Best.Prices;
        int[] changed = [.. Enumerable.Range(0, _machines.Length).Where(m => rules.Machines[m] != Rules.Machines[m])];
        Rules = rules;
        Best = (prices, double.NegativeInfinity);
        LimitVisits();
        var answers = new MachineAnswers(_catalogue.Instance, prices, rules, Rows.Links);
        _pricer.Ask(answers, Pricer.Batches(_catalogue.Instance, changed));
        foreach (var m in changed)
        {
            var substitute = _bids.OfMachine(m, answers.Schedules[m]!);
            _machines[m].Narrow(_market, bid => rules.Machines[m].Allow(bid.Schedule!), substitute);
        }
    }

    private IEnumerable<Supply> FurtherSetups() =>
        from way in _catalogue.Ways
        from k in _catalogue.Instance.Periods
        from length in Rows.Lengths(way.Type, k)
        where length > way.SetupHours
        select new Supply(_bids.OfSetup(way, k, length), SetupsPerMachine * _catalogue.MachinesOf[way.Type].Length);

    private void LimitVisits()
    {
        foreach (var (k, visits) in _visits.Index())
        {
            visits.Limit(_market, Rules.LeastVisits[k], Rules.MostVisits[k]);
        }
    }

    private Answers Ask(double[] byRow)
    {
        var plans = Enumerable.Range(0, _catalogue.Products.Length).Select(p => _lots.Solve(p, byRow)).ToList();
        var ofSettled = _settled.Cost + _settled.Rows.Zip(_settled.Takes, (row, takes) => byRow[row] * takes).Sum();
        var ofProducts = ofSettled + plans.Sum(plan => plan.Value);
        var prices = Rows.Offered(byRow, ofProducts, [.. plans.Select(plan => plan.UnitCosts)]);
        var machines = _pricer.Ask(new MachineAnswers(_catalogue.Instance, prices, Rules, Rows.Links));
        var value = ofProducts + machines.Value;
        Best = value > Best.Value ? (prices, value) : Best;
        return new Answers(
            [.. machines.Schedules.Select((schedule, m) => _bids.OfMachine(m, schedule!))],
            [.. plans.Select(_bids.OfProduct)],
            value
        );
    }

    private double PricedSupplies() =>
        _market.Priced(_settled)
        + _visits
            .Concat(_setups)
            .Where(supply => supply.Amount > 0)
            .Sum(supply => supply.Amount * _market.Priced(supply.Bid));

    private void Learn(Answers answers)
    {
        foreach (var (trader, bid) in _machines.Zip(answers.Machines).Concat(_products.Zip(answers.Products)))
        {
            trader.Learn(_market, bid);
        }
    }

    private void Trade()
    {
        for (var pass = 0; pass < PassesPerRound; pass++)
        {
            Array.ForEach(_machines, trader => trader.Trade(_market));
            Array.ForEach(_visits, supply => supply.Trade(_market));
            Array.ForEach(_products, trader => trader.Trade(_market));
            foreach (var supply in _setups)
            {
                supply.Trade(_market);
            }
        }
    }

    private sealed record Answers(Bid[] Machines, Bid[] Products, double Value);
}
