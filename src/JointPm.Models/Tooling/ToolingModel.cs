using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using JointPm.Models.Studies;

namespace JointPm.Models.Tooling;

/// <summary>
/// One item made with a mold, one item a use. The paper has no example, so the defaults are invented.
/// </summary>
public sealed record ToolingParameters
{
    [Amount, Description("a: making one mold.")]
    public double MoldCost { get; init; } = 120;

    [Amount, Description("Cp: replacing a mold before it fails.")]
    public double PreventiveCost { get; init; } = 40;

    [Amount, Description("Cf: replacing a mold that has failed.")]
    public double FailureCost { get; init; } = 400;

    [Amount, Description("h: holding an item for a period.")]
    public double HoldingCost { get; init; } = 0.2;

    [Amount, Description("s: each sale lost.")]
    public double ShortageCost { get; init; } = 4;

    [Positive, Description("D: items demanded a period.")]
    public double Demand { get; init; } = 100;

    [Positive, Description("p: the most items that can be made in a period.")]
    public double Capacity { get; init; } = 150;

    [Amount, Description("x: periods that a planned replacement takes.")]
    public double PreventivePeriods { get; init; } = 0.5;

    [Amount, Description("w: periods that a replacement after a failure takes.")]
    public double FailurePeriods { get; init; } = 2;

    [Description("The uses until a mold fails.")]
    public TimeLaw Life { get; init; } = TimeLaw.Weibull(3, 1000);
}

/// <summary>A policy, and what it costs a period.</summary>
/// <param name="Uses">N: the uses after which a mold is replaced.</param>
/// <param name="Rate">n: uses a period while a mold runs.</param>
/// <param name="MoldsPerPeriod">The rate at which molds must be made.</param>
/// <param name="FailureShare">The share of molds that fail before they reach N.</param>
public sealed record ToolingResult(
    double Uses,
    double Rate,
    double MoldsPerPeriod,
    double FailureShare,
    double Amortisation,
    double Replacement,
    double Holding,
    double LostSales
)
{
    public double Cost => Amortisation + Replacement + Holding + LostSales;

    /// <summary>Whether no planned replacement pays. <see cref="Uses"/> is then a count that no mold reaches.</summary>
    public bool RunToFailure => FailureShare > 1 - 1e-6;
}

/// <summary>
/// The mold model of docs/studies/tooling.md, completed by renewal-reward. A mold runs at rate n and builds stock,
/// which covers demand while it is replaced; sales beyond that stock are lost. The next mold starts once it is ready
/// and the stock is gone.
/// </summary>
public sealed class ToolingModel
{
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

        // A mold that fails after y uses leaves stocked·y items, so it loses sales only if it fails before this count.
        var duringRepair = _p.Demand * _p.FailurePeriods;
        var early = stocked * uses <= duringRepair ? uses : duringRepair / stocked;
        var lost =
            (survives * Math.Max(0, (_p.Demand * _p.PreventivePeriods) - (stocked * uses)))
            + Math.Max(
                0,
                (duringRepair * (1 - _life.Survival(early)))
                    - (stocked * (_life.MeanUpTo(early) - (early * _life.Survival(early))))
            );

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
        var best = AtBestRate(
            Math.Exp(
                Minimum
                    .Between(logUses => AtBestRate(Math.Exp(logUses)).Cost, Math.Log(least), Math.Log(most), scan: 96)
                    .At
            )
        );
        best = AtBestRate(most) is var toFailure && toFailure.Cost <= best.Cost * (1 + 1e-9) ? toFailure : best;
        return _p.PreventivePeriods + _p.FailurePeriods > 0 && best.Cost > _p.ShortageCost * _p.Demand
            ? throw new InvalidInputException(
                "shortageCost",
                "a lost sale costs less than the mold wear of making the item, "
                    + "so it is cheapest to make nothing; raise it to the margin lost"
            )
            : best;
    }

    internal Chart Chart(ToolingResult best) =>
        new(
            "Mold replacement",
            "uses before replacement N",
            "cost a period",
            [
                .. new[] { _p.Demand, best.Rate, _p.Capacity }
                    .Distinct()
                    .Select(rate =>
                        Curve.Of(
                            $"rate n = {rate:0.#}",
                            uses => Evaluate(uses, rate).Cost,
                            best.Uses / 4,
                            2.5 * best.Uses
                        )
                    ),
            ],
            (best.Uses, best.Cost)
        );

    private ToolingResult AtBestRate(double uses) =>
        Evaluate(
            uses,
            _p.Capacity == _p.Demand
                ? _p.Demand
                : Minimum.Between(rate => Evaluate(uses, rate).Cost, _p.Demand, _p.Capacity, scan: 8).At
        );
}
