using JointPm.Planning.Advice;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// A fleet's terms from one period on, narrowed by what has been arranged and what it is too late for.
/// </summary>
internal sealed class BoundTerms
{
    private readonly FleetEstimate _estimate;
    private readonly FleetMoment _at;
    private readonly PlanVersion? _latest;
    private readonly FleetOutlook _outlook;
    private readonly DateOnly _firstOpenDay;

    /// <param name="lookAhead">See <see cref="FleetOutlook.LookAhead"/>.</param>
    public BoundTerms(FleetEstimate estimate, PlanVersion? latest, bool learns, int? lookAhead = null)
    {
        _estimate = estimate;
        _at = estimate.At;
        _latest = latest;
        _outlook = new FleetOutlook(estimate) { Learns = learns, LookAhead = lookAhead };
        IsPeriodOver = _at.Period >= 0 && new WorkingPeriod(_at, _at.Period).IsOverAt(_at.Now);
        _firstOpenDay = IsPeriodOver ? _at.Grid.DateOf(_at.Period + 1) : _at.Today;
        Arranged = Arrangements.Of(estimate.Snapshot, latest?.AllDecisions() ?? [], _firstOpenDay);
        UpTimes = new UpTimes(estimate.Snapshot, Arranged);
    }

    /// <inheritdoc cref="WorkingPeriod.IsOverAt"/>
    public bool IsPeriodOver { get; }

    public List<Arrangement> Arranged { get; }

    /// <summary>One that is to be tried beside the fleet's own.</summary>
    public Pin? TrialPin { get; init; }

    private UpTimes UpTimes { get; }

    /// <summary>For a plan that is made on a boundary, or before the calendar's start.</summary>
    public Scenario FromBoundary() => From(_at.NextPeriod, hasBegun: false);

    public RunningPeriod FromNow() => new(_estimate, From(_at.Period, hasBegun: true), UpTimes, Arranged);

    /// <summary>
    /// An order placed after a period's first day counts from the next boundary, and so does a notice.
    /// </summary>
    private static Machine APeriodLater(TypedMachine typed) =>
        typed.Lease is { } lease
            ? typed.Machine.WithLease(own =>
                own with
                {
                    LeadTime = OneMore(lease.LeadTime),
                    Notice = OneMore(lease.Notice),
                }
            )
            : typed.Machine;

    private static int OneMore(int periods) => Math.Min(periods + 1, ScenarioLimits.LongestTerm);

    private Scenario From(int first, bool hasBegun)
    {
        var terms = _outlook.TermsFrom(first, _at.Stated.Calendar.Horizon + (hasBegun ? 1 : 0)).Extended();
        if (terms.Stores().Any(store => store.Reserve.IsAuto))
        {
            var sized = Adviser.WithReserveSized(_outlook.NextTerms());
            terms = terms with { Store = sized.Store, Products = sized.Products };
        }

        var isLate = _firstOpenDay > terms.Calendar.Start;
        terms = terms with
        {
            HasBegun = hasBegun,
            Machines = isLate ? [.. terms.TypedMachines().Select(APeriodLater)] : terms.Machines,
            Pins = TrialPin is null ? terms.Pins : [.. terms.Pins, TrialPin],
        };
        var leases = terms.TypedMachines().ToDictionary(typed => typed.Id, typed => typed.Lease);
        var commitments = Arranged
            .Where(move => move.Binds)
            .GroupBy(move => move.Machine)
            .SelectMany(moves => CommitmentsOf(moves, leases[moves.Key]!, first));
        terms = Commitments.Bind(terms, [.. commitments]);
        return VisitBookings.Limit(UpTimes.Limit(terms, first), _latest, _at.Today);
    }

    /// <summary>One machine's moves, each no sooner than the one before it allows.</summary>
    private IEnumerable<Commitment> CommitmentsOf(IEnumerable<Arrangement> moves, LeaseTerms lease, int first)
    {
        var earliest = 0;
        foreach (var move in moves)
        {
            // A date beyond the horizon only has to stay beyond it.
            var period = Math.Min(
                ScenarioLimits.MostPeriodsPlanned + 1,
                Math.Max(earliest, move.PeriodIn(_at.Grid) - first)
            );
            yield return new Commitment(
                move.Machine,
                move.Arrives ? CommitmentKind.Order : CommitmentKind.Notice,
                period
            )
            {
                IsConfirmed = move.How == CommitmentRule.Confirmed,
            };
            earliest = period + (move.Arrives ? Math.Max(1, lease.Binding(lease.MinTerm)) : 1);
        }
    }
}
