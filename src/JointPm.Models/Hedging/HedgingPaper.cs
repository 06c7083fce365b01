using JointPm.Models.Reliability;
using JointPm.Models.Studies;

namespace JointPm.Models.Hedging;

/// <summary>The figures that Berthaut, Gharbi and Dhouib print, beside ours.</summary>
internal static class HedgingPaper
{
    private const double SensitivityDays = 5e5;
    private const int Runs = 10;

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
        yield return SurfaceOptima(ours);
        yield return PublishedLevels();
        yield return Differences(ours);
        yield return Sensitivity(ours);
        yield return MaintenanceAlone();
        yield return Feasibility();
        yield return ClosedForm();
    }

    public static Chart Chart(HedgingParameters parameters, HedgingResult best)
    {
        var model = new HedgingModel(parameters);
        var cheapest = best.Policies.MinBy(policy => policy.Cost)!;
        var optimum = (cheapest.Stock, model.Simulate(cheapest).Cost);
        return new(
            "Hedging point and replacement policy",
            "hedging point S (units)",
            "cost a day",
            [.. best.Policies.Select(CostByStock)],
            optimum
        );

        Curve CostByStock(HedgingOptimum policy) =>
            Curve.Of(
                $"{Name(policy.Policy)}, T = {policy.Interval:0.##}",
                stock => model.Simulate(policy with { Stock = stock }).Cost,
                from: cheapest.Stock / 2,
                to: 2.5 * Math.Max(1, cheapest.Stock),
                points: 25
            );
    }

    public static string Name(Replacement policy) => policy.ToString().ToUpperInvariant();

    private static PaperTable SurfaceOptima(HedgingResult ours)
    {
        var cases = Optima.Zip(ours.Policies, (paper, found) =>
        {
            Figure[] figures =
            [
                new("S", paper.Levels.Stock, found.Surface.Best.Stock),
                new("T", paper.Levels.Interval, found.Surface.Best.Interval),
                new("skip age", paper.Levels.SkipAge, found.Surface.Best.SkipAge),
                new("fitted cost", paper.Cost, found.Surface.FittedCost),
            ];
            return new PaperCase(Name(found.Policy), figures);
        });
        return new(
            "Section 4.2: the response surface's optimum",
            [.. cases],
            "The paper does not give its design's levels, so the two surfaces are fitted over different regions."
        );
    }

    private static PaperTable PublishedLevels()
    {
        var model = new HedgingModel(Base);
        var cases = Optima.Select(paper =>
        {
            var runs = ParallelEnumerable
                .Range(0, Runs)
                .AsOrdered()
                .Select(run => model.Simulate(paper.Levels, run))
                .ToList();
            var cost = new Figure("cost", paper.Cost, runs.Average(run => run.Cost));
            var up = new Figure("availability %", paper.Availability, 100 * runs.Average(run => run.Availability));
            return new PaperCase(Name(paper.Levels.Policy), [cost, up]);
        });
        return new(
            "Table 5: the paper's levels, simulated",
            [.. cases],
            "The printed costs are values of the fitted surface, about 1% under what the levels really cost."
        );
    }

    private static PaperTable Differences(HedgingResult ours)
    {
        (double Low, double High)[] printed = [(66.48, 67.72), (78.18, 79.66), (11.43, 12.20)];
        var cases = ours.Differences.Zip(printed, (found, paper) =>
            new PaperCase(
                $"{Name(found.Dearer)} − {Name(found.Cheaper)}",
                [new("low", paper.Low, found.Difference.Low), new("high", paper.High, found.Difference.High)]
            )
        );
        return new("Table 9: paired 95% intervals of the differences in cost", [.. cases]);
    }

    private static PaperTable Sensitivity(HedgingResult ours)
    {
        PaperCase[] cases =
        [
            Case("ccm 2000", Base with { RepairCost = 2000 }, 417.34, 481.15, 406.03),
            Case("ccm 4000", Base with { RepairCost = 4000 }, 437.37, 501.05, 426.63),
            Case("cpm 250", Base with { ServiceCost = 250 }, 377.91, 441.20, 365.50),
            Case("cpm 750", Base with { ServiceCost = 750 }, 473.95, 539.02, 459.78),
            Case("c+ 0.5", Base with { HoldingCost = 0.5 }, 335.23, 374.75, 328.05),
            Case("c+ 1.5", Base with { HoldingCost = 1.5 }, 506.46, 580.86, 496.11),
            Case("c− 15", Base with { BacklogCost = 15 }, 392.37, 446.48, 384.13),
            Case("c− 25", Base with { BacklogCost = 25 }, 458.71, 530.13, 446.21),
        ];
        return new($"Table 8: the best cost as costs vary (runs of {SensitivityDays:N0} days)", cases);

        PaperCase Case(string name, HedgingParameters parameters, params double[] printed)
        {
            var model = new HedgingModel(parameters with { Days = SensitivityDays });
            var figures = ours.Policies.Zip(printed, (found, cost) =>
                new Figure(Name(found.Policy), cost, model.Retune(found).Cost)
            );
            return new(name, [.. figures]);
        }
    }

    private static PaperTable MaintenanceAlone()
    {
        var instant = Base with
        {
            RepairCost = 5,
            ServiceCost = 1,
            LifeDays = TimeLaw.Weibull(1.5, 1),
            RepairDays = TimeLaw.Constant(0),
            ServiceDays = TimeLaw.Constant(0),
            Days = 5e4,
        };
        var shorter = Base with { Days = SensitivityDays };
        PaperCase[] cases =
        [
            .. Cases("Archibald and Dekker", instant, [(0.68, 4.91), (0.77, 5.16), (0.63, 4.94)]),
            .. Cases("the base case", shorter, [(8.78, 106.18), (9.08, 109.67), (9.16, 106.84)]),
        ];
        return new("Tables 2 and 6: maintenance alone", cases);

        static IEnumerable<PaperCase> Cases(
            string name,
            HedgingParameters parameters,
            (double T, double Cost)[] printed
        )
        {
            foreach (var (policy, paper) in Enum.GetValues<Replacement>().Zip(printed))
            {
                var (levels, cost, _) = new HedgingModel(parameters).MaintenanceOnly(policy);
                yield return new(
                    $"{name}, {Name(policy)}",
                    [new("T", paper.T, levels.Interval), new("cost", paper.Cost, cost)]
                );
            }
        }
    }

    private static PaperTable Feasibility()
    {
        const double Never = 1e6;
        var model = new HedgingModel(Base);
        var unserviced = new PaperCase(
            "availability % with no services",
            [new("value", 94.66, 100 * model.Availability(Never))]
        );
        return new("Section 6.1: feasibility", [unserviced, ShortestAge(500, 2.03), ShortestAge(450, 4.24)]);

        PaperCase ShortestAge(double capacity, double printed)
        {
            var found = MathNet.Numerics.FindRoots.OfFunction(
                age => model.Availability(age) - (Base.Demand / capacity),
                0.5,
                10
            );
            return new($"shortest age for capacity {capacity}", [new("value", printed, found)]);
        }
    }

    private static PaperTable ClosedForm()
    {
        const double Life = 20;
        const double Repair = 1;
        const double Never = 1e9;
        var (stock, cost) = HedgingModel.AkellaKumar(
            Base.Capacity,
            Base.Demand,
            Life,
            Repair,
            Base.HoldingCost,
            Base.BacklogCost
        );
        var memoryless = Base with
        {
            LifeDays = TimeLaw.Exponential(Life),
            RepairDays = TimeLaw.Exponential(Repair),
            RepairCost = 0,
            Days = 2e7,
        };
        var simulated = new HedgingModel(memoryless).Simulate(new HedgingPolicy(Replacement.Arp, stock, Never));
        return new(
            "Akella and Kumar's closed form (as published) against the simulator",
            [new($"life {Life}, repair {Repair}, S = {stock:0}", [new("cost", cost, simulated.Cost)])]
        );
    }
}
