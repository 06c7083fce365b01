using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Settling;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>The terms on which the machines choose in one sweep.</summary>
/// <param name="Machines">Those that choose, in their order.</param>
/// <param name="Rules">By machine.</param>
/// <param name="Response">
/// See <see cref="UnitPrices.Clear"/>. The higher it is, the less they change their hours.
/// </param>
/// <param name="PaidVisits">
/// By period, the visits that take place anyway. A machine pays for any other that it needs.
/// </param>
internal sealed record Sweep(int[] Machines, Func<int, StepRule[]> Rules, double Response, int[] PaidVisits)
{
    /// <summary>By machine and period, a charge for a place, which keeps it for whoever needs it most.</summary>
    public Func<int, int, double>? Crowding { get; init; }
}

/// <summary>
/// Gives each machine in turn one whole schedule: its best answer to the prices and the places that the others leave,
/// with the cost of making up for any change in its hours.
/// </summary>
internal sealed class Settling
{
    private readonly Instance _instance;
    private readonly MachineProgramme _programme;
    private readonly UnitPrices _units;
    private readonly Blend[]? _blends;
    private readonly Schedule?[] _schedules;

    // By machine, whether its services hold their places, and by period how many are held.
    private readonly bool[] _isSeated;
    private readonly int[] _services;
    private readonly double[] _servicePrices;
    private readonly Pull _pull;

    /// <summary>From a relaxation. No machine has a place in a visit yet.</summary>
    public Settling(Instance instance, MachineProgramme programme, StockCurve[] curves, double[] prices, Blend[] blends)
        : this(instance, programme, new UnitPrices(instance, curves, prices, blends.Select(blend => blend.Output))) =>
        _blends = blends;

    /// <summary>From a plan.</summary>
    public Settling(
        Instance instance,
        MachineProgramme programme,
        StockCurve[] curves,
        double[] prices,
        Schedule[] plan
    )
        : this(instance, programme, new UnitPrices(instance, curves, prices, plan.Select(schedule => schedule.Output)))
    {
        plan.CopyTo(_schedules, 0);
        for (var m = 0; m < plan.Length; m++)
        {
            Seat(m, isSeated: true);
        }
    }

    private Settling(Instance instance, MachineProgramme programme, UnitPrices units)
    {
        _instance = instance;
        _programme = programme;
        _units = units;
        _schedules = new Schedule?[instance.Machines.Length];
        _isSeated = new bool[instance.Machines.Length];
        _services = [.. instance.Periods.Select(instance.Rules.BookedServices)];
        _servicePrices = new double[instance.Horizon];
        _pull = new Pull(new double[instance.Horizon], new double[instance.Horizon]);
    }

    /// <summary>By machine, once it has chosen.</summary>
    public Schedule[] Schedules => _schedules!;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _units.Work;

    /// <summary>Gives up the places of some machines, until they choose again.</summary>
    public void Unseat(int[] machines) => Array.ForEach(machines, m => Seat(m, isSeated: false));

    /// <summary>False if it was cancelled, or a machine's pinned hours found no place for their services.</summary>
    public bool Run(Sweep sweep, CancellationToken cancellation)
    {
        var betweenClearings = 1 + (sweep.Machines.Length / ClearingsPerSweep);
        foreach (var (turn, m) in sweep.Machines.Index())
        {
            if (turn % betweenClearings == 0)
            {
                _units.Clear(sweep.Response);
                _units.Recentre(Stride * betweenClearings / sweep.Machines.Length);
            }

            if (cancellation.IsCancellationRequested || !Choose(m, sweep))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Choose(int m, Sweep sweep)
    {
        var machine = _instance.Machines[m];
        var was = _schedules[m];
        var perShift = machine.Type.UnitsPerShift;
        Seat(m, isSeated: false);
        for (var k = 0; k < _instance.Horizon; k++)
        {
            _pull.Shifts[k] = was is null ? _blends![m].Shifts[k] : was.Steps[k].Shifts;
            _pull.Stiffness[k] = _units.Stiffness[k] * perShift * perShift / 2;
            _servicePrices[k] = PriceOfService(m, k, sweep);
        }

        _programme.Begin(machine.Kind, _units.Now, _servicePrices, rough: true);
        if (!double.IsFinite(_programme.Solve(new Request(machine, sweep.Rules(m)) { Pull = _pull })))
        {
            return false;
        }

        var chosen = _programme.Trace();
        _units.Move(was?.Output ?? _blends![m].Output, chosen.Output, share: 1);
        _schedules[m] = chosen;
        Seat(m, isSeated: true);
        return true;
    }

    private double PriceOfService(int m, int k, Sweep sweep)
    {
        if (_instance.Rules.Machines[m][k].BooksService)
        {
            return 0;
        }

        var crew = _instance.Crew;
        var visits = crew.VisitsFor(_services[k] + 1);
        if (visits > _instance.Rules.MostVisits[k])
        {
            return double.PositiveInfinity;
        }

        var needsAnother = visits > Math.Max(sweep.PaidVisits[k], crew.VisitsFor(_services[k]));
        return (needsAnother ? crew.VisitCost : 0) + (sweep.Crowding?.Invoke(m, k) ?? 0);
    }

    /// <summary>A booked service holds its place all along.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Seat(int m, bool isSeated)
    {
        if (_isSeated[m] == isSeated)
        {
            return;
        }

        _isSeated[m] = isSeated;
        var steps = _schedules[m]!.Steps;
        var change = isSeated ? 1 : -1;
        for (var k = 0; k < steps.Length; k++)
        {
            _services[k] += steps[k].Service && !_instance.Rules.Machines[m][k].BooksService ? change : 0;
        }
    }
}
