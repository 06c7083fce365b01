using JointPm.Models.Inputs;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Instances;

/// <summary>
/// The part of all plans that is being searched. It is immutable, and shares the arrays that a change leaves alone.
/// </summary>
/// <param name="Machines">By machine and period.</param>
/// <param name="LeastVisits">By period. The search pays for them even if they service nothing.</param>
/// <param name="Frozen">
/// By machine: the one schedule that its rules still allow, where a dive has gone that far.
/// </param>
/// <param name="Deliveries">By warehouse; null where the shipments are still open.</param>
internal sealed record Restrictions(
    StepRule[][] Machines,
    int[] LeastVisits,
    int[] MostVisits,
    Schedule?[] Frozen,
    Deliveries?[] Deliveries
)
{
    /// <summary>By warehouse; null where branching has set none.</summary>
    public Corridor?[] Corridors { get; private init; } = new Corridor?[Deliveries.Length];

    /// <summary>The scenario's own terms and pins.</summary>
    /// <exception cref="InvalidInputException">A visit is booked where none is allowed.</exception>
    public static Restrictions Of(Scenario scenario, MachineModel[] machines)
    {
        var crew = scenario.Maintenance;
        var periods = Enumerable.Range(0, scenario.Calendar.Horizon);
        var visitsForAll = crew.VisitsFor(machines.Length);
        var rules = new Restrictions(
            Machines: [.. machines.Select(model => periods.Select(k => TermsOf(model, k)).ToArray())],
            LeastVisits: new int[scenario.Calendar.Horizon],
            MostVisits: [.. periods.Select(k => Math.Min(visitsForAll, crew.MostVisits(k)))],
            Frozen: new Schedule?[machines.Length],
            Deliveries: new Deliveries?[scenario.Warehouses.Count]
        );
        rules.ApplyPins(scenario, machines);

        var impossible = periods.Where(k => rules.LeastVisits[k] > rules.MostVisits[k]);
        InvalidInputException.ThrowIfAny(impossible.Select(k => ImpossibleVisit(scenario.Calendar.DateOf(k))));
        return rules;
    }

    public int BookedServices(int period) => Machines.Count(ofMachine => ofMachine[period].BooksService);

    /// <summary>By period, the places in its visits that no booked service has taken.</summary>
    public long[] OpenPlaces(Crew crew) =>
        [.. MostVisits.Select((visits, k) => crew.PlacesIn(visits) - BookedServices(k))];

    public bool AllowsVisits(int period, int visits) => visits >= LeastVisits[period] && visits <= MostVisits[period];

    public bool Allows(int warehouse, Deliveries sent) =>
        Deliveries[warehouse] is { } only ? ReferenceEquals(only, sent) : Corridors[warehouse]?.Holds(sent) ?? true;

    public Restrictions With(int machine, int period, StepRule rule) =>
        this with
        {
            Machines = Replace(Machines, machine, Machines[machine].And(period, rule)),
        };

    /// <summary>Every machine narrowed by a rule for each of its periods.</summary>
    public Restrictions With(Func<int, int, StepRule> rule) =>
        this with
        {
            Machines = [.. Machines.Select((rules, m) => rules.And(k => rule(m, k)))],
        };

    public Restrictions With(int warehouse, Corridor corridor) =>
        this with
        {
            Corridors = Replace(Corridors, warehouse, corridor),
        };

    public Restrictions WithVisits(int period, int least, int most) =>
        this with
        {
            LeastVisits = Replace(LeastVisits, period, Math.Max(least, LeastVisits[period])),
            MostVisits = Replace(MostVisits, period, Math.Min(most, MostVisits[period])),
        };

    /// <summary>What a machine's lease and its stoppage leave open, before any pin.</summary>
    public static StepRule TermsOf(MachineModel model, int period)
    {
        var rule = period < model.Machine.DownPeriods ? StepRule.NoService with { MostShifts = 0 } : StepRule.Free;
        return period < model.Typed.HeldPeriods() ? rule.And(StepRule.OnSite) : rule;
    }

    private static InputProblem ImpossibleVisit(DateOnly date) =>
        new(
            PlanRules.Pinned,
            $"a visit is booked for {date:O}, where {PlanRules.MaxVisits} or another pin allows none; "
                + "move or remove the pin"
        );

    private static T[] Replace<T>(T[] items, int index, T item)
    {
        var copy = (T[])items.Clone();
        copy[index] = item;
        return copy;
    }

    /// <summary>Changes the arrays in place, which is safe only before anything shares them.</summary>
    private void ApplyPins(Scenario scenario, MachineModel[] machines)
    {
        var indexOf = machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (var pin in scenario.Pins)
        {
            foreach (var k in pin.Periods(scenario.Calendar))
            {
                if (pin.Machine is not null)
                {
                    var m = indexOf[pin.Machine];
                    Machines[m][k] = Machines[m][k].And(StepRule.Of(pin, machines[m].Type));
                }
                else if (pin.Visit is true)
                {
                    LeastVisits[k] = 1;
                }
                else
                {
                    MostVisits[k] = 0;
                }
            }
        }
    }
}
