using System.Numerics.Tensors;
using JointPm.Models.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace JointPm.Models.Reliability;

/// <summary>
/// The mathematics of a valid <see cref="TimeLaw"/>: how much of it lies beyond a time, and random draws from it.
/// </summary>
internal sealed class Tail
{
    private const double Negligible = 1e-15;
    private const double Rare = 1e-9;
    private const int Order = 16;
    private const int Bisections = 60;

    /// <summary>The chances of survival at which panels of quadrature end. They crowd where the law bends.</summary>
    private static readonly double[] PanelEnds =
    [
        1 - 1e-9,
        1 - 1e-6,
        0.9999,
        0.999,
        0.99,
        0.95,
        0.9,
        0.8,
        0.65,
        .. Enumerable.Range(1, 50).Select(i => Math.Pow(0.5, i)),
    ];

    private readonly TimeLaw _law;

    // For the laws with no closed form: the ends of the panels of quadrature, and ∫S and ∫t·S from each end to
    // infinity.
    private readonly (double Time, double Zeroth, double First)[] _panels = [];

    public Tail(TimeLaw law)
    {
        _law = law is { Law: LawFamily.Exponential, Mean: 0 } ? TimeLaw.Constant(0) : law;
        if (law.Law is LawFamily.Weibull or LawFamily.Lognormal or LawFamily.Gamma)
        {
            _panels = [.. PanelEnds.Select(TimeSurvivedBy).Prepend(0).Select(time => (time, 0.0, 0.0))];
            for (var i = _panels.Length - 2; i >= 0; i--)
            {
                (_panels[i].Zeroth, _panels[i].First) = Integrals(_panels[i].Time, i + 1);
            }
        }

        Mean = Excess(0);
    }

    public double Mean { get; }

    /// <summary>A time that is outlasted too rarely to matter.</summary>
    public double Far => TimeSurvivedBy(Rare);

    private (double Location, double Spread) LogMoments
    {
        get
        {
            var variance = Math.Log(1 + Math.Pow(_law.StdDev!.Value / _law.Mean!.Value, 2));
            return (Math.Log(_law.Mean.Value) - (variance / 2), Math.Sqrt(variance));
        }
    }

    private (double Shape, double Rate) GammaTerms =>
        (Math.Pow(_law.Mean!.Value / _law.StdDev!.Value, 2), _law.Mean.Value / Math.Pow(_law.StdDev.Value, 2));

    /// <summary>
    /// The mode, the chance of lying above it, and the rates at which the density falls above and below it.
    /// </summary>
    private (double Mode, double Above, double Up, double Down) LaplaceTerms =>
        _law.Law == LawFamily.Exponential
            ? (0, 1, 1 / _law.Mean!.Value, 1)
            : (
                _law.Location!.Value,
                1 / (1 + Math.Pow(_law.Asymmetry!.Value, 2)),
                _law.Rate!.Value * _law.Asymmetry.Value,
                _law.Rate.Value / _law.Asymmetry.Value
            );

    /// <summary>P(T > time).</summary>
    public double Survival(double time) =>
        _law.Law switch
        {
            LawFamily.Constant => time < _law.Mean ? 1 : 0,
            LawFamily.Weibull => new Weibull(_law.Shape!.Value, _law.Scale!.Value).Survival(time),
            LawFamily.Lognormal => LognormalSurvival(time),
            LawFamily.Gamma => SpecialFunctions.GammaUpperRegularized(GammaTerms.Shape, GammaTerms.Rate * time),
            _ => LaplaceSurvival(time),
        };

    /// <summary>E[(T − time)⁺].</summary>
    public double Excess(double time) => Excesses(time).First;

    /// <summary>E[((T − time)⁺)²] / 2.</summary>
    public double HalfSquaredExcess(double time) => Excesses(time).Second;

    /// <summary>E[min(T, time)].</summary>
    public double MeanUpTo(double time) => Mean - Excess(time);

    /// <summary>
    /// Fills an even number of places with draws. Whole spans at a time let the logarithms run in vectors.
    /// </summary>
    public void Draw(RandomStream random, Span<double> draws)
    {
        switch (_law.Law)
        {
            case LawFamily.Lognormal:
                random.Fill(draws);
                ToLognormal(draws);
                break;
            case LawFamily.Weibull or LawFamily.Exponential:
                random.Fill(draws);
                ToWeibull(draws);
                break;
            default:
                foreach (ref var draw in draws)
                {
                    draw = DrawOne(random);
                }

                break;
        }
    }

