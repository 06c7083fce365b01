using JointPm.Models.Buffer;
using JointPm.Models.Inputs;

namespace JointPm.Models.Tests;

public class BufferTests
{
    private static readonly BufferParameters Base = new();

    public static TheoryData<BufferParameters, double, double, double> Checked =>
        new()
        {
            { Base, 67.14, 201.18, 1207.82 },
            { Base with { RepairDays = TimeLaw.Exponential(5) }, 103.48, 125.21, 1021.40 },
            { Base with { ServiceDays = TimeLaw.Exponential(10) }, 84.01, 223.98, 1292.94 },
            { Base with { YearsBetweenServices = 1.5 }, 85.72, 160.43, 788.23 },
            { Base with { YearsBetweenBreakdowns = 0.5 }, 43.43, 262.71, 1325.09 },
            { BufferPaper.Laplace(), 55.01, 318.58, 1437.44 },
            // The exponential law twice more, by quadrature.
            {
                Base with
                {
                    ServiceDays = TimeLaw.Weibull(1, 8),
                    RepairDays = TimeLaw.Gamma(10, 10),
                },
                67.14,
                201.18,
                1207.82
            },
        };

    public static TheoryData<TimeLaw> Laws =>
        [
            TimeLaw.Exponential(9),
            TimeLaw.Laplace(6, 0.4, 0.7),
            TimeLaw.Lognormal(9, 7),
            TimeLaw.Weibull(0.8, 7),
            TimeLaw.Gamma(9, 3),
            TimeLaw.Constant(12),
        ];

    [Theory, MemberData(nameof(Checked))]
    public void The_optimum_has_the_checked_digits(
        BufferParameters parameters,
        double buffer,
        double reserve,
        double cost
    ) => Assert.Equal((buffer, reserve, cost), Digits(new BufferModel(parameters).Solve()));

    [Fact]
    public void So_have_the_special_cases()
    {
        var result = new BufferModel(Base).Solve();

        Assert.Equal(
            [(177.38, 0, 1735.41), (0, 236.94, 1245.58), (0, 0, 2636.99)],
            new[] { result.BufferOnly, result.ReserveOnly, result.Neither }.Select(Digits)
        );
        Assert.Equal(
            [1421, 1332, 1272, 1234, 1214, 1208, 1213, 1228, 1249, 1277, 1310],
            result.Errors.Select(error => Math.Round(error.InBoth))
        );
    }

    [Theory, MemberData(nameof(Laws))]
    public void The_cost_is_the_mean_of_simulated_years(TimeLaw law)
    {
        const double Buffer = 60,
            Reserve = 110,
            Rate = 4500;
        var random = new Random(1);
        var model = new BufferModel(Base with { ServiceDays = law, RepairDays = law });

        Draw.AssertMean(
            model.Cost(Buffer, Reserve),
            Enumerable
                .Range(0, 200_000)
                .Select(_ =>
                    (2.2 * Reserve)
                    + (2 * (250 + (2.8 * Buffer / 2 * ((Buffer / 500) + (Buffer / Rate)))))
                    + Stoppage(Buffer)
                    + Stoppage(Buffer)
                    + Stoppage(0)
                )
        );

        // What a stoppage costs in shortage, less the holding that it saves by drawing the reserve down.
        double Stoppage(double cover)
        {
            var onReserve = Math.Max(0, (Draw.From(law, random) / 365) - (cover / Rate));
            var falling = Math.Min(onReserve, Reserve / Rate);
            return (30_000 * (onReserve - falling))
                - (2.2 * ((Rate * falling * falling / 2) + (Reserve * (onReserve - falling))));
        }
    }

    [Theory, MemberData(nameof(Laws))]
    public void Our_own_draws_follow_their_law(TimeLaw law)
    {
        var tail = new Tail(law);
        var draws = new double[500];
        var random = new RandomStream(4);
        var samples = Enumerable
            .Range(0, 200)
            .SelectMany(_ =>
            {
                tail.Draw(random, draws);
                return draws;
            })
            .ToList();

        Draw.AssertMean(tail.Mean, samples);
        Draw.AssertMean(tail.Survival(10), samples.Select(time => time > 10 ? 1.0 : 0));
    }

    [Fact]
    public void Parameters_with_no_answer_say_why()
    {
        Assert.Contains(
            "not below the capacity",
            Assert.Throws<InvalidInputException>(() => new BufferModel(Base with { DemandRate = 5000 })).Message
        );
        Assert.Contains(
            "whole year",
            Assert
                .Throws<InvalidInputException>(() =>
                    new BufferModel(Base with { RepairDays = TimeLaw.Exponential(400) })
                )
                .Message
        );
        Assert.Contains(
            "repairDays.stdDev: is missing",
            Assert
                .Throws<InvalidInputException>(() =>
                    new BufferModel(
                        Base with
                        {
                            RepairDays = new() { Law = LawFamily.Gamma, Mean = 3 },
                        }
                    )
                )
                .Message
        );
    }

    private static (double, double, double) Digits(BufferPolicy policy) =>
        (Math.Round(policy.Buffer, 2), Math.Round(policy.Reserve, 2), Math.Round(policy.Cost, 2));
}
