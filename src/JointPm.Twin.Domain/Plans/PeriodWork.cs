using System.Text.Json.Serialization;
using JointPm.Planning.Plans;

namespace JointPm.Twin.Domain.Plans;

/// <summary>What a plan says to do in one period, or in what was left of it when the plan was made.</summary>
/// <param name="Plant">Of the part that it decided.</param>
internal sealed record PeriodWork(
    PlanPeriod Plant,
    IReadOnlyDictionary<string, MachineWork> Machines,
    IReadOnlyDictionary<string, ShipmentWork> Warehouses
)
{
    /// <summary>Null if it was decided before the period began.</summary>
    public DateTimeOffset? DecidedAt { get; init; }

    /// <summary>
    /// The leases, returns and visits of a running period, those that have been carried out included.
    /// </summary>
    public IReadOnlyList<Decision> Decisions { get; init; } = [];

    /// <summary>A whole period of a plan, counted from 0.</summary>
    public static PeriodWork Of(Plan plan, int k) =>
        new(
            plan.Periods[k],
            plan.Machines.ToDictionary(
                machine => machine.Id,
                machine => new MachineWork(machine.Periods[k], Pace: machine.Periods[k].Hours)
            ),
            plan.Warehouses.ToDictionary(warehouse => warehouse.Id, warehouse => new ShipmentWork(warehouse.Periods[k]))
        );
}

/// <param name="Rest">From when it was decided.</param>
/// <param name="Pace">The hours of a whole period at the pace of that rest, by which a silence is filled.</param>
internal sealed record MachineWork(MachinePeriod Rest, double Pace)
{
    /// <summary>Those that were on record when it was decided.</summary>
    public double HoursReported { get; init; }

    /// <summary>Those that it was taken to have run besides.</summary>
    public double HoursAssumed { get; init; }

    /// <summary>What it was taken to have made in those.</summary>
    public double UnitsAssumed { get; init; }

    /// <summary>Whether it had been serviced in the period by then, or was taken to have been.</summary>
    public bool WasServiced { get; init; }

    /// <summary>The pace until then. Null if no plan had set one.</summary>
    public double? PaceBefore { get; init; }

    /// <summary>Of the whole period.</summary>
    [JsonIgnore]
    public double Hours => HoursReported + HoursAssumed + Rest.Hours;

    /// <inheritdoc cref="Hours"/>
    [JsonIgnore]
    public bool Pm => WasServiced || Rest.Pm;
}

/// <param name="Rest">From when it was decided.</param>
/// <param name="Dispatched">By then.</param>
internal sealed record ShipmentWork(WarehousePeriod Rest, double Dispatched = 0)
{
    /// <summary>Of the whole period.</summary>
    [JsonIgnore]
    public double Units => Dispatched + Rest.Ship;
}
