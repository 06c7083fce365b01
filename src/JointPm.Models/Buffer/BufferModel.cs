using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;

namespace JointPm.Models.Buffer;

/// <summary>The just-in-time buffer and the reserve stock of Moussawi-Haidar, Daou and Khalil (2022).</summary>
public sealed class BufferModel
{
    internal const double DaysPerYear = 365;

    private readonly BufferParameters _p;
    private readonly Tail _service;
    private readonly Tail _repair;

    /// <exception cref="InvalidInputException">The parameters admit no answer.</exception>
    public BufferModel(BufferParameters parameters)
    {
        InvalidInputException.ThrowIfAny([
            .. InputShape.OutOfRange(parameters),
            .. parameters.ServiceDays.Check("serviceDays"),
            .. parameters.RepairDays.Check("repairDays"),
        ]);
        _p = parameters;
        _service = new Tail(parameters.ServiceDays);
        _repair = new Tail(parameters.RepairDays);
        if (_p.DemandRate >= _p.ProductionRate)
        {
            throw new InvalidInputException(
                "demandRate",
                $"demand of {_p.DemandRate:0.##} is not below the capacity of {_p.ProductionRate:0.##}, "
                    + "so no buffer can be built; lower it, or raise productionRate"
            );
        }

        if (PerYear(_service.Mean, _repair.Mean) >= DaysPerYear)
        {
            throw new InvalidInputException(
                "repairDays",
                "services and breakdowns together take the whole year; shorten them, or space them further apart"
            );
        }
    }

    private double UnitsPerDay => _p.DemandRate / DaysPerYear;

    /// <summary>The cost a year, by equation 16 with equations 3, 5, 6, 11 and 12.</summary>
    public double Cost(double buffer, double reserve)
    {
        var bufferDays = buffer / UnitsPerDay;
        var reserveDays = reserve / UnitsPerDay;
        var bufferArea =
            buffer * buffer / 2 * _p.ProductionRate / (_p.DemandRate * (_p.ProductionRate - _p.DemandRate));
        var dipInService =
            _service.HalfSquaredExcess(bufferDays) - _service.HalfSquaredExcess(bufferDays + reserveDays);
        var dipInRepair = _repair.HalfSquaredExcess(0) - _repair.HalfSquaredExcess(reserveDays);
        var reserveDip = UnitsPerDay * PerYear(dipInService, dipInRepair);
        var daysShort = PerYear(_service.Excess(bufferDays + reserveDays), _repair.Excess(reserveDays));
        return PerYear(_p.SetupCost + (_p.BufferHoldingCost * bufferArea), 0)
            + (_p.ReserveHoldingCost * (reserve - (reserveDip / DaysPerYear)))
            + (_p.ShortageCost * daysShort / DaysPerYear);
    }

    public BufferResult Solve()
    {
        var best = WithBestBuffer(BestReserve(reserve => WithBestBuffer(reserve).Cost));
        var reserveOnly = BestReserve(reserve => Cost(0, reserve));
        var shares = Enumerable.Range(-5, 11).Select(tenths => tenths / 10.0);
        return new BufferResult(
            best.Buffer,
            best.Reserve,
            best.Cost,
            BufferOnly: WithBestBuffer(0),
            ReserveOnly: new(0, reserveOnly, Cost(0, reserveOnly)),
            Neither: new(0, 0, Cost(0, 0)),
            Errors: [.. shares.Select(share => OffBy(share, best))]
        );
    }

    private BufferError OffBy(double share, BufferPolicy best)
    {
        var buffer = best.Buffer * (1 + share);
        var reserve = best.Reserve * (1 + share);
        return new BufferError(share, Cost(buffer, best.Reserve), Cost(best.Buffer, reserve), Cost(buffer, reserve));
    }

    private double PerYear(double eachService, double eachBreakdown) =>
        (eachService / _p.YearsBetweenServices) + (eachBreakdown / _p.YearsBetweenBreakdowns);

    private double BestReserve(Func<double, double> cost) =>
        Minimum.Between(cost, 0, UnitsPerDay * Math.Max(_service.Far, _repair.Far)).At;

    private BufferPolicy WithBestBuffer(double reserve)
    {
        // The buffer has to be built between two services.
        var most = Math.Min(UnitsPerDay * _service.Far, (_p.ProductionRate - _p.DemandRate) * _p.YearsBetweenServices);
        var (buffer, cost) = Minimum.Between(buffer => Cost(buffer, reserve), 0, most, scan: 12);
        return new BufferPolicy(buffer, reserve, cost);
    }
}
