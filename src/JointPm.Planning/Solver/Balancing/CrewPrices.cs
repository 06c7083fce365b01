using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Ascending;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// The fleet's services by period, and the prices that answer them. The crew makes the share of a visit that those
/// prices pay for. Where one visit could service much of the fleet, each machine also has a price of its own for every
/// period, or a lone service would pay for only its place.
/// </summary>
internal sealed class CrewPrices
{
    private readonly Instance _instance;
    private readonly int _horizon;
    private readonly int _linked;
    private readonly double _usualPrice;

    // A row of periods for the places, and then one for each machine that has links.
    private readonly double[] _services;
    private readonly double[] _centre;
    private readonly double[] _now;
    private readonly double[] _stiffness;

    /// <param name="start">With this instance's <see cref="LinksOf"/>, or with none.</param>
    public CrewPrices(Instance instance, Prices start, Blend[] blends)
    {
        _instance = instance;
        _horizon = instance.Horizon;
        _linked = LinkedMachines(instance);
        var ofShift = instance.UsualUnitCost * instance.Machines.Average(machine => machine.Type.UnitsPerShift);
        _usualPrice =
            instance.CostOfPlace + Math.Max(ofShift, instance.Machines.Average(machine => machine.Type.Pm.Cost));
        _centre = [.. start.Service, .. start.Links];
        Array.Resize(ref _centre, (1 + _linked) * _horizon);
        _now = [.. _centre];
        _services = new double[_centre.Length];
        _stiffness = new double[_centre.Length];
        Visits = new double[_horizon];
        foreach (var (m, blend) in blends.Index())
        {
            for (var k = 0; k < _horizon; k++)
            {
                Add(m, k, blend.Services[k]);
            }
        }
    }

    /// <summary>By period, when the prices were last set.</summary>
    public double[] Visits { get; }

    public static Link[] LinksOf(Instance instance) =>
        [.. from m in Enumerable.Range(0, LinkedMachines(instance)) from k in instance.Periods select new Link(m, k)];

    public Prices NowWith(double[] unit) => new([.. unit], _now[.._horizon], _now[_horizon..]);

    public Prices CentreWith(double[] unit) => new([.. unit], _centre[.._horizon], _centre[_horizon..]);

    /// <summary>What a service costs a machine now.</summary>
    public double PriceOf(int machine, int period) =>
        Math.Max(0, _now[period]) + (machine < _linked ? Math.Max(0, _now[Cell(machine, period)]) : 0);

    /// <summary>How fast that rises with its services.</summary>
    public double StiffnessOf(int machine, int period) =>
        _stiffness[period] + (machine < _linked ? _stiffness[Cell(machine, period)] : 0);

    /// <summary>
    /// Moves a machine's services a share of the way to others. Until the prices are next set, they take all of that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int machine, double[] from, Step[] to, double share)
    {
        for (var k = 0; k < _horizon; k++)
        {
            Add(machine, k, share * (to[k].Services - from[k]));
        }
    }

    /// <param name="response">The share by which a place's price moves when the whole fleet more wants one.</param>
    public void Clear(Restrictions rules, double response)
    {
        for (var k = 0; k < _horizon; k++)
        {
            var price = Math.Max(_usualPrice, _centre[k]);
            for (var cell = k; cell < _now.Length; cell += _horizon)
            {
                _stiffness[cell] = response * price * (cell == k ? 1.0 / _instance.Machines.Length : LinkResponseShare);
            }

            Visits[k] = VisitsThatPay(k, rules.LeastVisits[k], rules.MostVisits[k]);
            for (var cell = k; cell < _now.Length; cell += _horizon)
            {
                _now[cell] = PriceAt(cell, Visits[k]);
            }
        }
    }

    /// <summary>Moves the centre a share of the way to the prices as they are.</summary>
    public void Recentre(double share)
    {
        for (var cell = 0; cell < _centre.Length; cell++)
        {
            _centre[cell] += share * (_now[cell] - _centre[cell]);
        }
    }

    private static int LinkedMachines(Instance instance)
    {
        var machines = instance.Machines.Length;
        var matters = instance.Crew.VisitCost > 0 && instance.PlacesPerVisit > 1;
        return matters && machines <= Math.Min(MostLinkedMachines, LinkedVisits * instance.PlacesPerVisit)
            ? machines
            : 0;
    }

    private void Add(int machine, int period, double services)
    {
        _services[period] += services;
        _now[period] += _stiffness[period] * services;
        if (machine < _linked)
        {
            var cell = Cell(machine, period);
            _services[cell] += services;
            _now[cell] += _stiffness[cell] * services;
        }
    }

    private int Cell(int machine, int period) => ((1 + machine) * _horizon) + period;

    private int PlacesIn(int cell) => cell < _horizon ? _instance.PlacesPerVisit : 1;

    private double PriceAt(int cell, double visits) =>
        Math.Max(0, _centre[cell] + (_stiffness[cell] * (_services[cell] - (PlacesIn(cell) * visits))));

    /// <summary>
    /// What a visit earns is convex and falls with their number, so Newton's method never overshoots.
    /// </summary>
    private double VisitsThatPay(int k, int least, int most)
    {
        var visits = (double)least;
        for (var step = 0; step <= _linked + 1 && visits < most; step++)
        {
            var profit = -_instance.Crew.VisitCost;
            var fall = 0.0;
            for (var cell = k; cell < _now.Length; cell += _horizon)
            {
                var price = PriceAt(cell, visits);
                profit += PlacesIn(cell) * price;
                fall += price > 0 ? _stiffness[cell] * PlacesIn(cell) * PlacesIn(cell) : 0;
            }

            if (profit <= Tolerances.Money)
            {
                break;
            }

            visits += profit / fall;
        }

        return Math.Min(visits, most);
    }
}
