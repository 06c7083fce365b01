using JointPm.Models.Inputs;
using JointPm.Models.Numerics;

namespace JointPm.Models.Leasing;

/// <summary>
/// The best machine counts and hours: branch and bound over the convex programme in which counts are continuous.
/// </summary>
internal sealed class ProductionProgramme
{
    private const int MostNodes = 2000;

    /// <summary>A count this near a whole number is that number.</summary>
    private const double WholeTolerance = 1e-3;

    /// <summary>A branch must promise this share less than the best plan to be searched.</summary>
    private const double LeastGain = 1e-9;

    private readonly QuadraticProgramme _programme = new();
    private readonly List<(Affine Machines, Affine Regular, Affine Overtime)> _periods = [];

    public ProductionProgramme(LeasingParameters p)
    {
        // Hours are running totals, so that every row has few entries.
        Affine hoursBefore = 0;
        Affine machinesBefore = p.FirstMachines;
        for (var k = 0; k < p.Horizon; k++)
        {
            var machines = _programme.AddVariable(p.MaxMachines);
            var hours = _programme.AddVariable(p.MaxMachines * p.RegularHours);
            var overtime = p.OvertimeHours > 0 ? _programme.AddVariable(p.MaxMachines * p.OvertimeHours) : 0;
            var regular = hours - hoursBefore - overtime;
            var made = p.UnitsPerHour * hours;

            _programme.AddCost(p.LeaseCost * machines);
            _programme.AddSquare(p.ChangeCost, machines - machinesBefore - p.ChangeAsymmetry);
            _programme.AddSquare(p.RegularCost * p.UnitsPerHour, regular);
            _programme.AddSquare(p.OvertimeCost * p.UnitsPerHour, overtime);
            _programme.AddSquare(p.HoldingCost, made + (p.Stock - p.DemandThrough(k) - p.Target(k)));

            RequireBetween(machines, p.MinMachines, p.MaxMachines);
            RequireBetween(regular, 0, p.RegularHours * machines);
            _programme.RequireAtLeast(made, p.NeededThrough(k));
            if (p.OvertimeHours > 0)
            {
                RequireBetween(overtime, 0, p.OvertimeHours * machines);
            }

            _periods.Add((machines, regular, overtime));
            hoursBefore = hours;
            machinesBefore = machines;
        }
    }

    public (LeasingPeriod[] Periods, bool Optimal) Solve()
    {
        // A node is the rows that branching has added.
        var open = new Stack<Affine[]>();
        open.Push([]);
        var best = (Values: Array.Empty<double>(), Cost: double.PositiveInfinity);
        for (var nodes = 0; nodes < MostNodes && open.TryPop(out var cuts); nodes++)
        {
            if (_programme.Solve(cuts) is not { } node || node.Cost >= best.Cost * (1 - LeastGain))
            {
                continue;
            }

            var doubtful = _periods
                .Select(period => period.Machines)
                .MaxBy(machines => Doubt(machines.At(node.Values)))!;
            var count = doubtful.At(node.Values);
            if (Doubt(count) < WholeTolerance)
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
            : (PlanAt(best.Values), open.Count == 0);
    }

    private static double Doubt(double count) => Math.Abs(Math.IEEERemainder(count, 1));

    private void RequireBetween(Affine value, Affine least, Affine most)
    {
        _programme.RequireAtLeast(value, least);
        _programme.RequireAtLeast(most, value);
    }

    private LeasingPeriod[] PlanAt(double[] values) =>
        [
            .. _periods.Select(period => new LeasingPeriod(
                (int)Math.Round(period.Machines.At(values)),
                Math.Max(0, period.Regular.At(values)),
                Math.Max(0, period.Overtime.At(values))
            )),
        ];
}
