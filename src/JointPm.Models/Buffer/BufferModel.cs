using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;

namespace JointPm.Models.Buffer;

/// <summary>A production unit with periodic services and breakdowns. The defaults are the paper's Table 1.</summary>
public sealed record BufferParameters
{
    [Positive, Description("α: the most units a year that can be made.")]
    public double ProductionRate { get; init; } = 5000;

    [Positive, Description("β: units consumed a year.")]
    public double DemandRate { get; init; } = 4500;

    [Positive, Description("hM: holding a unit of the buffer for a year.")]
    public double BufferHoldingCost { get; init; } = 2.8;

    [Positive, Description("hR: holding a unit of the reserve for a year.")]
    public double ReserveHoldingCost { get; init; } = 2.2;

    [Amount, Description("ρ: a whole year out of stock.")]
    public double ShortageCost { get; init; } = 30_000;

    [Amount, Description("K: setting up one service.")]
    public double SetupCost { get; init; } = 250;

    [Positive, Description("ω: years between services.")]
    public double YearsBetweenServices { get; init; } = 0.5;

    [Positive, Description("γ: years between breakdowns.")]
    public double YearsBetweenBreakdowns { get; init; } = 1;

    [Description("How long a service takes, in days.")]
    public TimeLaw ServiceDays { get; init; } = TimeLaw.Exponential(8);

    [Description("How long a breakdown lasts, in days.")]
    public TimeLaw RepairDays { get; init; } = TimeLaw.Exponential(10);
}

/// <param name="Buffer">Z: built just before each service.</param>
/// <param name="Reserve">R: held at all times.</param>
/// <param name="Cost">A year.</param>
public record BufferPolicy(double Buffer, double Reserve, double Cost);

/// <summary>The best policy, beside the special cases and the cost of missing it.</summary>
public sealed record BufferResult(
    double Buffer,
    double Reserve,
    double Cost,
    BufferPolicy BufferOnly,
    BufferPolicy ReserveOnly,
    BufferPolicy Neither,
    IReadOnlyList<BufferError> Errors
) : BufferPolicy(Buffer, Reserve, Cost);

/// <summary>The cost a year when the buffer, the reserve or both are off by a share.</summary>
public sealed record BufferError(double Share, double InBuffer, double InReserve, double InBoth);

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
        var reserveDip =
            UnitsPerDay
            * PerYear(
                _service.HalfSquaredExcess(bufferDays) - _service.HalfSquaredExcess(bufferDays + reserveDays),
                _repair.HalfSquaredExcess(0) - _repair.HalfSquaredExcess(reserveDays)
            );
        var daysShort = PerYear(_service.Excess(bufferDays + reserveDays), _repair.Excess(reserveDays));
        return PerYear(_p.SetupCost + (_p.BufferHoldingCost * bufferArea), 0)
            + (_p.ReserveHoldingCost * (reserve - (reserveDip / DaysPerYear)))
            + (_p.ShortageCost * daysShort / DaysPerYear);
    }

    public BufferResult Solve()
    {
        var best = WithBestBuffer(BestReserve(reserve => WithBestBuffer(reserve).Cost));
        var reserveOnly = BestReserve(reserve => Cost(0, reserve));
        var (z, r, cost) = best;
        var errors = Enumerable
            .Range(-5, 11)
            .Select(tenths => tenths / 10.0)
            .Select(share => new BufferError(
                share,
                Cost(z * (1 + share), r),
                Cost(z, r * (1 + share)),
                Cost(z * (1 + share), r * (1 + share))
            ));
        return new BufferResult(
            z,
            r,
            cost,
            WithBestBuffer(0),
            new(0, reserveOnly, Cost(0, reserveOnly)),
            new(0, 0, Cost(0, 0)),
            [.. errors]
        );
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
