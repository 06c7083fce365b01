using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using JointPm.Models.Studies;

namespace JointPm.Models.Tooling;

/// <summary>
/// The mold model of docs/studies/tooling.md, completed by renewal-reward. A mold runs at rate n and builds stock,
/// which covers demand while it is replaced; sales beyond that stock are lost. The next mold starts once it is ready
/// and the stock is gone.
/// </summary>
public sealed class ToolingModel
{
    /// <summary>Planned replacement must save this share of the cost to be preferred.</summary>
    private const double LeastGain = 1e-9;

    private readonly ToolingParameters _p;
    private readonly Tail _life;

    /// <exception cref="InvalidInputException">The parameters admit no answer.</exception>
    public ToolingModel(ToolingParameters parameters)
    {
        InvalidInputException.ThrowIfAny([
            .. InputShape.OutOfRange(parameters),
            .. parameters.Life.Check("life", mayBeZero: false),
        ]);
        _p = parameters;
        _life = new Tail(parameters.Life);
        if (_p.Demand > _p.Capacity)
        {
            throw new InvalidInputException(
                "demand",
                $"{_p.Demand:0.##} a period is above the capacity of {_p.Capacity:0.##}; lower it, or raise capacity"
            );
        }
    }

    /// <summary>The long-run costs of replacing after some uses, at a rate from the demand to the capacity.</summary>
    public ToolingResult Evaluate(double uses, double rate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(uses);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, _p.Demand);
        var survives = _life.Survival(uses);
        var made = _life.MeanUpTo(uses);
        var stocked = 1 - (_p.Demand / rate);
        var halfSquare = _life.HalfSquaredExcess(0) - _life.HalfSquaredExcess(uses) - (uses * _life.Excess(uses));

        var lostToPlanned = survives * Math.Max(0, (_p.Demand * _p.PreventivePeriods) - (stocked * uses));
        var lost = lostToPlanned + LostToFailure(uses, stocked);

        // Every item demanded in a cycle is either made in it or lost.
        var cycles = _p.Demand / (made + lost);
        return new ToolingResult(
            uses,
            rate,
            cycles,
            1 - survives,
            Amortisation: cycles * _p.MoldCost,
            Replacement: cycles * ((_p.PreventiveCost * survives) + (_p.FailureCost * (1 - survives))),
            Holding: cycles * _p.HoldingCost * stocked * halfSquare / _p.Demand,
            LostSales: cycles * _p.ShortageCost * lost
        );
    }

    /// <exception cref="InvalidInputException">It is cheapest to make nothing.</exception>
    public ToolingResult Solve()
    {
        var least = Math.Min(1, _life.Mean / 100);
        var most = _life.Far;
        var found = Minimum.Between(log => AtBestRate(Math.Exp(log)).Cost, Math.Log(least), Math.Log(most), scan: 96);
        var planned = AtBestRate(Math.Exp(found.At));
        var toFailure = AtBestRate(most);
        var best = toFailure.Cost <= planned.Cost * (1 + LeastGain) ? toFailure : planned;
        return _p.PreventivePeriods + _p.FailurePeriods > 0 && best.Cost > _p.ShortageCost * _p.Demand
            ? throw new InvalidInputException(
                "shortageCost",
                "a lost sale costs less than the mold wear of making the item, "
                    + "so it is cheapest to make nothing; raise it to the margin lost"
            )
            : best;
    }

    internal Chart Chart(ToolingResult best)
    {
        double[] rates = [_p.Demand, best.Rate, _p.Capacity];
        var curves = rates.Distinct().Select(CostByUses).ToList();
        return new("Mold replacement", "uses before replacement N", "cost a period", curves, (best.Uses, best.Cost));

        Curve CostByUses(double rate) =>
            Curve.Of($"rate n = {rate:0.#}", uses => Evaluate(uses, rate).Cost, best.Uses / 4, 2.5 * best.Uses);
    }

    /// <param name="stocked">The share of output that goes to stock.</param>
    private double LostToFailure(double uses, double stocked)
    {
        // A mold that fails after y uses leaves stocked·y items, so it loses sales only if it fails before this count.
        var duringRepair = _p.Demand * _p.FailurePeriods;
        var early = stocked * uses <= duringRepair ? uses : duringRepair / stocked;
        var demanded = duringRepair * (1 - _life.Survival(early));
        var covered = stocked * (_life.MeanUpTo(early) - (early * _life.Survival(early)));
        return Math.Max(0, demanded - covered);
    }

    private ToolingResult AtBestRate(double uses) =>
        Evaluate(uses, _p.Capacity == _p.Demand ? _p.Demand : BestRate(uses));

    private double BestRate(double uses) =>
        Minimum.Between(rate => Evaluate(uses, rate).Cost, _p.Demand, _p.Capacity, scan: 8).At;
}
