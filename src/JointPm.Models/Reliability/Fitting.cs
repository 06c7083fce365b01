using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using MathNet.Numerics;

namespace JointPm.Models.Reliability;

/// <summary>One unit's life.</summary>
/// <param name="Age">When it failed, or when it was last seen working.</param>
/// <param name="Entry">Its age when it was first seen.</param>
public readonly record struct Life(double Age, bool Failed, double Entry = 0);

/// <summary>One machine's failures under minimal repair, by age, seen from new until <paramref name="End"/>.</summary>
public sealed record RepairHistory(IReadOnlyList<double> FailureAges, double End);

/// <summary>One family's maximum-likelihood fit, with Wald intervals.</summary>
/// <param name="Parameters">
/// Shape and scale; for the exponential, scale; for the lognormal, mu and sigma of the logarithm.
/// </param>
public sealed record LawFit(LawFamily Law, IReadOnlyDictionary<string, Estimate> Parameters, double LogLikelihood)
{
    /// <summary>Akaike's criterion: the lowest fits best.</summary>
    public double Aic => (2 * Parameters.Count) - (2 * LogLikelihood);

    /// <summary>−ln of the chance to survive an age; for repairs, the failures expected by it.</summary>
    public double CumulativeHazard(double age) =>
        -Fitting.LogSurvival(Law, Parameters.Values.First().Mean, Parameters.Values.Last().Mean, age);
}

/// <summary>
/// The Weibull fit, which is what a scenario takes, and every family that has a finite estimate, the best first.
/// </summary>
public sealed record FitResult(
    double Shape,
    double Scale,
    double LogLikelihood,
    Estimate ShapeInterval,
    Estimate ScaleInterval,
    int Units,
    int Failures,
    IReadOnlyList<LawFit> Laws
)
{
    public double Aic => 4 - (2 * LogLikelihood);

    public LawFamily Best => Laws[0].Law;
}

/// <summary>Failure laws by maximum likelihood, with right censoring and left truncation.</summary>
public static class Fitting
{
    private const double LeastShape = 1e-3;
    private const double MostShape = 1e4;

    /// <summary>Fits the Weibull, exponential, lognormal and gamma laws to lives.</summary>
    /// <exception cref="InvalidInputException">A life is impossible, or the data have no finite estimate.</exception>
    public static FitResult OfLives(IReadOnlyList<Life> lives)
    {
        InvalidInputException.ThrowIfAny(
            lives
                .Select((life, i) => Objection(life) is { } cause ? new InputProblem($"lives[{i}]", cause) : null)
                .OfType<InputProblem>()
        );
        var failed = lives.Where(life => life.Failed).Select(life => life.Age).ToList();
        var seen = lives.Where(life => life.Age > life.Entry || life.Failed).ToList();
        var (weibull, exponential) = PowerLaws(failed, seen.ConvertAll(life => (life.Entry, life.Age)));

        // Equal rows are counted once, and ages are in units of the Weibull scale so that the search starts near 1 at
        // any size.
        var shape = weibull.Parameters["shape"].Mean;
        var scale = weibull.Parameters["scale"].Mean;
        var rows = seen.CountBy(life => life).ToArray();
        return Result(
            weibull,
            lives.Count,
            failed.Count,
            [
                exponential,
                Numeric(LawFamily.Lognormal, rows, x => (Math.Log(scale) + (x[0] / shape), Math.Exp(x[1]) / shape)),
                Numeric(LawFamily.Gamma, rows, x =>
                    (
                        Math.Pow(shape, 1.5) * Math.Exp(x[1]),
                        scale / Math.Pow(shape, 1.5) * Math.Exp((x[0] / shape) - x[1])
                    )
                ),
            ]
        );
    }

