using JointPm.Models.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Reliability;

/// <summary>
/// The fits that have no closed form. Each searches a space, scaled by the Weibull fit, in which both directions are
/// about equally steep and 0 is a fair guess. A fit is null where its family has no finite estimate.
/// </summary>
internal sealed class SearchedFit
{
    private const double FirstStep = 0.5;
    private const int Evaluations = 1200;

    // A search that ends beyond these has run off toward infinity.
    private const double FarthestPoint = 500;
    private const double LargestParameter = 1e7;

    /// <summary>
    /// A gamma law spreads like a Weibull law when its shape is about this power of the Weibull shape.
    /// </summary>
    private const double GammaShapePower = 1.5;

    private readonly Func<double[], LogLaw> _lawAt;
    private readonly double[] _best;
    private readonly Matrix<double> _covariance;
    private readonly double _logLikelihood;

    private SearchedFit(Func<double[], LogLaw> lawAt, double[] best, Matrix<double> covariance, double logLikelihood)
    {
        _lawAt = lawAt;
        _best = best;
        _covariance = covariance;
        _logLikelihood = logLikelihood;
    }

    /// <param name="rows">Each distinct life, with how often it occurs.</param>
    public static LawFit? Lognormal(KeyValuePair<Life, int>[] rows, Weibull guide)
    {
        var fit = Search(rows, x => new LogLaw(
            LawFamily.Lognormal,
            Math.Log(guide.Scale) + (x[0] / guide.Shape),
            Math.Exp(x[1]) / guide.Shape
        ));
        return fit?.Result(("mu", fit.Signed(law => law.First)), ("sigma", fit.Positive(law => law.Second)));
    }

    /// <inheritdoc cref="Lognormal"/>
    public static LawFit? Gamma(KeyValuePair<Life, int>[] rows, Weibull guide)
    {
        var shape = Math.Pow(guide.Shape, GammaShapePower);
        var fit = Search(rows, x => new LogLaw(
            LawFamily.Gamma,
            shape * Math.Exp(x[1]),
            guide.Scale / shape * Math.Exp((x[0] / guide.Shape) - x[1])
        ));
        return fit?.Result(("shape", fit.Positive(law => law.First)), ("scale", fit.Positive(law => law.Second)));
    }

    private static SearchedFit? Search(KeyValuePair<Life, int>[] rows, Func<double[], LogLaw> lawAt)
    {
        var (best, loss) = Minimum.Near(Loss, [0, 0], FirstStep, Evaluations);
        var covariance = best.Max(Math.Abs) > FarthestPoint ? null : Minimum.InverseCurvature(Loss, best);
        return covariance is null ? null : new SearchedFit(lawAt, best, covariance, -loss);

        double Loss(double[] x)
        {
            var law = lawAt(x);
            return IsUsable(law) ? -rows.Sum(row => row.Value * law.Of(row.Key)) : double.PositiveInfinity;
        }
    }

    private static bool IsUsable(LogLaw law) =>
        double.IsNormal(law.Second)
        && Math.Abs(law.First) < LargestParameter
        && (law.Law == LawFamily.Lognormal || law.First > 0);

    private LawFit Result(params (string, Estimate)[] parameters) =>
        LawFit.Of(_lawAt(_best).Law, _logLikelihood, parameters);

    private Estimate Signed(Func<LogLaw, double> parameter)
    {
        var value = parameter(_lawAt(_best));
        var spread = Estimate.Z95 * Math.Sqrt(Variance(parameter));
        return new Estimate(value, value - spread, value + spread);
    }

    private Estimate Positive(Func<LogLaw, double> parameter) =>
        Estimate.OnLogScale(parameter(_lawAt(_best)), Variance(law => Math.Log(parameter(law))));

    /// <summary>By the delta method.</summary>
    private double Variance(Func<LogLaw, double> of)
    {
        var gradient = Vector<double>.Build.Dense(_best.Length, i =>
            Differentiate.FirstPartialDerivative(x => of(_lawAt(x)), _best, i)
        );
        return gradient * _covariance * gradient;
    }
}
