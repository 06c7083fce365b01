using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>One schedule, or one set of shipments, with its weight in a relaxation's solution.</summary>
internal readonly record struct Weighted<T>(T Choice, double Weight);

/// <summary>Sums over the weighted choices of one machine or warehouse.</summary>
internal static class Mix
{
    public static double TotalWeight<T>(this List<Weighted<T>> mix) => mix.Sum(part => part.Weight);

    public static double WeightWhere<T>(this List<Weighted<T>> mix, Func<T, bool> holds) =>
        mix.Sum(part => holds(part.Choice) ? part.Weight : 0);

    public static double WeightedSum<T>(this List<Weighted<T>> mix, Func<T, double> value) =>
        mix.Sum(part => part.Weight * value(part.Choice));

    public static double Mean<T>(this List<Weighted<T>> mix, Func<T, double> value) =>
        mix.WeightedSum(value) / mix.TotalWeight();

    public static double[] MeanUnits(this List<Weighted<Deliveries>> mix, int horizon) =>
        [.. Enumerable.Range(0, horizon).Select(k => mix.Mean(sent => sent.Units[k]))];
}
