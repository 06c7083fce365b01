using JointPm.Models.Studies;

namespace JointPm.Models.Leasing;

/// <summary>The figures that Askri, Hajej and Rezg print, beside ours.</summary>
internal static class LeasingPaper
{
    /// <summary>Tables 1, 2 and 4, then 5, 6 and 8.</summary>
    // csharpier-ignore
    public static PublishedCase[] Cases { get; } =
    [
        new(StdDev: 25, Cost: 1.1613e7, Individual: 5179.42, Interval: 6.018, Grouped: 2636.7,
            Output: [1000, 840, 920, 1040, 1320, 760, 920, 1240, 800, 1000,
                1360, 1360, 1200, 840, 1240, 1520, 1200, 1240, 1400, 1080],
            Machines: [5, 5, 6, 6, 5, 5, 6, 5, 5, 5, 6, 5, 6, 6, 5, 6, 6, 5, 5, 6]),
        new(StdDev: 350, Cost: 2.8739e7, Individual: 5246.09, Interval: 6.41, Grouped: 2593.3,
            Output: [1840, 960, 920, 1400, 1200, 960, 1080, 1040, 960, 960,
                1400, 1080, 1360, 2240, 1200, 1760, 720, 960, 1360, 1120],
            Machines: [6, 5, 5, 5, 6, 5, 5, 6, 5, 5, 6, 6, 6, 6, 6, 6, 5, 6, 5, 6]),
    ];

    public static IEnumerable<PaperTable> Tables()
    {
        yield return new(
            "Tables 1 and 5: production cost by equation 15",
            [.. Cases.SelectMany(Production)],
            "With a1 = a2 = 0. Both published plans break the service constraint."
        );
        yield return new(
            "Tables 2, 4, 6 and 8: maintenance of the published plans",
            [.. Cases.Select(Maintenance)],
            "The paper omits each machine's hours, so these cannot be matched exactly. We fill the machines in order."
        );
    }

    public static Chart Chart(LeasingParameters parameters, LeasingResult best)
    {
        var services = new GroupedServices(parameters, best.Periods);
        var from = Math.Min(1, parameters.Horizon / 2.0);
        return new(
            "Grouped services",
            "common interval T (periods)",
            "maintenance cost",
            [
                Curve.Of("grouped", interval => services.At(interval).Cost, from, parameters.Horizon, points: 400),
                Curve.Of("each machine on its own", _ => best.Individual.Cost, from, parameters.Horizon, points: 2),
            ],
            (best.Searched.Interval, best.Searched.Cost)
        );
    }

    private static PaperCase[] Production(PublishedCase paper)
    {
        var model = new LeasingModel(paper.Parameters);
        var best = model.Solve();
        return
        [
            new($"σ {paper.StdDev}: the published plan", [new("cost", paper.Cost, model.Cost(paper.Periods).Total)]),
            new("  random exploration", [new("cost", null, best.RandomExplorationCost)]),
            new("  the optimum", [new("cost", null, best.ProductionCost)]),
            new("  its manufacturing and holding", [new("cost", null, best.ManufacturingAndHolding)]),
        ];
    }

    private static PaperCase Maintenance(PublishedCase paper)
    {
        var services = new GroupedServices(paper.Parameters, paper.Periods);
        var grouped = services.AtCentreOfGravity();
        Figure[] figures =
        [
            new("individual", paper.Individual, services.Individual.Cost),
            new("grouped T", paper.Interval, grouped.Interval),
            new("grouped", paper.Grouped, grouped.Cost),
            new("searched", null, services.Search().Cost),
        ];
        return new PaperCase($"σ {paper.StdDev}", figures);
    }

    internal sealed record PublishedCase(
        double StdDev,
        double Cost,
        double Individual,
        double Interval,
        double Grouped,
        double[] Output,
        int[] Machines
    )
    {
        public LeasingParameters Parameters => new() { StdDev = StdDev };

        public LeasingPeriod[] Periods => [.. Output.Zip(Machines, Period)];

        /// <summary>The paper prints output alone; its θ rule uses overtime only once regular hours are full.</summary>
        private LeasingPeriod Period(double units, int machines)
        {
            var hours = units / Parameters.UnitsPerHour;
            var regular = machines * Parameters.RegularHours;
            return new LeasingPeriod(machines, Math.Min(hours, regular), Math.Max(0, hours - regular));
        }
    }
}
