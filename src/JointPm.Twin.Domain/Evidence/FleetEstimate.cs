using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// The best estimate of the floor, which is the one step between the folds and the planner. The folds have judged each
/// report. This fills what no report covers, squares the subjects with each other, and says what it all rests on.
/// </summary>
internal sealed class FleetEstimate
{
    private readonly StoreBalance _balance;

    public FleetEstimate(FleetSnapshot snapshot, PlanTrail trail)
    {
        Snapshot = snapshot;
        Past = new RecentPast(snapshot.At, trail);
        var machines = snapshot.Fleet.Select(machine => MachineEstimate.Of(machine, Past)).ToList();
        var warehouses = At
            .Stated.Warehouses.Select(warehouse => Alone(Past, warehouse, snapshot.Warehouses[warehouse.Id]))
            .ToList();
        _balance = StoreBalance.Of(snapshot.StoreStock, machines, warehouses, At.Now);
        Machines = new OrderedDictionary<string, MachineEstimate>(
            machines.Select(machine =>
                KeyValuePair.Create(machine.Machine.Id, machine.Believing(_balance.ShareOfGuesses))
            )
        );
        Warehouses = new OrderedDictionary<string, WarehouseEstimate>(
            warehouses.Select(warehouse =>
                KeyValuePair.Create(warehouse.Warehouse.Id, warehouse.Believing(_balance.ShareDrawn))
            )
        );
    }

    public FleetSnapshot Snapshot { get; }

    public FleetMoment At => Snapshot.At;

    public IReadOnlyDictionary<string, MachineEstimate> Machines { get; }

    public IReadOnlyDictionary<string, WarehouseEstimate> Warehouses { get; }

    /// <inheritdoc cref="StoreBalance.Stock"/>
    public double StoreStock => _balance.Stock;

    /// <inheritdoc cref="PlanTrail.Shock"/>
    public LearningShock? Shock => At.Stated.Planning.Learn ? Past.Trail.Shock : null;

    /// <summary>Whether the plan in force was made with the laws and durations that have been learned.</summary>
    public bool UsesLearning => At.Stated.Planning.Learn && Shock is null;

    /// <summary>What was last decided for the period that holds now. Null if no plan covers it.</summary>
    public PeriodWork? Running => Past.Trail.Periods.GetValueOrDefault(Past.Running);

    private RecentPast Past { get; }

    /// <summary>The same reports and plans, weighed at another time.</summary>
    public FleetEstimate When(DateTimeOffset now) => new(Snapshot.When(now), Past.Trail);

    /// <summary>The same reports and plans, under terms that have been revised just now.</summary>
    public FleetEstimate Under(FleetTerms revised) => new(Snapshot.Under(revised), Past.Trail);

    /// <summary>One machine at a slightly later moment, with the rest of the fleet as it is here.</summary>
    public MachineEstimate Of(FleetMachine machine, FleetMoment at) =>
        MachineEstimate.Of(machine, PastAt(at)).Believing(_balance.ShareOfGuesses);

    /// <summary>One warehouse at a slightly later moment, with the rest of the fleet as it is here.</summary>
    public WarehouseEstimate Of(Warehouse warehouse, WarehouseState state, FleetMoment at) =>
        Alone(PastAt(at), warehouse, state).Believing(_balance.ShareDrawn);

    /// <summary>All that was set aside or assumed about the floor, the weightiest first.</summary>
    /// <param name="strays">The events that only a wrong clock can have dated.</param>
    public List<Doubt> Doubts(IEnumerable<FleetEvent> strays) =>
        [
            .. Warehouses
                .Values.SelectMany(warehouse => warehouse.Doubts())
                .Concat(Machines.Values.SelectMany(machine => new MachineDoubts(machine, Snapshot.Laws, Past).All()))
                .Concat(strays.GroupBy(e => e.Subject).Select(WrongClock))
                .Append(_balance.ToDoubt())
                .Append(UnusualCounts.OfStore(Snapshot))
                .Append(Shock?.ToDoubt(At.Stated.Currency))
                .OfType<Doubt>()
                .OrderBy(doubt => doubt.Kind),
        ];

    private static Doubt WrongClock(IGrouping<string, FleetEvent> strays) =>
        new(
            strays.Key,
            DoubtKind.WrongClock,
            $"An event of {strays.Key} from {Spelling.Clip(strays.Last().Source)} "
                + $"is dated {strays.Last().Time:yyyy-MM-dd}. "
                + "Set that clock, void the event, and send it again with its right time.",
            "It is left out."
        )
        {
            Count = strays.Count(),
            Events = [.. strays.TakeLast(Doubt.MostEvents).Select(e => new EventName(e.Source, e.Id))],
        };

    private WarehouseEstimate Alone(RecentPast past, Warehouse warehouse, WarehouseState state) =>
        new(past, warehouse, state, Snapshot.Store, Snapshot.StoreStock);

    private RecentPast PastAt(FleetMoment at) => at == At ? Past : new RecentPast(at, Past.Trail);
}