    /// <summary>
    /// Fits the power-law process, and the Poisson process that it reduces to with no wear, to repairs.
    /// </summary>
    /// <inheritdoc cref="OfLives" path="/exception"/>
    public static FitResult OfRepairs(IReadOnlyList<RepairHistory> machines)
    {
        InvalidInputException.ThrowIfAny(
            machines
                .Index()
                .Where(entry =>
                    !double.IsFinite(entry.Item.End)
                    || entry.Item.End < 0
                    || entry.Item.FailureAges.Any(age => !(age > 0 && age <= entry.Item.End))
                )
                .Select(entry => new InputProblem(
                    $"machines[{entry.Index}]",
                    "needs failure ages above 0 and no later than its end"
                ))
        );
        var failed = machines.SelectMany(machine => machine.FailureAges).ToList();
        var (powerLaw, poisson) = PowerLaws(failed, [.. machines.Select(machine => (0.0, machine.End))]);
        return Result(powerLaw, machines.Count, failed.Count, [poisson]);
    }

    internal static string? Objection(Life life) =>
        !double.IsFinite(life.Age) || life.Age < 0 || !(life.Entry >= 0)
            ? "has a negative or missing age; use 0 or more"
        : life.Entry > life.Age ? "was first seen after it was last seen; entry must not be above its age"
        : life is { Failed: true, Age: 0 }
            ? "failed at age 0, which no law of wear can fit; give the age, or leave the row out"
        : null;

    internal static double LogSurvival(LawFamily law, double first, double second, double age) =>
        age <= 0
            ? 0
            : law switch
            {
                LawFamily.Lognormal => (Math.Log(age) - first) / second is var z && z < 30
                    ? Math.Log(SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2)
                    : (-z * z / 2) - Math.Log(z * Constants.Sqrt2Pi),
                LawFamily.Gamma => Math.Log(SpecialFunctions.GammaUpperRegularized(first, age / second)),
                LawFamily.Weibull => -Math.Pow(age / second, first),
                _ => -age / first,
            };

    private static double LogDensity(LawFamily law, double first, double second, double age) =>
        law == LawFamily.Lognormal
            ? MathNet.Numerics.Distributions.LogNormal.PDFLn(first, second, age)
            : ((first - 1) * Math.Log(age / second))
                - (age / second)
                - SpecialFunctions.GammaLn(first)
                - Math.Log(second);

    private static FitResult Result(LawFit weibull, int units, int failures, LawFit?[] others)
    {
        var shape = weibull.Parameters["shape"];
        var scale = weibull.Parameters["scale"];
        return new FitResult(
            shape.Mean,
            scale.Mean,
            weibull.LogLikelihood,
            shape,
            scale,
            units,
            failures,
            [.. others.OfType<LawFit>().Prepend(weibull).OrderBy(fit => fit.Aic)]
        );
    }

