using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>
/// Gives machines their schedules one after another, each within the places that the others have left.
/// </summary>
internal sealed class CrewRoster(Instance instance, Restrictions rules)
{
    private readonly long[] _places = rules.OpenPlaces(instance.Crew);
    private readonly int[] _services = [.. instance.Periods.Select(rules.BookedServices)];
    private readonly MachineProgramme _programme = new(instance.Horizon);

    /// <summary>Those with pinned hours first, since they may need the crew.</summary>
    public IEnumerable<int> InTurn(IEnumerable<int> machines) =>
        machines.OrderByDescending(m => instance.Rules.Machines[m].DemandHours());

    public bool HasPlaceIn(int period) => _places[period] > 0;

    public bool Fits(int machine, Schedule schedule) => WithinCrew(machine, rules.Machines[machine]).Allow(schedule);

    public Schedule Enter(int machine, Schedule schedule)
    {
        Count(machine, schedule, sign: 1);
        return schedule;
    }

    public void Withdraw(int machine, Schedule schedule) => Count(machine, schedule, sign: -1);

    /// <summary>The machine's best at some prices. Only pins can make it one that the crew has no place for.</summary>
    public Schedule BestOf(int machine, Prices prices) =>
        Best(machine, prices, rules.Machines[machine]) ?? Solve(machine, prices, instance.Rules.Machines[machine])!;

    /// <summary>The same within narrower rules. Null if they and the crew admit none.</summary>
    public Schedule? Best(int machine, Prices prices, StepRule[] own) =>
        Solve(machine, prices, WithinCrew(machine, own));

    /// <summary>Prices under which a service pays for a visit only if it needs one more.</summary>
    public Prices ByVisitsMade(Prices prices) =>
        prices with
        {
            Service = [.. _services.Select((services, k) => NeedsVisit(services, k) ? instance.Crew.VisitCost : 0)],
        };

    private bool NeedsVisit(int services, int k) =>
        instance.Crew.VisitsFor(services + 1) > Math.Max(rules.LeastVisits[k], instance.Crew.VisitsFor(services));

    private Schedule? Solve(int machine, Prices prices, StepRule[] own)
    {
        var model = instance.Machines[machine];
        _programme.Begin(prices.OfferTo(model.Kind, rough: true));
        return double.IsFinite(_programme.Solve(model, own)) ? _programme.Trace() : null;
    }

    private StepRule[] WithinCrew(int machine, StepRule[] own) =>
        own.And(k => HasPlaceIn(k) || rules.Machines[machine][k].BooksService ? StepRule.Free : StepRule.NoService);

    private void Count(int machine, Schedule schedule, int sign)
    {
        for (var k = 0; k < _places.Length; k++)
        {
            var taken = rules.Machines[machine][k].BooksService ? 0 : sign * schedule.Steps[k].Services;
            _places[k] -= taken;
            _services[k] += taken;
        }
    }
}
