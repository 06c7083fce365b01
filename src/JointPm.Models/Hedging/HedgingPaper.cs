using JointPm.Models.Reliability;
using JointPm.Models.Studies;

namespace JointPm.Models.Hedging;

/// <summary>The figures that Berthaut, Gharbi and Dhouib print, beside ours.</summary>
internal static class HedgingPaper
{
    private const double SensitivityDays = 5e5;

    private static readonly HedgingParameters Base = new();

    /// <summary>Section 4.2 and Table 5.</summary>
    public static (HedgingPolicy Levels, double Cost, double Availability)[] Optima { get; } =
    [
        (new(Replacement.Arp, 230, 4.50), 427.43, 89.40),
        (new(Replacement.Brp, 263, 5.01), 491.15, 89.21),
        (new(Replacement.Mbrp, 226, 4.92, 4.01), 416.52, 89.39),
    ];

    public static IEnumerable<PaperTable> Tables(HedgingResult ours)
    {
        var model = new HedgingModel(Base);
        yield return new(
            "Section 4.2: the response surface's optimum",
            [
                .. Optima.Zip(ours.Policies, (paper, found) =>
                    new PaperCase(
                        Name(found.Policy),
                        [
                            new("S", paper.Levels.Stock, found.Surface.Best.Stock),
                            new("T", paper.Levels.Interval, found.Surface.Best.Interval),
                            new("skip age", paper.Levels.SkipAge, found.Surface.Best.SkipAge),
                            new("fitted cost", paper.Cost, found.Surface.FittedCost),
                        ]
                    )
                ),
            ],
            "The paper does not give its design's levels, so the two surfaces are fitted over different regions."
        );

        yield return new(
            "Table 5: the paper's levels, simulated",
            [
                .. Optima.Select(paper =>
                {
                    var runs = Enumerable
                        .Range(0, 10)
                        .AsParallel()
                        .AsOrdered()
                        .Select(run => model.Simulate(paper.Levels, run))
                        .ToList();
                    return new PaperCase(
                        Name(paper.Levels.Policy),
                        [
                            new("cost", paper.Cost, runs.Average(run => run.Cost)),
                            new("availability %", paper.Availability, 100 * runs.Average(run => run.Availability)),
                        ]
                    );
                }),
            ],
            "The printed costs are values of the fitted surface, about 1% under what the levels really cost."
        );

        (double Low, double High)[] intervals = [(66.48, 67.72), (78.18, 79.66), (11.43, 12.20)];
        yield return new(
            "Table 9: paired 95% intervals of the differences in cost",
            [
                .. ours.Differences.Zip(intervals, (found, paper) =>
                    new PaperCase(
                        $"{Name(found.Dearer)} − {Name(found.Cheaper)}",
                        [new("low", paper.Low, found.Difference.Low), new("high", paper.High, found.Difference.High)]
                    )
                ),
            ]
        );

        yield return new(
            $"Table 8: the best cost as costs vary (runs of {SensitivityDays:N0} days)",
            [
                Case(ours, "ccm 2000", Base with { RepairCost = 2000 }, 417.34, 481.15, 406.03),
                Case(ours, "ccm 4000", Base with { RepairCost = 4000 }, 437.37, 501.05, 426.63),
                Case(ours, "cpm 250", Base with { ServiceCost = 250 }, 377.91, 441.20, 365.50),
                Case(ours, "cpm 750", Base with { ServiceCost = 750 }, 473.95, 539.02, 459.78),
                Case(ours, "c+ 0.5", Base with { HoldingCost = 0.5 }, 335.23, 374.75, 328.05),
                Case(ours, "c+ 1.5", Base with { HoldingCost = 1.5 }, 506.46, 580.86, 496.11),
                Case(ours, "c− 15", Base with { BacklogCost = 15 }, 392.37, 446.48, 384.13),
                Case(ours, "c− 25", Base with { BacklogCost = 25 }, 458.71, 530.13, 446.21),
            ]
        );

        var instant = Base with
        {
            RepairCost = 5,
            ServiceCost = 1,
            LifeDays = TimeLaw.Weibull(1.5, 1),
            RepairDays = TimeLaw.Constant(0),
            ServiceDays = TimeLaw.Constant(0),
            Days = 5e4,
        };
        yield return new(
            "Tables 2 and 6: maintenance alone",
            [
                .. Alone("Archibald and Dekker", instant, [(0.68, 4.91), (0.77, 5.16), (0.63, 4.94)]),
                .. Alone("the base case", Base with { Days = 5e5 }, [(8.78, 106.18), (9.08, 109.67), (9.16, 106.84)]),
            ]
        );

        yield return new(
            "Section 6.1: feasibility",
            [
                new("availability % with no services", [new("value", 94.66, 100 * model.Availability(1e6))]),
                new(
                    "shortest age for capacity 500",
                    [
                        new(
                            "value",
                            2.03,
                            MathNet.Numerics.FindRoots.OfFunction(
                                age => model.Availability(age) - (400 / 500.0),
                                0.5,
                                10
                            )
                        ),
                    ]
                ),
                new(
                    "shortest age for capacity 450",
                    [
                        new(
                            "value",
                            4.24,
                            MathNet.Numerics.FindRoots.OfFunction(
                                age => model.Availability(age) - (400 / 450.0),
                                0.5,
                                10
                            )
                        ),
                    ]
                ),
            ]
        );

        var (stock, cost) = HedgingModel.AkellaKumar(
            Base.Capacity,
            Base.Demand,
            20,
            1,
            Base.HoldingCost,
            Base.BacklogCost
        );
        var memoryless = new HedgingModel(
            Base with
            {
                LifeDays = TimeLaw.Exponential(20),
                RepairDays = TimeLaw.Exponential(1),
                RepairCost = 0,
                Days = 2e7,
            }
        );
        yield return new(
            "Akella and Kumar's closed form (as published) against the simulator",
            [
                new(
                    $"life 20, repair 1, S = {stock:0}",
                    [new("cost", cost, memoryless.Simulate(new HedgingPolicy(Replacement.Arp, stock, 1e9)).Cost)]
                ),
            ]
        );
    }