    /// <summary>For a given shape the best scale has a closed form, which leaves one equation in the shape.</summary>
    private static (LawFit Weibull, LawFit Exponential) PowerLaws(
        List<double> failed,
        List<(double From, double To)> spans
    )
    {
        var evidence = new WearEvidence(failed.Count, failed.Sum(Math.Log), spans);
        var n = failed.Count;
        if (n == 0 || evidence.Exposure <= 0)
        {
            throw NoEstimate(
                n == 0
                    ? "no unit has failed, so the longer the life assumed, the better the fit"
                    : "no unit was seen working for any time"
            );
        }

        // Ages are taken over the longest, so that no power of them overflows.
        var longest = spans.Where(span => span.To > span.From).Max(span => span.To);
        var meanLog = failed.Average(age => Math.Log(age / longest));
        if (!(Slope(MostShape) < 0))
        {
            throw NoEstimate("only the longest life failed, so the larger the shape, the better the fit");
        }

        if (!(Slope(LeastShape) > 0))
        {
            throw NoEstimate(
                "the failures come so soon after the units were first seen that the smaller the shape, "
                    + "the better the fit"
            );
        }

        var shape = Math.Exp(
            MathNet.Numerics.RootFinding.Brent.FindRoot(
                logShape => Slope(Math.Exp(logShape)),
                Math.Log(LeastShape),
                Math.Log(MostShape),
                1e-11,
                500
            )
        );
        var sum = Moment(shape, 0);
        var first = Moment(shape, 1);
        var second = Moment(shape, 2);
        var logScale = Math.Log(sum / n) / shape;
        var law =
            longest * Math.Exp(logScale) is var scale && double.IsNormal(scale)
                ? new Weibull(shape, scale)
                : throw NoEstimate("the scale runs off to 0 or infinity");

        // The observed information, in the logarithms of shape and scale.
        var logShapeVariance = 1 / (n * (1 + (shape * shape * ((second / sum) - Math.Pow(first / sum, 2)))));
        var logScaleVariance = (1 / (n * shape * shape)) + (logShapeVariance * Math.Pow((first / sum) - logScale, 2));
        var constant = new Weibull(1, evidence.Exposure / n);
        return (
            new LawFit(
                LawFamily.Weibull,
                Named(
                    ("shape", Estimate.OnLogScale(shape, logShapeVariance)),
                    ("scale", Estimate.OnLogScale(scale, logScaleVariance))
                ),
                evidence.LogLikelihood(law)
            ),
            new LawFit(
                LawFamily.Exponential,
                Named(("scale", Estimate.OnLogScale(constant.Scale, 1.0 / n))),
                evidence.LogLikelihood(constant)
            )
        );

        double Slope(double b) => (1 / b) + meanLog - (Moment(b, 1) / Moment(b, 0));

        double Moment(double b, int power) =>
            spans.Sum(span => span.To > span.From ? Term(span.To, b, power) - Term(span.From, b, power) : 0);

        double Term(double age, double b, int power) =>
            age > 0 && Math.Log(age / longest) is var log
                ? Math.Exp(b * log)
                    * (
                        power == 0 ? 1
                        : power == 1 ? log
                        : log * log
                    )
                : 0;
    }

    /// <summary>Null where the family has no finite estimate.</summary>
    /// <param name="parameters">
    /// From a search space in which both directions are about equally steep, and 0 is a fair guess.
    /// </param>
    private static LawFit? Numeric(
        LawFamily law,
        KeyValuePair<Life, int>[] rows,
        Func<double[], (double First, double Second)> parameters
    )
    {
        var (at, loss) = Minimum.Near(Loss, [0, 0], step: 0.5, evaluations: 1200);
        if (at.Max(Math.Abs) > 500 || Minimum.InverseCurvature(Loss, at) is not { } covariance)
        {
            return null;
        }

        var (first, second) = parameters(at);
        var spread = Estimate.Z95 * Math.Sqrt(Variance(x => parameters(x).First));
        return new LawFit(
            law,
            law == LawFamily.Lognormal
                ? Named(
                    ("mu", new Estimate(first, first - spread, first + spread)),
                    ("sigma", Estimate.OnLogScale(second, Variance(x => Math.Log(parameters(x).Second))))
                )
                : Named(
                    ("shape", Estimate.OnLogScale(first, Variance(x => Math.Log(parameters(x).First)))),
                    ("scale", Estimate.OnLogScale(second, Variance(x => Math.Log(parameters(x).Second))))
                ),
            -loss
        );

        double Loss(double[] x) =>
            parameters(x) is var (a, b)
            && double.IsNormal(b)
            && Math.Abs(a) < 1e7
            && (law == LawFamily.Lognormal || a > 0)
                ? -rows.Sum(row =>
                    row.Value
                    * (
                        (row.Key.Failed ? LogDensity(law, a, b, row.Key.Age) : LogSurvival(law, a, b, row.Key.Age))
                        - LogSurvival(law, a, b, row.Key.Entry)
                    )
                )
                : double.PositiveInfinity;

        // The delta method.
        double Variance(Func<double[], double> of)
        {
            var gradient = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(2, i =>
                Differentiate.FirstPartialDerivative(of, at, i)
            );
            return gradient * covariance * gradient;
        }
    }

    private static OrderedDictionary<string, Estimate> Named(params (string Name, Estimate Value)[] parameters) =>
        new(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value)));

    private static InvalidInputException NoEstimate(string cause) =>
        new("", $"there is no finite estimate: {cause}; add data with more failures");
}