    private double LognormalSurvival(double time)
    {
        var (location, spread) = LogMoments;
        return SpecialFunctions.Erfc((Math.Log(time) - location) / (spread * Constants.Sqrt2)) / 2;
    }

    private double LaplaceSurvival(double time)
    {
        var (mode, above, up, down) = LaplaceTerms;
        return time >= mode
            ? above * Math.Exp(-up * (time - mode))
            : 1 - ((1 - above) * Math.Exp(down * (time - mode)));
    }

    /// <summary>Box and Muller: the first half gives the radii and the second the angles.</summary>
    private void ToLognormal(Span<double> uniforms)
    {
        var (location, spread) = LogMoments;
        Span<double> radii = stackalloc double[uniforms.Length / 2];
        var first = uniforms[..radii.Length];
        var second = uniforms[radii.Length..];
        TensorPrimitives.Log(first, radii);
        TensorPrimitives.Multiply(radii, -2 * Math.Pow(spread, 2), radii);
        TensorPrimitives.Sqrt(radii, radii);
        TensorPrimitives.Multiply(second, 2 * Math.PI, second);
        TensorPrimitives.Cos(second, first);
        TensorPrimitives.Sin(second, second);
        TensorPrimitives.MultiplyAdd(first, radii, location, first);
        TensorPrimitives.MultiplyAdd(second, radii, location, second);
        TensorPrimitives.Exp(uniforms, uniforms);
    }

    /// <summary>scale · (−ln u)^(1 / shape).</summary>
    private void ToWeibull(Span<double> uniforms)
    {
        TensorPrimitives.Log(uniforms, uniforms);
        TensorPrimitives.Negate(uniforms, uniforms);
        TensorPrimitives.Log(uniforms, uniforms);
        TensorPrimitives.Divide(uniforms, _law.Shape ?? 1, uniforms);
        TensorPrimitives.Exp(uniforms, uniforms);
        TensorPrimitives.Multiply(uniforms, _law.Scale ?? Mean, uniforms);
    }

    private double DrawOne(RandomStream random) =>
        _law.Law switch
        {
            LawFamily.Constant => Mean,
            LawFamily.Laplace => LaplaceDraw(random),
            _ => MathNet.Numerics.Distributions.Gamma.Sample(random, GammaTerms.Shape, GammaTerms.Rate),
        };

    private double LaplaceDraw(RandomStream random)
    {
        var (mode, above, up, down) = LaplaceTerms;
        return Math.Max(0, mode + (random.NextExponential() / (random.NextDouble() < above ? up : -down)));
    }

    private (double First, double Second) Excesses(double time)
    {
        if (_panels.Length > 0)
        {
            var next = Array.FindIndex(_panels, panel => panel.Time > time);
            var (zeroth, first) = next < 0 ? (0, 0) : Integrals(time, next);
            return (zeroth, next < 0 ? 0 : first - (time * zeroth));
        }

        if (_law.Law == LawFamily.Constant)
        {
            var left = Math.Max(0, _law.Mean!.Value - time);
            return (left, left * left / 2);
        }

        var (mode, above, up, down) = LaplaceTerms;
        if (time >= mode)
        {
            return (Survival(time) / up, Survival(time) / (up * up));
        }

        // Below the mode: the whole law's moments about the time, less the exponential tail beneath it.
        var gap = mode - time;
        var below = 1 - Survival(time);
        var shift = (above / up) - ((1 - above) / down);
        var halfSquare = (above / (up * up)) + ((1 - above) / (down * down));
        return (gap + shift + (below / down), (gap * gap / 2) + (gap * shift) + halfSquare - (below / (down * down)));
    }

    private (double Zeroth, double First) Integrals(double from, int panel)
    {
        var (to, zeroth, first) = _panels[panel];
        return (
            zeroth + GaussLegendreRule.Integrate(Survival, from, to, Order),
            first + GaussLegendreRule.Integrate(time => time * Survival(time), from, to, Order)
        );
    }

    private double TimeSurvivedBy(double chance)
    {
        var low = 0.0;
        var high = _law.Mean ?? _law.Scale ?? (_law.Location + (1 / _law.Rate))!.Value;
        while (Survival(high) > Math.Max(chance, Negligible))
        {
            high *= 2;
        }

        for (var i = 0; i < Bisections; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Survival(middle) > chance ? (middle, high) : (low, middle);
        }

        return high;
    }
}
