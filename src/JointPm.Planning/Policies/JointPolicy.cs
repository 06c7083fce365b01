using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.SolverTuning.Replanning;

namespace JointPm.Planning.Policies;

/// <summary>All decisions together, from nothing or from the last plan.</summary>
internal static class JointPolicy
{
    public static SearchResult Search(PlanningRun run) =>
        (run.Previous is null ? null : WarmStart.From(run.Previous, run.Instance, run.KeepsToPrevious)) switch
        {
            null => InFull(run, hint: null, run.Rounds),
            var warm when run.KeepsToPrevious => Revise(run, warm, run.Previous!.Gap),
            var warm => InFull(run, warm.Hint, run.Rounds / RoundsDivisorOfWhatIf),
        };

    private static SearchResult InFull(PlanningRun run, Hint? hint, int rounds)
    {
        var search = run.Start(run.Instance, Policy.Joint, hint);
        search.Relax(run.Settings.Gap);
        var stopped = search.Solve(run.Settings.Gap, rounds);
        run.Prove(search);
        return run.Conclude(search, stopped, Policy.Joint);
    }

    private static SearchResult Revise(PlanningRun run, WarmStart warm, double lastGap)
    {
        var gap = Math.Max(run.Settings.Gap, Gap / Math.Max(1, run.Settings.Effort));
        var search = run.Start(warm.Instance, Policy.Joint, warm.Hint);
        search.Relax(gap);
        if (run.Instance.Machines.Length > LargeFleet)
        {
            search.Solve(gap, rounds: 0);
        }
        else if (search.Solve(run.Settings.Gap, rounds: 0) != StopReason.GapReached)
        {
            search.Follow(run.Instance.Horizon * ThirdsFollowed / 3);
        }

        var enough = Math.Max(TolerableGrowthOfGap * lastGap, TolerableGap);
        var stopped = search.Improve(gap, run.Rounds / RoundsDivisor, enough);
        run.Prove(search, biased: true);
        if (run.Explains && run.Bound < search.Value * (1 - Gap))
        {
            // The price of change has bent the prices too far for them to prove much.
            var unbiased = run.Start(run.Instance, Policy.Joint, warm.Hint, quiet: true);
            unbiased.Relax(gap);
            run.Prove(unbiased);
        }

        return run.Conclude(search, stopped, Policy.Joint);
    }
}
