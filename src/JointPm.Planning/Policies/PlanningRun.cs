using JointPm.Models.Inputs;
using JointPm.Planning.Advice;
using JointPm.Planning.Plans;
using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Explanations;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.SolverTuning.Budget;

namespace JointPm.Planning.Policies;

internal sealed record SearchResult(Plan Plan, StopReason Stopped);

/// <param name="cost">Of the best plan so far, once there is one.</param>
internal delegate void ProgressListener(Policy policy, double? cost, double lowerBound);

/// <summary>
/// What the policies share while they plan one scenario: the deadline, the effort, the bound and the prices.
/// </summary>
/// <param name="spent">Of the time limit, before it began.</param>
internal sealed class PlanningRun(Instance instance, TimeSpan spent, TimeProvider clock, CancellationToken user)
    : IDisposable
{
    private Deadline _deadline = new(instance, spent, clock, user);
    private Prices? _prices;

    public Instance Instance => instance;

    /// <summary>The plan being revised.</summary>
    public Plan? Previous { get; init; }

    /// <summary>Whether departing from that plan has a price.</summary>
    public required bool KeepsToPrevious { get; init; }

    public required int Threads { get; init; }

    /// <summary>Whether the plan gets its decisions with their reasons, its tools and its tightest bound.</summary>
    public required bool Explains { get; init; }

    public required ProgressListener Progress { get; init; }

    public PlanningSettings Settings => instance.Scenario.Planning;

    /// <summary>The dates of the plan being revised, if it had any under the same policy.</summary>
    public StandingDates? StandingDates =>
        Previous is { StandingDates.Interval: > 0 } && Previous.Policy == Settings.Policy
            ? Previous.StandingDates
            : null;

    public bool IsCancelled => _deadline.Token.IsCancellationRequested;

    /// <summary>The best bound so far for the scenario itself, whatever the policy.</summary>
    public double Bound { get; private set; }

    /// <summary>The prices of the scenario's own relaxation, which is solved on first use.</summary>
    public Prices Prices
    {
        get
        {
            if (_prices is null)
            {
                var search = Start(instance, Policy.Joint, hint: null);
                search.Relax(Settings.Gap);
                Prove(search);
            }

            return _prices!;
        }
    }

    /// <summary>Rounds of improvement.</summary>
    public int Rounds
    {
        get
        {
            var size = Math.Sqrt(instance.Machines.Length * instance.Horizon);
            return (int)Math.Ceiling(Settings.Effort * Math.Clamp(size / SizePerRound, LeastRounds, MostRounds));
        }
    }

    public void RestartClock()
    {
        _deadline.Dispose();
        _deadline = new Deadline(instance, TimeSpan.Zero, clock, user);
    }

    /// <param name="searched">The scenario's instance, or one that a policy has made of it.</param>
    public ISearch Start(Instance searched, Policy policy, Hint? hint, bool quiet = false)
    {
        return Searches.Start(searched, Threads, hint, quiet ? null : Report, _deadline.Token);

        // The bound of another instance proves nothing about the scenario.
        void Report(ISearch search) =>
            Progress(policy, search.Best?.Cost, ReferenceEquals(searched, instance) ? search.Bound : Bound);
    }

    /// <summary>Takes the bound and prices of a joint search.</summary>
    /// <param name="biased">Whether it minimised more than the plan's cost, so that only its prices carry over.</param>
    public void Prove(ISearch search, bool biased = false)
    {
        Bound = Math.Max(Bound, ProvenBy(search, biased));
        _prices = search.Prices;
    }

    /// <exception cref="InvalidInputException">The search found no plan, which only pins can cause.</exception>
    public SearchResult Conclude(ISearch? search, StopReason stopped, Policy policy)
    {
        if (search?.Best is not { } best)
        {
            throw new InvalidInputException([PinConflicts.OfCrew(instance, policy)]);
        }

        var plan = best.ToPlan(instance) with { StandingDates = search.Instance.StandingDates };
        var wasCutShort = stopped != StopReason.GapReached && IsCancelled;
        var cause = user.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
        return new SearchResult(plan, wasCutShort ? cause : stopped);
    }

    /// <summary>Checks a plan against every rule once more, and adds its bound and reasons.</summary>
    public Plan Finish(Policy policy, SearchResult result)
    {
        Verify(policy, result.Plan);
        var plan = result.Plan with
        {
            Policy = policy,
            Stopped = result.Stopped,
            LowerBound = Math.Min(Bound, result.Plan.Cost.Total),
        };
        plan = plan.WithTrueStop(Settings.Gap);

        var limits = new BindingLimits(instance, plan);
        var prices = Prices;
        return plan with
        {
            Periods =
            [
                .. plan.Periods.Select(
                    (period, k) =>
                        WithUnitCosts(period, k, prices) with
                        {
                            ServicePrice = prices.Service[k],
                            Binding = [.. limits.In(k)],
                        }
                ),
            ],
            Warnings = [.. Cautions.Warnings(instance.Scenario, plan)],
            Suggestions = [.. Cautions.Suggestions(instance.Scenario)],
            Tools = Explains ? ToolNeeds.Of(instance.Scenario, plan) : [],
            Decisions = Explains ? Identified(new Reasons(instance, plan, prices).Decisions(Threads)) : [],
        };
    }

    public void Dispose() => _deadline.Dispose();

    private PlanPeriod WithUnitCosts(PlanPeriod period, int k, Prices prices)
    {
        if (prices.Products?.UnitCosts is not { } costs)
        {
            return period with { UnitCost = prices.Unit[k] };
        }

        var products = instance
            .Scenario.Products!.Select(
                (product, p) => (product.Id, period.Products![product.Id] with { UnitCost = costs[p][k] })
            )
            .ToDictionary();
        return period with { UnitCost = costs.Average(ofProduct => ofProduct[k]), Products = products };
    }

    private Decision[] Identified(Decision[] decisions)
    {
        if (Previous is null)
        {
            return DecisionIds.Numbered(decisions);
        }

        var toCome = DecisionIds.Complete(Previous.Decisions).Where(old => old.Date >= instance.Calendar.Start);
        return DecisionIds.Carried(decisions, [.. toCome]);
    }

    /// <summary>The search pays for a booked visit even if it services nothing, and the costing does not.</summary>
    private double ProvenBy(ISearch search, bool biased)
    {
        var unbooked = instance with { Rules = instance.Rules with { LeastVisits = new int[instance.Horizon] } };
        if (biased)
        {
            return search.BoundOf(unbooked);
        }

        var ofBookedVisits = instance.Crew.CostOfVisits(instance.Rules.LeastVisits.Sum());
        return ofBookedVisits > 0 ? Math.Max(search.Bound - ofBookedVisits, search.BoundOf(unbooked)) : search.Bound;
    }

    /// <summary>A fault of the solver's must never reach a user as a plan or a proof.</summary>
    private void Verify(Policy policy, Plan plan)
    {
        PlanRules.Verify(instance.Scenario, plan, policy);

        var total = plan.Cost.Total;
        if (Bound > total + (Tolerances.BoundAboveCostShare * total) + Tolerances.BoundAboveCost)
        {
            throw new InvalidOperationException($"The bound {Bound} is above the cost {total} of a plan.");
        }
    }
}
