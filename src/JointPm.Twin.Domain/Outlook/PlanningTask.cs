using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// One re-plan: what the solver is given, and how its answer is stored. Within a period the solver decides the rest of
/// that period with the horizon. The stored plan begins at the next boundary, from the state that this rest leads to.
/// </summary>
internal sealed class PlanningTask
{
    private readonly FleetEstimate _estimate;
    private readonly PlanVersion? _latest;
    private readonly BoundTerms _terms;
    private readonly RunningPeriod? _running;

    /// <param name="trialPin">One that is to be tried beside the fleet's own.</param>
    /// <param name="lookAhead">See <see cref="FleetOutlook.LookAhead"/>.</param>
    public PlanningTask(
        FleetEstimate estimate,
        PlanVersion? latest,
        bool learns,
        Pin? trialPin = null,
        int? lookAhead = null
    )
    {
        _estimate = estimate;
        _latest = latest;
        _terms = new BoundTerms(estimate, latest, learns, lookAhead) { TrialPin = trialPin };
        if (estimate.At.Period < 0 || estimate.At.Period == estimate.At.NextPeriod)
        {
            Input = _terms.FromBoundary();
            return;
        }

        _running = _terms.FromNow();
        Input = _terms.IsPeriodOver ? AfterFirstPeriodOf(_running.AsPlanned()).Renewed() : _running.Scenario;
    }

    /// <summary>With its look-ahead in its calendar.</summary>
    public Scenario Input { get; }

    /// <summary>The plan in force, from the input's first period on.</summary>
    public Plan? Previous()
    {
        if (_latest is null || _latest.Policy != Input.Planning.Policy)
        {
            return null;
        }

        var next = _latest.IndexOfPeriod(Input.Calendar.Grid, period: 1);
        if (!Input.HasBegun || _estimate.Running is not { } work || next < 0)
        {
            return _latest;
        }

        var rest = _running!.AsPlanned();
        var machines = rest.Machines.Join(
            _latest.Machines,
            now => now.Id,
            later => later.Id,
            (now, later) => now with { Periods = [.. now.Periods, .. later.Periods.Skip(next)] }
        );
        var warehouses = rest.Warehouses.Join(
            _latest.Warehouses,
            now => now.Id,
            later => later.Id,
            (now, later) => now with { Periods = [.. now.Periods, .. later.Periods.Skip(next)] }
        );
        return _latest with
        {
            Periods = [work.Plant, .. _latest.Periods.Skip(next)],
            Machines = [.. machines],
            Warehouses = [.. warehouses],
        };
    }

    /// <summary>The plan to store, and its exact input.</summary>
    /// <param name="solved">A plan of <see cref="Input"/>.</param>
    public (Scenario Scenario, PlanVersion Plan) Conclude(Plan solved, LearningShock? shock)
    {
        var scenario = Input.HasBegun ? AfterFirstPeriodOf(solved) : Input;
        var later = Input.HasBegun ? AfterFirstPeriod.Of(solved, scenario) : solved;
        var work = _running?.WorkOf(Input.HasBegun ? solved : _running.AsPlanned());
        var diary = new Diary(_estimate.Snapshot, _terms.Arranged, work);
        var decisions = diary.Enter([.. RunningDecisionsOf(solved), .. later.Decisions], _latest?.AllDecisions());
        var ofRunning = decisions.FindAll(decision => decision.Period == 0);
        var plan = new PlanVersion(later)
        {
            Shock = shock,
            Running = work is null ? null : work with { Decisions = ofRunning },
            Decisions = decisions.FindAll(decision => decision.Period > 0),
            Warnings = [.. Warnings(), .. later.Warnings],
        };
        return (scenario.AsStated(), plan);
    }

    private IEnumerable<Decision> RunningDecisionsOf(Plan solved) =>
        from decision in solved.Decisions
        where Input.HasBegun && decision.Period == 1
        select decision with
        {
            Period = 0,
        };

    private Scenario AfterFirstPeriodOf(Plan plan) =>
        AfterFirstPeriod.Of(_running!.Scenario, PeriodDecisions.Of(plan, k: 0));

    private IEnumerable<string> Warnings() =>
        [
            .. _terms.Arranged.Where(move => move.IsOverdue).Select(move => move.InWords()),
            .. Stoppage.Unexplained(_estimate.Snapshot).Select(stoppage => stoppage.InWords(_estimate.At.Grid)),
        ];
}
