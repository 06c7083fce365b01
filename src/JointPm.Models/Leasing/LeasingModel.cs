using JointPm.Models.Inputs;
using JointPm.Models.Numerics;

namespace JointPm.Models.Leasing;

/// <summary>Leased parallel machines with grouped services, after Askri, Hajej and Rezg (2017).</summary>
public sealed class LeasingModel
{
    /// <summary>The share by which output may miss what is needed, through rounding.</summary>
    private const double OutputTolerance = 1e-6;

    private readonly LeasingParameters _p;
    private readonly double[] _needed;

    /// <exception cref="InvalidInputException">The parameters admit no answer.</exception>
    public LeasingModel(LeasingParameters parameters)
    {
        InvalidInputException.ThrowIfAny(InputShape.OutOfRange(parameters));
        InvalidInputException.ThrowIfAny(Obstacles(parameters).Take(1));
        _p = parameters;
        _needed = [.. Enumerable.Range(0, _p.Horizon).Select(_p.NeededThrough)];
    }

    /// <summary>
    /// The part of the cost that no decision changes: Σ Var(I − a2·d) = σ²·Σ (k − 1 + (1 + a2)²). Appendix A has the
    /// same for a2 = 0, and otherwise leaves out the covariance of one period's stock with the next.
    /// </summary>
    private double VarianceCost
    {
        get
        {
            var meanFactor = ((_p.Horizon - 1) / 2.0) + Math.Pow(1 + _p.TargetStockPerDemand, 2);
            return _p.HoldingCost * _p.StdDev * _p.StdDev * _p.Horizon * meanFactor;
        }
    }

    public LeasingResult Solve()
    {
        var (periods, optimal) = new ProductionProgramme(_p).Solve();
        var cost = Cost(periods);
        var services = new GroupedServices(_p, periods);
        var grouped = services.AtCentreOfGravity();
        return new LeasingResult(
            cost.Total,
            cost.ManufacturingAndHolding,
            optimal,
            Explore(),
            periods,
            services.Individual,
            grouped,
            services.Search(),
            LostHoursCost: _p.RegularCost * _p.UnitsPerHour * _p.ServiceHours * grouped.Services
        );
    }

    /// <summary>
    /// Equation 15 without its maintenance, for any plan, and whether the plan meets the service level.
    /// </summary>
    public (double Total, double ManufacturingAndHolding, bool MeetsServiceLevel) Cost(
        IReadOnlyList<LeasingPeriod> periods
    )
    {
        var leases = 0.0;
        var running = 0.0;
        var made = 0.0;
        var demand = 0.0;
        var meets = true;
        for (var k = 0; k < periods.Count; k++)
        {
            var (machines, regular, overtime) = periods[k];
            var change = machines - (k == 0 ? _p.FirstMachines : periods[k - 1].Machines) - _p.ChangeAsymmetry;
            leases += (_p.LeaseCost * machines) + _p.AdministrationCost + (_p.ChangeCost * change * change);

            made += _p.UnitsPerHour * (regular + overtime);
            demand += _p.MeanDemand(k);
            var surplus = _p.Stock + made - demand - _p.Target(k);
            var ofHours = (_p.RegularCost * regular * regular) + (_p.OvertimeCost * overtime * overtime);
            running += (_p.UnitsPerHour * ofHours) + (_p.HoldingCost * surplus * surplus);
            meets &= made >= _needed[k] - (OutputTolerance * (1 + Math.Abs(_needed[k])));
        }

        return (leases + running + VarianceCost, running, meets);
    }

    private static IEnumerable<InputProblem> Obstacles(LeasingParameters p)
    {
        if (p.Demand.Count == 0)
        {
            yield return new("demand", "is empty; give a mean for the first period at least");
        }

        if (p.MinMachines > p.MaxMachines)
        {
            yield return new("minMachines", "is above maxMachines; lower it");
        }

        var capacity = p.MaxMachines * p.UnitsPerHour * (p.RegularHours + p.OvertimeHours);
        for (var periods = 1; periods <= p.Horizon; periods++)
        {
            var needed = p.NeededThrough(periods - 1);
            if (needed > periods * capacity)
            {
                yield return new(
                    "demand",
                    $"is above capacity: the service level needs {needed:0.##} units "
                        + $"by period {periods}, and {p.MaxMachines} machines make "
                        + $"{periods * capacity:0.##}; lower it, or raise maxMachines or stock"
                );
            }
        }
    }

    /// <summary>
    /// Section 4.1: draw machine counts and whole hours at random, and keep the cheapest plan that meets the service
    /// level.
    /// </summary>
    private double? Explore()
    {
        var random = new RandomStream(_p.Seed);
        var periods = new LeasingPeriod[_p.Horizon];
        double? best = null;
        for (var draw = 0; draw < _p.Draws; draw++)
        {
            for (var k = 0; k < periods.Length; k++)
            {
                periods[k] = DrawPeriod(random);
            }

            if (Cost(periods) is { MeetsServiceLevel: true } cost)
            {
                best = Math.Min(cost.Total, best ?? cost.Total);
            }
        }

        return best;
    }

    private LeasingPeriod DrawPeriod(RandomStream random)
    {
        var machines = _p.MinMachines + (int)Whole(_p.MaxMachines - _p.MinMachines);
        var regular = 0.0;
        var overtime = 0.0;
        for (var i = 0; i < machines; i++)
        {
            regular += Whole(_p.RegularHours);
            overtime += Whole(_p.OvertimeHours);
        }

        return new LeasingPeriod(machines, regular, overtime);

        double Whole(double most) => Math.Min(most, Math.Floor(random.NextDouble() * (most + 1)));
    }
}
