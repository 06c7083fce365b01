using System.Runtime.ExceptionServices;
using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <summary>
/// Runs a policy in a closed loop: plan, carry out a period under random failures and demand, plan again.
/// </summary>
public static class Simulator
{
    // A thousand plans are made where the planner makes one, so each aims lower. Only its first period is carried out.
    private const double Gap = 0.0005;

    // A plan cut short by the clock would make a seed's result depend on the machine.
    private const double NoTimeLimit = ScenarioLimits.LongestTimeLimit;

    /// <exception cref="InvalidInputException">The scenario or the options are not valid.</exception>
    public static SimulationResult Run(
        Scenario scenario,
        SimulationOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new SimulationOptions();
        InvalidInputException.ThrowIfAny([
            .. InputShape.OutOfRange(options),
            .. ScenarioChecks.CheckForPlanning(scenario),
        ]);
        var periods = Enumerable.Range(0, options.Periods ?? scenario.Calendar.Horizon);
        var settings = periods.Select(k => new PeriodSetting(scenario.From(k))).ToList();
        return SimulationResult.Of(scenario.Planning.Policy, Runs(settings, options, cancellationToken));
    }

    /// <summary>Each run's periods. The runs go at once, and none depends on another or on the clock.</summary>
    internal static PeriodFacts[][] Runs(
        IReadOnlyList<PeriodSetting> settings,
        SimulationOptions options,
        CancellationToken cancellation
    )
    {
        var firstPlan = FirstPlan(settings[0].Terms, cancellation);
        var runs = new PeriodFacts[options.Runs][];
        var periodsDone = 0;
        try
        {
            var parallel = new ParallelOptions
            {
                MaxDegreeOfParallelism = Environment.ProcessorCount,
                CancellationToken = cancellation,
            };
            Parallel.For(0, runs.Length, parallel, run => runs[run] = RunOne(run));
        }
        catch (AggregateException failed)
        {
            ExceptionDispatchInfo.Throw(failed.InnerExceptions[0]);
        }

        return runs;

        PeriodFacts[] RunOne(int run)
        {
            var events = new List<FloorEvent>();
            var floor = new ShopFloor(options.Seed, run, run == 0 && options.Emit is not null ? events.Add : null);
            var facts = new PeriodFacts[settings.Count];
            var plan = firstPlan;
            foreach (var (k, setting) in settings.Index())
            {
                plan = k == 0 ? plan : Replan(floor.Show(setting.Terms), plan, cancellation);
                facts[k] = floor.Run(setting, plan);
                foreach (var e in events.OrderBy(e => e.Time))
                {
                    options.Emit!(e);
                }

                events.Clear();
                var done = Interlocked.Increment(ref periodsDone);
                options.Progress?.Invoke((double)done / (runs.Length * settings.Count));
            }

            return facts;
        }
    }

    internal static Plan Replan(Scenario state, Plan? previous, CancellationToken cancellation)
    {
        var quick = state.Planning with
        {
            Gap = Math.Max(state.Planning.Gap, Gap),
            Effort = 0,
            TimeLimitSeconds = NoTimeLimit,
        };
        var scenario = Commitments.Carry(state with { Planning = quick }, previous);
        var plan = Planner.Solve(
            scenario,
            new PlannerOptions
            {
                Previous = previous,
                Threads = 1,
                Explain = false,
            },
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return plan;
    }

    /// <summary>Every run starts from the same state, so they share one plan, which can have the full effort.</summary>
    private static Plan FirstPlan(Scenario terms, CancellationToken cancellation)
    {
        var unhurried = terms.Renewed() with { Planning = terms.Planning with { TimeLimitSeconds = NoTimeLimit } };
        return Planner.Solve(unhurried, new PlannerOptions { Explain = false }, cancellation);
    }
}
