using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using static JointPm.Planning.Solver.ProductTuning.Freighting;

namespace JointPm.Planning.Solver.Products.Loading;

/// <summary>
/// One warehouse's vehicles. It does without a period's last vehicle wherever its load is cheaper to spread over the
/// room that others have left.
/// </summary>
internal sealed class Convoy(Warehouse warehouse, Consignee[] lines, int horizon)
{
    private readonly double[] _room =
    [
        .. Enumerable.Range(0, horizon).Select(k => lines.Sum(line => line.Room * line.UnitsIn(k))),
    ];

    private readonly List<Shift> _made = [];

    /// <summary>
    /// Sending a load far ahead saves one vehicle, and may forgo a better rhythm. So ever longer reaches are tried from
    /// the same start, until they stop paying.
    /// </summary>
    public void Consolidate()
    {
        var best = (Reach: 0, Saving: 0.0);
        var idle = 0;
        for (
            var reach = 1;
            idle < PatienceOfReach && warehouse.VehicleCost > 0;
            reach += 1 + (reach / PeriodsPerWiderStep)
        )
        {
            var saving = Sweep(reach);
            TakeBack(kept: 0);
            idle = saving > best.Saving + Tolerances.Money ? 0 : idle + 1;
            best = idle == 0 ? (reach, saving) : best;
        }

        if (best.Reach > 0)
        {
            Sweep(best.Reach);
            Sweep(best.Reach);
        }
    }

    private double Sweep(int reach)
    {
        var saving = 0.0;
        for (var k = 0; k < horizon; k++)
        {
            while (DropVehicle(k, reach) is { } saved)
            {
                saving += saved;
            }
        }

        return saving;
    }

    /// <summary>The saving, or null if there is none and nothing has changed.</summary>
    private double? DropVehicle(int k, int reach)
    {
        var vehicles = warehouse.Vehicles(_room[k]);
        var kept = _made.Count;
        var saving = warehouse.VehicleCost;
        var most = (vehicles - 1) * warehouse.VehicleCapacity;
        foreach (var (line, to) in vehicles > 0 ? Options(k, reach, _room[k] - most) : [])
        {
            var units = UnitsFor(line, k, to, _room[k] - most);
            saving -= line.CostOfMoving(k, to, units);
            Make(new Shift(line, k, to, units));
            if (warehouse.Vehicles(_room[k]) < vehicles)
            {
                break;
            }
        }

        if (saving > Tolerances.Money && warehouse.Vehicles(_room[k]) < vehicles)
        {
            return saving;
        }

        TakeBack(kept);
        return null;
    }

    /// <summary>Where each line's units could go, the cheapest for the room that it frees first.</summary>
    private List<(Consignee Line, int To)> Options(int k, int reach, double excess)
    {
        var near = Enumerable.Range(k - reach, (2 * reach) + 1).Where(to => to >= 0 && to < horizon && to != k);
        var options =
            from to in near.Append(horizon)
            where FreeIn(to) > Tolerances.Units
            from line in lines
            let units = UnitsFor(line, k, to, excess)
            where units > Tolerances.Totals.Shipment
            orderby line.CostOfMoving(k, to, units) / (units * line.Room)
            select (line, to);
        return [.. options];
    }

    private double UnitsFor(Consignee line, int k, int to, double excess) =>
        Math.Min(line.Movable(k, to), Math.Min(excess, FreeIn(to)) / line.Room);

    private double FreeIn(int period) =>
        period == horizon
            ? double.PositiveInfinity
            : Math.Max(0, (warehouse.Vehicles(_room[period]) * warehouse.VehicleCapacity) - _room[period]);

    private void Make(Shift shift)
    {
        Apply(shift.Line, shift.From, shift.To, shift.Units);
        _made.Add(shift);
    }

    private void TakeBack(int kept)
    {
        while (_made.Count > kept)
        {
            var (line, from, to, units) = _made[^1];
            Apply(line, from, to, -units);
            _made.RemoveAt(_made.Count - 1);
        }
    }

    private void Apply(Consignee line, int from, int to, double units)
    {
        line.Move(from, to, units);
        _room[from] -= units * line.Room;
        if (to < horizon)
        {
            _room[to] += units * line.Room;
        }
    }

    private readonly record struct Shift(Consignee Line, int From, int To, double Units);
}
