using JointPm.Models.Inputs;

namespace JointPm.Models.Reliability;

/// <summary>Failure laws by maximum likelihood, with right censoring and left truncation.</summary>
public static class Fitting
{
    /// <summary>The fix for data that cannot show a shape.</summary>
    internal const string NeedsShape = "add data with more failures, or give a shape";

    /// <summary>Fits the Weibull, exponential, lognormal and gamma laws to lives.</summary>
    /// <exception cref="InvalidInputException">A life is impossible, or the data have no finite estimate.</exception>
    public static FitResult OfLives(IReadOnlyList<Life> lives)
    {
        var powerLaw = PowerLawOf(lives);
        var weibull = powerLaw.Wearing();

        // Equal rows are counted once.
        var rows = lives
            .Where(life => life.Count > 0 && (life.Age > life.Entry || life.Failed))
            .AggregateBy(life => life with { Count = 1 }, seed: 0, (count, life) => count + life.Count)
            .ToArray();
        var guide = new Weibull(weibull.Parameters["shape"].Mean, weibull.Parameters["scale"].Mean);
        LawFit?[] others = [powerLaw.Constant(), SearchedFit.Lognormal(rows, guide), SearchedFit.Gamma(rows, guide)];
        return Result(powerLaw, weibull, lives.Sum(life => life.Count), others);
    }

    /// <summary>Fits the Weibull scale alone, which takes few failures or none.</summary>
    /// <param name="shape">From the maker, or from similar machines.</param>
    /// <inheritdoc cref="OfLives" path="/exception"/>
    public static FitResult OfLivesWithShape(IReadOnlyList<Life> lives, double shape) =>
        WithShape(PowerLawOf(lives), shape, lives.Sum(life => life.Count));

    /// <summary>
    /// Fits the power-law process, and the Poisson process that it reduces to with no wear, to repairs.
    /// </summary>
    /// <inheritdoc cref="OfLives" path="/exception"/>
    public static FitResult OfRepairs(IReadOnlyList<RepairHistory> machines)
    {
        var powerLaw = PowerLawOf(machines);
        return Result(powerLaw, powerLaw.Wearing(), machines.Count, [powerLaw.Constant()]);
    }

    /// <inheritdoc cref="OfLivesWithShape"/>
    public static FitResult OfRepairsWithShape(IReadOnlyList<RepairHistory> machines, double shape) =>
        WithShape(PowerLawOf(machines), shape, machines.Count);

    internal static string? Objection(Life life) =>
        life switch
        {
            _ when !double.IsFinite(life.Age) || life.Age < 0 || !(life.Entry >= 0) =>
                "has a negative or missing age; use 0 or more",
            { Count: < 0 } => "is of fewer than no units; use a count of 0 or more",
            _ when life.Entry > life.Age => "was first seen after it was last seen; entry must not be above its age",
            { Failed: true, Age: 0 } =>
                "failed at age 0, which no law of wear can fit; give the age, or leave the row out",
            _ => null,
        };

    private static string? Objection(RepairHistory machine)
    {
        var ends = double.IsFinite(machine.End) && machine.End >= 0;
        return ends && machine.FailureAges.All(age => age > 0 && age <= machine.End)
            ? null
            : "needs failure ages above 0 and no later than its end";
    }

    private static void Check<T>(IReadOnlyList<T> items, string name, Func<T, string?> objection)
    {
        var problems = items.Select(
            (item, i) => objection(item) is { } cause ? new InputProblem($"{name}[{i}]", cause) : null
        );
        InvalidInputException.ThrowIfAny(problems.OfType<InputProblem>());
    }

    private static PowerLawFit PowerLawOf(IReadOnlyList<Life> lives)
    {
        Check(lives, nameof(lives), Objection);
        var present = lives.Where(life => life.Count > 0).ToList();
        return new PowerLawFit(
            [.. present.Where(life => life.Failed).Select(life => (life.Age, life.Count))],
            present.ConvertAll(life => new Watch(life.Entry, life.Age, life.Count))
        );
    }

    private static PowerLawFit PowerLawOf(IReadOnlyList<RepairHistory> machines)
    {
        Check(machines, nameof(machines), Objection);
        return new PowerLawFit(
            [.. machines.SelectMany(machine => machine.FailureAges).Select(age => (age, Count: 1))],
            [.. machines.Select(machine => new Watch(From: 0, machine.End))]
        );
    }

    private static FitResult WithShape(PowerLawFit powerLaw, double shape, int units) =>
        new PositiveAttribute().Objection(shape) is { } objection
            ? throw new InvalidInputException(nameof(shape), objection)
            : Result(powerLaw, powerLaw.WithShape(shape), units, others: []);

    private static FitResult Result(PowerLawFit powerLaw, LawFit weibull, int units, LawFit?[] others)
    {
        var shape = weibull.Parameters["shape"];
        var scale = weibull.Parameters["scale"];
        LawFit[] laws = [.. others.OfType<LawFit>().Prepend(weibull).OrderBy(fit => fit.Aic)];
        var result = new FitResult(
            shape.Mean,
            scale.Mean,
            weibull.LogLikelihood,
            shape,
            scale,
            units,
            powerLaw.Failures,
            laws
        )
        {
            IsShapeGiven = weibull.GivenParameters > 0,
        };
        return result with { Warnings = [.. FitWarnings.Of(result, powerLaw.Longest)] };
    }
}
