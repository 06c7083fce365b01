using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Settling;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// Makes one plan of a relaxation. It fixes the shipments, then the leases, then the visits, and lets the prices answer
/// after each. Then every machine settles on a whole schedule.
/// </summary>
internal sealed class Construction
{
    private readonly Workbench _bench;
    private readonly Instance _instance;
    private readonly double[][] _targets;
    private readonly StockCurve[] _curves;
    private readonly Blend[] _blends;
    private readonly Restrictions _relaxedRules;
    private Restrictions _rules;
    private Prices _prices;
    private double[] _visits;

    public Construction(Workbench bench, Ascent relaxed, Restrictions rules)
    {
        _bench = bench;
        _instance = bench.Instance;
        _targets = ShipmentTargets.InWholeVehicles(_instance, relaxed.Best.Unit, bench.Shipments);
        foreach (var buyer in relaxed.Buyers)
        {
            var bought = ShipmentTargets.TotalsOf(buyer.Units);
            _targets[buyer.Warehouse] = ShipmentTargets.HeldTo(_targets[buyer.Warehouse], bought, buyer.Model);
        }

        _curves = StockCurves.Toward(_instance, _targets);
        _blends = Array.ConvertAll(relaxed.Blends, blend => new Blend(blend));
        _rules = rules;
        _relaxedRules = rules;
        _prices = relaxed.Centre;
        _visits = relaxed.Visits;
    }

    private IEnumerable<int> Machines => Enumerable.Range(0, _blends.Length);

    /// <summary>Null if it is cancelled too soon, or pinned hours do not fit the crew.</summary>
    /// <param name="hasty">Whether to go straight to whole schedules, which is several times quicker.</param>
    public Draft? Build(bool hasty)
    {
        if (!hasty)
        {
            FixLeases();
        }

        var visits = WholeVisits();
        if (!hasty)
        {
            FixVisits(visits);
        }

        var passes = hasty ? 1 : SolverTuning.Polishing.PassesAfterDive;
        var sweeps = hasty ? HastySweeps : Sweeps;
        return Settle(visits, sweeps) is { } schedules ? _bench.Polisher.Polish(schedules, _targets, passes) : null;
    }

    private static bool IsInDoubt(double presence) => presence > LeaseInDoubt && presence < 1 - LeaseInDoubt;

    /// <summary>
    /// The machines that are partly on site choose in turn, each seeing what those before it left undone.
    /// </summary>
    private void FixLeases()
    {
        var doubtful = _bench.InTurn(Machines.Where(m => _blends[m].Presence.Any(IsInDoubt)));
        var settling = new Settling(_instance, _bench.Machines, _curves, _prices.Unit, _blends);
        var sweep = new Sweep(doubtful, m => _rules.Machines[m], LeaseResponse, _rules.MostVisits)
        {
            Crowding = new CrewPrices(_instance, _prices, _blends).PriceOf,
        };

        // The first to choose did so among fractions, and gets a second turn.
        var hasSettled = settling.Run(sweep, _bench.Cancellation) && settling.Run(sweep, _bench.Cancellation);
        if (doubtful.Length == 0 || !hasSettled)
        {
            return;
        }

        var narrowed = _rules.Machines.ToArray();
        foreach (var m in doubtful)
        {
            var schedule = settling.Schedules[m];
            narrowed[m] = narrowed[m].And(k => schedule.Steps[k].OnSite ? StepRule.OnSite : StepRule.Away);
            _blends[m].MoveToward(schedule, share: 1);
        }

        _rules = _rules with { Machines = narrowed };
        _bench.Count(settling.Work);
        Reprice(PassesAfterLeases);
    }

    /// <summary>
    /// A visit is made whenever the shares of one add up to it, which spaces them as the relaxation does.
    /// </summary>
    private int[] WholeVisits()
    {
        var whole = new int[_instance.Horizon];
        var owed = _bench.Random.NextDouble();
        for (var k = 0; k < whole.Length; k++)
        {
            var below = (int)(_visits[k] + Tolerances.Mix.Visits);
            var above = (int)Math.Ceiling(_visits[k] - Tolerances.Mix.Visits);
            owed += _visits[k];
            whole[k] = Math.Clamp(owed >= below + 1 ? above : below, _rules.LeastVisits[k], _rules.MostVisits[k]);
            owed -= whole[k];
        }

        return whole;
    }

    private void FixVisits(int[] visits)
    {
        var ofOwnVisit = _prices.Service.Select((price, k) => visits[k] > 0 ? price : price + _instance.Crew.VisitCost);
        _rules = _rules with { LeastVisits = visits, MostVisits = visits };
        _prices = _prices with { Service = [.. ofOwnVisit] };
        Reprice(PassesAfterVisits);
    }

    private void Reprice(int passes)
    {
        var ascent = new Ascent(_instance, _bench.Pricer, _curves, buyers: [], _prices, _blends);
        ascent.Run(_rules, passes, _bench.Cancellation);
        _prices = ascent.Centre;
        _visits = ascent.Visits;
        _bench.Count(ascent.Work);
    }

    /// <summary>
    /// The first sweeps follow the relaxation's visits and their prices. The last ones go by true costs.
    /// </summary>
    private Schedule[]? Settle(int[] visits, int sweeps)
    {
        var settling = new Settling(_instance, _bench.Machines, _curves, _prices.Unit, _blends);
        var crew = new CrewPrices(_instance, _prices, _blends);
        var response = FirstResponse;
        var rules = _relaxedRules;
        Schedule[]? settled = null;
        for (var done = 0; done < sweeps; done++)
        {
            var paid = done == 0 ? visits : rules.LeastVisits;
            var sweep = new Sweep(_bench.InTurn(Machines), m => rules.Machines[m], response, paid)
            {
                Crowding = done < sweeps / 2 ? PriceOfPlace : null,
            };
            if (!settling.Run(sweep, _bench.Cancellation))
            {
                break;
            }

            settled = [.. settling.Schedules];
            response *= ResponseGrowth;
        }

        _bench.Count(settling.Work);
        return settled;

        double PriceOfPlace(int m, int k) => visits[k] > 0 ? crew.PriceOf(m, k) : 0;
    }
}
