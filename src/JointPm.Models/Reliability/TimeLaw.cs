using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Models.Reliability;

public enum LawFamily
{
    Exponential,
    Weibull,
    Lognormal,
    Gamma,

    /// <summary>The asymmetric Laplace law. Any mass below 0 counts as 0.</summary>
    Laplace,
    Constant,
}

/// <summary>The law of a life or a duration. Each family takes its own keys and refuses the others.</summary>
public sealed record TimeLaw
{
    private const double LeastMean = 1e-9;

    public required LawFamily Law { get; init; }

    [Amount, Description("For exponential, lognormal, gamma and constant.")]
    public double? Mean { get; init; }

    [Positive, Description("For lognormal and gamma.")]
    public double? StdDev { get; init; }

    [Within(0.2, 100), Description("For weibull.")]
    public double? Shape { get; init; }

    [Positive, Description("For weibull.")]
    public double? Scale { get; init; }

    [Amount, Description("For laplace: the mode m.")]
    public double? Location { get; init; }

    [Positive, Description("For laplace: λ, per unit of time.")]
    public double? Rate { get; init; }

    [Within(0.001, 1000), Description("For laplace: κ. Below 1 the right tail is the longer.")]
    public double? Asymmetry { get; init; }

    public static TimeLaw Exponential(double mean) => new() { Law = LawFamily.Exponential, Mean = mean };

    public static TimeLaw Constant(double value) => new() { Law = LawFamily.Constant, Mean = value };

    public static TimeLaw Weibull(double shape, double scale) =>
        new()
        {
            Law = LawFamily.Weibull,
            Shape = shape,
            Scale = scale,
        };

    public static TimeLaw Lognormal(double mean, double stdDev) =>
        new()
        {
            Law = LawFamily.Lognormal,
            Mean = mean,
            StdDev = stdDev,
        };

    public static TimeLaw Gamma(double mean, double stdDev) =>
        new()
        {
            Law = LawFamily.Gamma,
            Mean = mean,
            StdDev = stdDev,
        };

    public static TimeLaw Laplace(double location, double rate, double asymmetry) =>
        new()
        {
            Law = LawFamily.Laplace,
            Location = location,
            Rate = rate,
            Asymmetry = asymmetry,
        };

    /// <param name="mayBeZero">Whether a mean of 0 makes sense, as it does for a duration and not for a life.</param>
    internal IEnumerable<InputProblem> Check(string path, bool mayBeZero = true)
    {
        string[] needed = Law switch
        {
            LawFamily.Weibull => ["shape", "scale"],
            LawFamily.Lognormal or LawFamily.Gamma => ["mean", "stdDev"],
            LawFamily.Laplace => ["location", "rate", "asymmetry"],
            _ => ["mean"],
        };
        var takes = $"the {Law.ToString().ToLowerInvariant()} law takes {string.Join(" and ", needed)}";
        foreach (var key in InputShape.KeysOf(typeof(TimeLaw)).Where(key => key.Name != "law"))
        {
            var given = key.Property.GetValue(this) is not null;
            if (given != needed.Contains(key.Name))
            {
                yield return new($"{path}.{key.Name}", given ? $"is not used; {takes}" : $"is missing; {takes}");
            }
        }

        if (Mean < LeastMean && (!mayBeZero || Law is LawFamily.Lognormal or LawFamily.Gamma))
        {
            yield return new($"{path}.mean", "is 0; use a number above 0");
        }
        else if (StdDev / Mean is < 0.01 or > 10)
        {
            yield return new(
                $"{path}.stdDev",
                "is out of proportion to the mean; use from 0.01 to 10 times the mean, or the constant law"
            );
        }
    }
}
