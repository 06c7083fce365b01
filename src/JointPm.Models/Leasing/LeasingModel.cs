using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using MathNet.Numerics.Distributions;

namespace JointPm.Models.Leasing;

/// <summary>Leased parallel machines with grouped services, after Askri, Hajej and Rezg (2017).</summary>
public sealed class LeasingModel
{
    private const int MostNodes = 2000;

    private readonly LeasingParameters _p;

    // The least total output by each period's end that meets the service level (appendix B).
    private readonly double[] _needed;

    /// <exception cref="InvalidInputException">The parameters admit no answer.</exception>
    public LeasingModel(LeasingParameters parameters)
    {
        InvalidInputException.ThrowIfAny(InputShape.OutOfRange(parameters));
        _p =
            parameters.Demand.Count == 0
                ? throw new InvalidInputException("demand", "is empty; give a mean for the first period at least")
            : parameters.MinMachines > parameters.MaxMachines
                ? throw new InvalidInputException("minMachines", "is above maxMachines; lower it")
            : parameters;
        _needed =
        [
            .. Enumerable
                .Range(1, _p.Horizon)
                .Select(k =>
                    DemandBy(k) + (Normal.InvCDF(0, 1, _p.ServiceLevel) * _p.StdDev * Math.Sqrt(k)) - _p.Stock
                ),
        ];
        var capacity = _p.MaxMachines * _p.UnitsPerHour * (_p.RegularHours + _p.OvertimeHours);
        InvalidInputException.ThrowIfAny(
            _needed
                .Index()
                .Where(entry => entry.Item > (entry.Index + 1) * capacity)
                .Take(1)
                .Select(entry => new InputProblem(
                    "demand",
                    $"is above capacity: the service level needs {entry.Item:0.##} units "
                        + $"by period {entry.Index + 1}, and {_p.MaxMachines} machines make "
                        + $"{(entry.Index + 1) * capacity:0.##}; lower it, or raise maxMachines or stock"
                ))
        );
    }

    /// <summary>
    /// The part of the cost that no decision changes: Σ Var(I − a2·d) = σ²·Σ (k − 1 + (1 + a2)²). Appendix A has the
    /// same for a2 = 0, and otherwise leaves out the covariance of one period's stock with the next.
    /// </summary>
    private double VarianceCost =>
        _p.HoldingCost
        * _p.StdDev
        * _p.StdDev
        * _p.Horizon
        * (((_p.Horizon - 1) / 2.0) + Math.Pow(1 + _p.TargetStockPerDemand, 2));

    public LeasingResult Solve()
    {
        var (periods, optimal) = BestProduction();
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
            _p.RegularCost * _p.UnitsPerHour * _p.ServiceHours * grouped.Services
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
            made = made + (_p.UnitsPerHour * (regular + overtime));
            demand = demand + _p.MeanDemand(k);
            var surplus = _p.Stock + made - demand - Target(k);
            leases += (_p.LeaseCost * machines) + _p.AdministrationCost + (_p.ChangeCost * change * change);
            running +=
                (_p.UnitsPerHour * ((_p.RegularCost * regular * regular) + (_p.OvertimeCost * overtime * overtime)))
                + (_p.HoldingCost * surplus * surplus);
            meets &= made >= _needed[k] - (1e-6 * (1 + Math.Abs(_needed[k])));
        }

        return (leases + running + VarianceCost, running, meets);
    }

    private double DemandBy(int periods) => Enumerable.Range(0, periods).Sum(_p.MeanDemand);

    private double Target(int period) => _p.TargetStock + (_p.TargetStockPerDemand * _p.MeanDemand(period));

    /// <summary>
    /// Branch and bound on the machine counts, over the convex programme in which they are continuous.
    /// </summary>
    private (LeasingPeriod[] Periods, bool Optimal) BestProduction()
    {
        var programme = new QuadraticProgramme();
        var made = (Affine)0;
        var before = (Affine)_p.FirstMachines;
        var variables = new (Affine Machines, Affine Regular, Affine Overtime)[_p.Horizon];
        for (var k = 0; k < _p.Horizon; k++)
        {
            var machines = programme.AddVariable(_p.MaxMachines);
            var total = programme.AddVariable(_p.MaxMachines * _p.RegularHours);
            var overtime = _p.OvertimeHours > 0 ? programme.AddVariable(_p.MaxMachines * _p.OvertimeHours) : 0;
            var regular = total - made - overtime;
            programme.AddCost(_p.LeaseCost * machines);
            programme.AddSquare(_p.ChangeCost, machines - before - _p.ChangeAsymmetry);
            programme.AddSquare(_p.RegularCost * _p.UnitsPerHour, regular);
            programme.AddSquare(_p.OvertimeCost * _p.UnitsPerHour, overtime);
            programme.AddSquare(_p.HoldingCost, (_p.UnitsPerHour * total) + (_p.Stock - DemandBy(k + 1) - Target(k)));
            (Affine Value, Affine Least)[] rows =
            [
                (machines, _p.MinMachines),
                (_p.MaxMachines, machines),
                (regular, 0),
                (_p.RegularHours * machines, regular),
                (_p.UnitsPerHour * total, _needed[k]),
                .. _p.OvertimeHours > 0
                    ? [(overtime, 0), (_p.OvertimeHours * machines, overtime)]
                    : Array.Empty<(Affine, Affine)>(),
            ];
            Array.ForEach(rows, row => programme.RequireAtLeast(row.Value, row.Least));
            variables[k] = (machines, regular, overtime);
            made = total;
            before = machines;
        }

        var open = new Stack<Affine[]>([
            [],
        ]);
        var best = (Values: Array.Empty<double>(), Cost: double.PositiveInfinity);
        var nodes = 0;
        while (nodes++ < MostNodes && open.TryPop(out var cuts))
        {
            if (programme.Solve(cuts) is not { } node || node.Cost >= best.Cost * (1 - 1e-9))
            {
                continue;
            }

            var doubtful = variables
                .Select(period => period.Machines)
                .MaxBy(machines => Math.Abs(Math.IEEERemainder(machines.At(node.Values), 1)))!;
            var count = doubtful.At(node.Values);
            if (Math.Abs(Math.IEEERemainder(count, 1)) < 1e-3)
            {
                best = node;
                continue;
            }

            // Rounding up is always feasible, so taking it first finds a plan at once.
            open.Push([.. cuts, Math.Floor(count) - doubtful]);
            open.Push([.. cuts, doubtful - Math.Ceiling(count)]);
        }

        return best.Values.Length == 0
            ? throw new InvalidInputException("maxMachines", "leaves no room for a plan; raise it")
            : (
                Array.ConvertAll(variables, period => new LeasingPeriod(
                    (int)Math.Round(period.Machines.At(best.Values)),
                    Math.Max(0, period.Regular.At(best.Values)),
                    Math.Max(0, period.Overtime.At(best.Values))
                )),
                open.Count == 0
            );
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
                var machines = _p.MinMachines + (int)Whole(_p.MaxMachines - _p.MinMachines);
                periods[k] = new LeasingPeriod(machines, 0, 0);
                for (var i = 0; i < machines; i++)
                {
                    periods[k] = new LeasingPeriod(
                        machines,
                        periods[k].RegularHours + Whole(_p.RegularHours),
                        periods[k].OvertimeHours + Whole(_p.OvertimeHours)
                    );
                }
            }

            best = Cost(periods) is { MeetsServiceLevel: true } cost && !(cost.Total >= best) ? cost.Total : best;
        }

        return best;

        double Whole(double most) => Math.Min(most, Math.Floor(random.NextDouble() * (most + 1)));
    }
}