    public static Chart Chart(HedgingParameters parameters, HedgingResult best)
    {
        var model = new HedgingModel(parameters);
        var cheapest = best.Policies.MinBy(policy => policy.Cost)!;
        return new(
            "Hedging point and replacement policy",
            "hedging point S (units)",
            "cost a day",
            [
                .. best.Policies.Select(policy =>
                    Curve.Of(
                        $"{Name(policy.Policy)}, T = {policy.Interval:0.##}",
                        stock =>
                            model
                                .Simulate(new HedgingPolicy(policy.Policy, stock, policy.Interval, policy.SkipAge))
                                .Cost,
                        cheapest.Stock / 2,
                        2.5 * Math.Max(1, cheapest.Stock),
                        points: 25
                    )
                ),
            ],
            (cheapest.Stock, model.Simulate(cheapest).Cost)
        );
    }

    public static string Name(Replacement policy) => policy.ToString().ToUpperInvariant();

    private static PaperCase Case(
        HedgingResult ours,
        string name,
        HedgingParameters parameters,
        params double[] printed
    ) =>
        new(
            name,
            [
                .. ours.Policies.Zip(printed, (found, cost) =>
                    new Figure(
                        Name(found.Policy),
                        cost,
                        new HedgingModel(parameters with { Days = SensitivityDays }).Retune(found).Cost
                    )
                ),
            ]
        );

    private static IEnumerable<PaperCase> Alone(
        string name,
        HedgingParameters parameters,
        (double Interval, double Cost)[] printed
    ) =>
        Enum.GetValues<Replacement>()
            .Zip(printed, (policy, paper) =>
                new HedgingModel(parameters).MaintenanceOnly(policy) is var (levels, cost, _)
                    ? new PaperCase(
                        $"{name}, {Name(policy)}",
                        [new("T", paper.Interval, levels.Interval), new("cost", paper.Cost, cost)]
                    )
                    : null!
            );
}
