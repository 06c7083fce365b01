using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.SolverTuning.Baselines;

namespace JointPm.Planning.Policies;

/// <summary>One way to follow a policy: the scenario, narrowed to it.</summary>
/// <param name="Bound">A cost that its plans cannot beat.</param>
internal sealed record Candidate(Instance Instance, double Bound = 0);

internal static class Candidates
{
    /// <summary>The plan of whichever candidate looks best after a rough solve of each.</summary>
    /// <param name="candidates">In rising order of their bounds.</param>
    public static SearchResult Cheapest(PlanningRun run, Policy policy, IEnumerable<Candidate> candidates)
    {
        ISearch? best = null;
        foreach (var candidate in candidates)
        {
            var cutoff = best?.Best?.Cost ?? double.PositiveInfinity;
            if (best is not null && (candidate.Bound >= cutoff || run.IsCancelled))
            {
                break;
            }

            var search = run.Start(candidate.Instance, policy, new Hint(Prices: run.Prices.WithoutLinks));
            search.Relax(Math.Max(run.Settings.Gap, RoughGap), cutoff);
            if (search.Value < cutoff)
            {
                search.Solve(run.Settings.Gap, rounds: 0);
                best = search.Best?.Cost < cutoff ? search : best;
            }
        }

        var stopped = best?.Improve(run.Settings.Gap, run.Rounds / RoundsDivisor) ?? StopReason.EffortSpent;
        return run.Conclude(best, stopped, policy);
    }
}
