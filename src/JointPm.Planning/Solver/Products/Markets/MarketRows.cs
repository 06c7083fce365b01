using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Balancing;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Trading;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>
/// The rows in which machines, products and the crew meet, for each type and period:
/// <list type="bullet">
/// <item>The lots take no more hours than the machines have useful ones.</item>
/// <item>The lots have no more hours past each of a few lengths than the machines run past it.</item>
/// <item>Each product's set-ups, at the lengths that they have paid for, hold its running time.</item>
/// <item>The services have places in visits, and in a small fleet each service has a whole visit.</item>
/// </list>
/// </summary>
internal sealed class MarketRows
{
    private readonly Catalogue _catalogue;
    private readonly int _horizon;
    private readonly int _firstPast;
    private readonly int _firstRun;
    private readonly int _firstPlace;
    private readonly int _firstLink;

    // By type and period.
    private readonly double[][][] _lengths;

    // By row: about what its price is, and how much of it is traded.
    private readonly double[] _usualPrice;
    private readonly double[] _volume;

    public MarketRows(Catalogue catalogue)
    {
        var instance = catalogue.Instance;
        _catalogue = catalogue;
        _horizon = instance.Horizon;
        _lengths =
        [
            .. catalogue.MachinesOf.Select(machines => instance.Periods.Select(k => LengthsOf(machines, k)).ToArray()),
        ];
        Links = CrewPrices.LinksOf(instance);
        _firstPast = catalogue.Types.Count * _horizon;
        _firstRun = _firstPast + (_firstPast * (MostLengths - 1));
        _firstPlace = _firstRun + (catalogue.Ways.Length * _horizon);
        _firstLink = _firstPlace + _horizon;
        Count = _firstLink + Links.Length;
        _usualPrice = new double[Count];
        _volume = new double[Count];
        Array.Fill(_volume, 1);
        HourCosts = [.. catalogue.MachinesOf.Select(machines => machines.Average(m => instance.Machines[m].UnitCost))];
        MeasureHours();
        MeasureCrew();
    }

    public int Count { get; }

    /// <summary>Every machine's in every period, or none.</summary>
    public Link[] Links { get; }

    /// <summary>By type, about what an hour costs.</summary>
    public double[] HourCosts { get; }

    /// <summary>
    /// The lengths of run at which an hour's price may rise, the longest last. None if no machine can run then.
    /// </summary>
    public double[] Lengths(int type, int period) => _lengths[type][period];

    public int Hours(int type, int period) => (type * _horizon) + period;

    /// <param name="length">Any but the longest.</param>
    public int Past(int type, int period, int length) =>
        _firstPast + (Hours(type, period) * (MostLengths - 1)) + length;

    public int Run(Way way, int period) => _firstRun + (way.Index * _horizon) + period;

    public int Place(int period) => _firstPlace + period;

    public int LinkOf(int machine, int period) => _firstLink + (machine * _horizon) + period;

    /// <summary>How fast a row's price rises with its excess, where it is now so high.</summary>
    public double Stiffness(int row, double price) => Math.Max(_usualPrice[row], price) / _volume[row];

    /// <summary>An hour at a multiple of its cost, and a place at its share of a full visit.</summary>
    public double[] Guess(double markup)
    {
        var prices = new double[Count];
        for (var row = 0; row < _firstPast; row++)
        {
            prices[row] = markup * HourCosts[row / _horizon];
        }

        foreach (var way in _catalogue.Ways)
        {
            Array.Fill(prices, PriceOfRun(way, markup * HourCosts[way.Type]), Run(way, 0), _horizon);
        }

        Array.Fill(prices, _catalogue.Instance.CostOfPlace, _firstPlace, _horizon);
        return prices;
    }

    /// <summary>What the machines and the crew see of some prices.</summary>
    /// <param name="ofProducts">The products' share of the Lagrangian value.</param>
    public Prices Offered(double[] prices, double ofProducts, double[][] unitCosts)
    {
        var periods = _catalogue.Instance.Periods;
        var byType = _catalogue.Types.Index().ToDictionary(type => type.Item.Id, type => OfType(type.Index));
        var mean = periods.Select(k => byType.Values.Average(hours => hours.Useful[k]));
        return new Prices([.. mean], prices[_firstPlace.._firstLink], prices[_firstLink..])
        {
            Products = new ProductPrices(byType, ofProducts, unitCosts),
        };

        HourPrices OfType(int t) =>
            new(prices[Hours(t, 0)..Hours(t + 1, 0)], [.. periods.Select(k => PremiumsOf(t, k))]);

        Premium[] PremiumsOf(int t, int k) =>
            [.. Lengths(t, k).SkipLast(1).Select((hours, l) => new Premium(hours, prices[Past(t, k, l)]))];
    }

