using System.Text.Json.Serialization;
using JointPm.Planning.Plans;
using JointPm.Twin.Domain.Terms;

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

    /// <inheritdoc cref="PlanTrail.InProductsOf"/>
    public PeriodWork InProductsOf(FleetMoment at)
    {
        if (
            Plant.Products is not null
            || at.Stated.Products is null
            || at.Terms.Products.Succession?.Heir is not { } heir
        )
        {
            return this;
        }

        return this with
        {
            Machines = Machines.ToDictionary(
                entry => entry.Key,
                entry =>
                    entry.Value with
                    {
                        Rest = entry.Value.Rest with { Make = OfHeir(entry.Value.Rest.Output) },
                        MadeAssumed = OfHeir(entry.Value.UnitsAssumed),
                    }
            ),
            Warehouses = Warehouses.ToDictionary(
                entry => entry.Key,
                entry =>
                    entry.Value with
                    {
                        Rest = entry.Value.Rest with { Cargo = OfHeir(entry.Value.Rest.Ship) },
                        Loaded = OfHeir(entry.Value.Dispatched),
                    }
            ),
        };

        Dictionary<string, double> OfHeir(double units) => new() { [heir] = units };
    }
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

    /// <summary>By product, what was on record when it was decided. Null in a fleet that lists none.</summary>
    public IReadOnlyDictionary<string, double>? MadeReported { get; init; }

    /// <summary>The same for <see cref="UnitsAssumed"/>.</summary>
    public IReadOnlyDictionary<string, double>? MadeAssumed { get; init; }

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

    /// <summary>Of one product in the whole period.</summary>
    public double UnitsOf(string product) => UnitsBeforeRest(product) + Rest.OutputOf(product);

    /// <summary>By product, what is left of the rest's lots.</summary>
    /// <param name="made">By product, in the whole period so far.</param>
    public IEnumerable<KeyValuePair<string, double>> LotsLeft(Func<string, double> made) =>
        from lot in Rest.Make?.AsEnumerable() ?? []
        select KeyValuePair.Create(lot.Key, lot.Value - Math.Max(0, made(lot.Key) - UnitsBeforeRest(lot.Key)));

    private double UnitsBeforeRest(string product) =>
        (MadeReported?.GetValueOrDefault(product) ?? 0) + (MadeAssumed?.GetValueOrDefault(product) ?? 0);
}

/// <param name="Rest">From when it was decided.</param>
/// <param name="Dispatched">By then.</param>
internal sealed record ShipmentWork(WarehousePeriod Rest, double Dispatched = 0)
{
    /// <summary>Of the whole period.</summary>
    [JsonIgnore]
    public double Units => Dispatched + Rest.Ship;

    /// <summary>What had been dispatched by product. Null in a fleet that lists none.</summary>
    public IReadOnlyDictionary<string, double>? Loaded { get; init; }

    /// <summary>Of the whole period.</summary>
    /// <param name="product">Null for all of them.</param>
    public double UnitsOf(string? product) =>
        product is null ? Units : (Loaded?.GetValueOrDefault(product) ?? 0) + Rest.Of(product).Ship;
}
