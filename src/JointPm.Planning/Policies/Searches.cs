using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Products;
using JointPm.Planning.Solver.Search;

namespace JointPm.Planning.Policies;

internal static class Searches
{
    /// <summary>The search that suits an instance, with its first plan made.</summary>
    public static ISearch Start(
        Instance instance,
        int threads,
        Hint? hint,
        Action<ISearch>? report,
        CancellationToken cancellation
    ) =>
        instance.HasProducts
            ? new ProductSearch(instance, threads, hint, report, cancellation)
            : new PlanSearch(instance, threads, hint, report, cancellation);
}
