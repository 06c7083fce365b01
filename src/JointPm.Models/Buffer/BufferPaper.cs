using JointPm.Models.Reliability;
using JointPm.Models.Studies;

namespace JointPm.Models.Buffer;

/// <summary>The figures that Moussawi-Haidar, Daou and Khalil print, beside ours.</summary>
internal static class BufferPaper
{
    private static readonly BufferParameters Base = new();

    /// <summary>Section 4.5, with the two durations' parameters the way round that gives its tables.</summary>
    public static BufferParameters Laplace(double serviceMode = 8, double repairMode = 10) =>
        Base with
        {
            ServiceDays = TimeLaw.Laplace(serviceMode, 913 / BufferModel.DaysPerYear, 0.05),
            RepairDays = TimeLaw.Laplace(repairMode, 730 / BufferModel.DaysPerYear, 0.05),
        };

    public static IEnumerable<PaperTable> Tables()
    {
        var exponential = new BufferModel(Base).Solve();
        var laplace = new BufferModel(Laplace()).Solve();
        return [Optima(exponential, laplace), HoldingCosts(), Durations(), Errors(exponential), LaplaceDurations()];
    }

    private static PaperTable Optima(BufferResult exponential, BufferResult laplace) =>
        new(
            "Tables 2 and 7: the optimum and the special cases",
            [
                Row("exponential", exponential, 67, 201, 1208),
                Row("  no reserve", exponential.BufferOnly, 177, 0, 1735),
                Row("  no buffer", exponential.ReserveOnly, 0, 237, 1246),
                Row("  neither", exponential.Neither, 0, 0, 2637),
                Row("Laplace", laplace, 55, 318, 1437),
                Row("  no reserve", laplace.BufferOnly, 244, 0, 2812),
                Row("  no buffer", laplace.ReserveOnly, 0, 345, 1462),
            ],
            "Both tables swap R and Z in their first row."
        );

    private static PaperTable HoldingCosts() =>
        new(
            "Section 4.2: holding costs",
            [
                Row("hM 2.8, hR 2.8", Base with { ReserveHoldingCost = 2.8 }, 82, 168, 2816),
                Row("hM 8.8, hR 2.8", Base with { BufferHoldingCost = 8.8, ReserveHoldingCost = 2.8 }, 33, 192, 2852),
                Row("hM 8.8, hR 8.8", Base with { BufferHoldingCost = 8.8, ReserveHoldingCost = 8.8 }, 91, 38, 3443),
            ],
            "The printed costs are 1,500 above what K = 250 gives."
        );

    private static PaperTable Durations() =>
        new(
            "Tables 3 to 6: durations and intervals",
            [
                Row("repair 5 days", Base with { RepairDays = TimeLaw.Exponential(5) }, 103, 125, 1021),
                Row("repair 15 days", Base with { RepairDays = TimeLaw.Exponential(15) }, 43, 265, 1428),
                Row("service 6 days", Base with { ServiceDays = TimeLaw.Exponential(6) }, 47, 179, 1138),
                Row("service 10 days", Base with { ServiceDays = TimeLaw.Exponential(10) }, 84, 224, 1293),
                Row("ω 0.25", Base with { YearsBetweenServices = 0.25 }, 48, 250, 1798),
                Row("ω 1.5", Base with { YearsBetweenServices = 1.5 }, 86, 160, 788),
                Row("γ 0.5", Base with { YearsBetweenBreakdowns = 0.5 }, 43, 263, 1325),
                Row("γ 1.5", Base with { YearsBetweenBreakdowns = 1.5 }, 82, 169, 1149),
            ]
        );

    private static PaperTable Errors(BufferResult exponential)
    {
        double[] printed = [1421, 1332, 1272, 1234, 1214, 1208, 1213, 1228, 1249, 1277, 1310];
        var cases = exponential.Errors.Zip(printed, (error, cost) =>
            new PaperCase($"{error.Share:+0%;-0%;0%}", [new("cost", cost, error.InBoth)])
        );
        return new("Table 3: both levels off by a share", [.. cases]);
    }

    private static PaperTable LaplaceDurations() =>
        new(
            "Tables 8 and 9: Laplace durations",
            [
                Row("service mode 6", Laplace(6), 49, 311, 1421),
                Row("service mode 10", Laplace(10), 61, 327, 1455),
                Row("service mode 14", Laplace(14), 73, 346, 1496),
                Row("modes 10 and 2", Laplace(10, 2), 91, 266, 1355),
                Row("modes 10 and 6", Laplace(10, 6), 76, 295, 1401),
                Row("ω 1", Laplace() with { YearsBetweenServices = 1 }, 68, 290, 1139),
                Row("ω 10", Laplace() with { YearsBetweenServices = 10 }, 81, 264, 858),
                Row("γ 2", Laplace() with { YearsBetweenBreakdowns = 2 }, 81, 263, 1342),
                Row("γ 10", Laplace() with { YearsBetweenBreakdowns = 10 }, 134, 167, 1198),
            ]
        );

    public static Chart Chart(BufferParameters parameters, BufferResult best)
    {
        var model = new BufferModel(parameters);
        var reach = 2 * Math.Max(1, Math.Max(best.Reserve, best.ReserveOnly.Reserve));
        double[] buffers = [0, best.Buffer, (best.Buffer + best.BufferOnly.Buffer) / 2, best.BufferOnly.Buffer];
        var curves = buffers
            .Distinct()
            .Select(buffer => Curve.Of($"buffer Z = {buffer:0.#}", reserve => model.Cost(buffer, reserve), 0, reach));
        return new("Buffer and reserve", "reserve R (units)", "cost a year", [.. curves], (best.Reserve, best.Cost));
    }

    private static PaperCase Row(
        string name,
        BufferParameters parameters,
        double buffer,
        double reserve,
        double cost
    ) => Row(name, new BufferModel(parameters).Solve(), buffer, reserve, cost);

    private static PaperCase Row(string name, BufferPolicy ours, double buffer, double reserve, double cost) =>
        new(name, [new("Z", buffer, ours.Buffer), new("R", reserve, ours.Reserve), new("cost", cost, ours.Cost)]);
}
