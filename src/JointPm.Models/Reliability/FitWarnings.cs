namespace JointPm.Models.Reliability;

/// <summary>Says where a fit goes beyond what its data can show.</summary>
internal static class FitWarnings
{
    // With fewer, the likeliest shape is too high by a sixth or more on average, and Wald's intervals are too narrow.
    private const int FewFailures = 10;

    // A scale beyond this many times the highest age seen rests on the law's form alone.
    private const double FarthestReach = 2;

    // Wear so sudden is more often a date or a limit that was entered as a failure.
    private const double SteepestShape = 20;

    /// <param name="longest">The highest age at which any unit was seen.</param>
    public static IEnumerable<string> Of(FitResult fit, double longest)
    {
        if (fit.Failures == 0)
        {
            yield return "No unit has failed, so the scale is a cautious floor and no estimate: "
                + "it is what one failure now would give. The true scale may be far longer.";
            yield break;
        }

        var shapes = $"{fit.ShapeInterval.Low:G3} to {fit.ShapeInterval.High:G3}";
        if (fit.Failures < FewFailures)
        {
            yield return fit.IsShapeGiven
                ? $"Only {fit.Failures} failure(s) support the scale, which could be anything from "
                    + $"{fit.ScaleInterval.Low:N0} to {fit.ScaleInterval.High:N0}."
                : $"Only {fit.Failures} failure(s) support this fit, and the shape could be anything from {shapes}. "
                    + "Give a shape from the maker or from similar machines, and only the scale is fitted.";
        }
        else if (!fit.IsShapeGiven && fit.ShapeInterval.Covers(1))
        {
            yield return $"The shape could be anything from {shapes}, so the data do not show that failures grow "
                + "more frequent with age, nor that services would pay.";
        }

        if (fit.Scale > FarthestReach * longest)
        {
            yield return $"No unit was seen beyond the age of {longest:N0}, far short of the scale. "
                + "The law says little about ages above that.";
        }

        if (!fit.IsShapeGiven && fit.Shape > SteepestShape)
        {
            yield return "Nearly all failures came at one age. Check that they were not planned replacements.";
        }
    }
}