    /// <summary>The kinks in the costs of the machine that can run longest, since good plans stop at those.</summary>
    private double[] LengthsOf(int[] machines, int k)
    {
        var instance = _catalogue.Instance;
        var longest = instance.Machines[machines.MaxBy(MostShifts)];
        var most = machines.Max(MostShifts);
        var shifts = longest.RunCosts[k].Kinks.Where(kink => kink < most).TakeLast(MostLengths - 1).Append(most);
        return most > 0 ? [.. shifts.Select(count => count * longest.Type.ShiftHours)] : [];

        int MostShifts(int m)
        {
            var machine = instance.Machines[m];
            var rule = instance.Rules.Machines[m][k];
            var canBeHere = rule.Allows(Choices.OnSite) && (machine.StartsOnSite || machine.Kind.CanBeInstalledIn(k));
            var ofService = machine.Type.ShiftsWithin(machine.Type.Pm.HoursAllowed);
            return canBeHere ? Math.Min(Math.Min(rule.MostShifts, machine.MostShiftsIn(k)), ofService) : 0;
        }
    }

    /// <summary>
    /// Spreads so much of a set-up over the run that the rest makes a period's hours the economic lot.
    /// </summary>
    private double PriceOfRun(Way way, double ofHour)
    {
        var hours = _catalogue.Types[way.Type].UsualHours;
        var units = way.Making.UnitsIn(hours);
        var demand = Math.Max(Tolerances.LeastDivisor, _catalogue.UsualUnits(way.Product));
        var rest = _catalogue.Curves[way.Product][0].Holding * units * Math.Max(0, units - demand) / (2 * demand);
        return Math.Max(0, way.SetupCost + (ofHour * way.SetupHours) - rest) / hours;
    }

    private void MeasureHours()
    {
        var ways = _catalogue.Ways.ToLookup(way => way.Type);
        var ofStock = _catalogue.Ways.Average(way => _catalogue.Curves[way.Product][0].Holding / way.HoursPerUnit);
        foreach (var (t, type) in _catalogue.Types.Index())
        {
            var hours = type.UsualHours * _catalogue.MachinesOf[t].Length;
            var ofSetup = ways[t].Select(SetupPerHour).DefaultIfEmpty().Average();
            var least = Math.Max(Tolerances.Money, LeastShareOfHour * (HourCosts[t] + ofStock));
            for (var k = 0; k < _horizon; k++)
            {
                Measure(Hours(t, k), HourCosts[t] + ofSetup + ofStock + least, hours / HourResponse);
                for (var l = 0; l < MostLengths - 1; l++)
                {
                    Measure(Past(t, k, l), Math.Max(least, ofSetup), hours / PremiumResponse);
                }

                foreach (var way in ways[t])
                {
                    var run = Math.Max(type.UsualHours, _catalogue.UsualHours(way));
                    Measure(Run(way, k), Math.Max(least, SetupPerHour(way)), run / RunResponse);
                }
            }

            double SetupPerHour(Way way) => (way.SetupCost + (HourCosts[t] * way.SetupHours)) / type.UsualHours;
        }
    }

    private void MeasureCrew()
    {
        var instance = _catalogue.Instance;
        var ofService = instance.Machines.Average(machine =>
            Math.Max(machine.Type.Pm.Cost, machine.UnitCost * machine.Type.ShiftHours)
        );
        for (var row = _firstPlace; row < Count; row++)
        {
            var services = row < _firstLink ? instance.Machines.Length / PlaceResponse : 1 / LinkResponse;
            Measure(row, instance.CostOfPlace + ofService + Tolerances.Money, services);
        }
    }

    private void Measure(int row, double price, double volume)
    {
        _usualPrice[row] = price;
        _volume[row] = volume;
    }
}
