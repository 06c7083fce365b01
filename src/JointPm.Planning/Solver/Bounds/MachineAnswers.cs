using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>What the machines and the crew do at some prices. Threads may ask different machines at once.</summary>
internal sealed class MachineAnswers
{
    private readonly Instance _instance;
    private readonly Prices _prices;
    private readonly Restrictions _rules;
    private readonly double[] _values;

    // A link's price is charged to its machine's service, and paid to its period's visits.
    private readonly double[]?[] _surcharges;
    private readonly double[] _paidPerVisit;

    public MachineAnswers(Instance instance, Prices prices, Restrictions rules, IReadOnlyList<Link> links)
    {
        _instance = instance;
        _prices = prices;
        _rules = rules;
        _values = new double[instance.Machines.Length];
        _surcharges = new double[]?[instance.Machines.Length];
        _paidPerVisit = new double[instance.Horizon];
        Schedules = new Schedule?[instance.Machines.Length];
        for (var i = 0; i < Math.Min(links.Count, prices.Links.Length); i++)
        {
            var (m, k) = links[i];
            _surcharges[m] ??= new double[instance.Horizon];
            _surcharges[m]![k] = prices.Links[i];
            _paidPerVisit[k] += prices.Links[i];
        }
    }

    /// <summary>Whether every number of shifts is tried, and no schedule is wanted.</summary>
    public bool IsForProof { get; init; }

    /// <summary>By machine. Null for one that has not been asked, or whose rules admit none.</summary>
    public Schedule?[] Schedules { get; }

    /// <summary>Their share of the Lagrangian value, once every machine has been asked.</summary>
    public double Value => _values.Sum() + OfCrew();

    /// <param name="batch">Machines of one kind.</param>
    public void Ask(int[] batch, MachineProgramme programme)
    {
        programme.Begin(_prices.OfferTo(_instance.Machines[batch[0]].Kind, rough: !IsForProof));
        foreach (var m in batch)
        {
            if (_rules.Frozen[m] is { } frozen)
            {
                _values[m] = Priced(frozen, _surcharges[m]);
                Schedules[m] = frozen;
                continue;
            }

            var request = new Request(_instance.Machines[m], _rules.Machines[m]) { Surcharges = _surcharges[m] };
            _values[m] = programme.Solve(request);
            Schedules[m] = double.IsFinite(_values[m]) && !IsForProof ? programme.Trace() : null;
        }
    }

    private double Priced(Schedule schedule, double[]? surcharges)
    {
        var value = schedule.Cost - Sums.Dot(schedule.Output, _prices.Unit);
        for (var k = 0; k < schedule.Steps.Length; k++)
        {
            value += schedule.Steps[k].Service ? _prices.Service[k] + (surcharges?[k] ?? 0) : 0;
        }

        return value;
    }

    /// <summary>
    /// The crew makes every visit that it may where a visit earns more than it costs, and else the fewest.
    /// </summary>
    private double OfCrew()
    {
        var value = 0.0;
        for (var k = 0; k < _instance.Horizon; k++)
        {
            var net = _instance.Crew.VisitCost - (_instance.PlacesPerVisit * _prices.Service[k]) - _paidPerVisit[k];
            value += net * (net < 0 ? _rules.MostVisits[k] : _rules.LeastVisits[k]);
        }

        return value;
    }
}
