using JointPm.Models.Inputs;

namespace JointPm.Models.Reliability;

/// <summary>Failure laws by maximum likelihood, with right censoring and left truncation.</summary>
public static class Fitting
{
    /// <summary>Fits the Weibull, exponential, lognormal and gamma laws to lives.</summary>
    /// <exception cref="InvalidInputException">A life is impossible, or the data have no finite estimate.</exception>
    public static FitResult OfLives(IReadOnlyList<Life> lives)
    {
        Check(lives, nameof(lives), Objection);
        var failed = lives.Where(life => life.Failed).Select(life => life.Age).ToList();
        var seen = lives.Where(life => life.Age > life.Entry || life.Failed).ToList();
        var powerLaw = new PowerLawFit(failed, seen.ConvertAll(life => (life.Entry, life.Age)));
        var weibull = powerLaw.Wearing();

        // Equal rows are counted once.
        var rows = seen.CountBy(life => life).ToArray();
        var guide = new Weibull(weibull.Parameters["shape"].Mean, weibull.Parameters["scale"].Mean);
        LawFit?[] others = [powerLaw.Constant(), SearchedFit.Lognormal(rows, guide), SearchedFit.Gamma(rows, guide)];
        return Result(weibull, lives.Count, failed.Count, others);
    }

    /// <summary>
    /// Fits the power-law process, and the Poisson process that it reduces to with no wear, to repairs.
    /// </summary>
    /// <inheritdoc cref="OfLives" path="/exception"/>
    public static FitResult OfRepairs(IReadOnlyList<RepairHistory> machines)
    {
        Check(machines, nameof(machines), Objection);
        var failed = machines.SelectMany(machine => machine.FailureAges).ToList();
        var powerLaw = new PowerLawFit(failed, [.. machines.Select(machine => (0.0, machine.End))]);
        return Result(powerLaw.Wearing(), machines.Count, failed.Count, [powerLaw.Constant()]);
    }

    internal static string? Objection(Life life) =>
        life switch
        {
            _ when !double.IsFinite(life.Age) || life.Age < 0 || !(life.Entry >= 0) =>
                "has a negative or missing age; use 0 or more",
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

    private static FitResult Result(LawFit weibull, int units, int failures, LawFit?[] others)
    {
        var shape = weibull.Parameters["shape"];
        var scale = weibull.Parameters["scale"];
        var laws = others.OfType<LawFit>().Prepend(weibull).OrderBy(fit => fit.Aic);
        return new FitResult(shape.Mean, scale.Mean, weibull.LogLikelihood, shape, scale, units, failures, [.. laws]);
    }
}
