using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>A row saying that one machine is serviced in one period only if a visit takes place.</summary>
internal readonly record struct Link(int Machine, int Period);

/// <summary>
/// The multipliers of the rows that couple machines, warehouses and the crew. Any give a valid bound.
/// </summary>
/// <param name="Unit">Of a unit in the store, by period.</param>
/// <param name="Service">Of a place in a visit, by period. Never negative.</param>
/// <param name="Links">Of each link, in the order in which they were added. Never negative; missing ones are 0.</param>
internal sealed record Prices(double[] Unit, double[] Service, double[] Links)
{
    /// <summary>
    /// Set in a fleet of several products, where a unit is a useful hour and its price is the types' mean.
    /// </summary>
    public ProductPrices? Products { get; init; }

    /// <summary>For a master that has links of its own.</summary>
    public Prices WithoutLinks => this with { Links = [] };

    /// <summary>What the machines of one kind are paid and charged.</summary>
    public Offer OfferTo(MachineKind kind, bool rough) =>
        Products?.ByType[kind.Type.Id] is { } hours
            ? new(kind, hours.Useful, Service, rough) { Premiums = hours.Premiums }
            : new(kind, Unit, Service, rough);

    /// <summary>The point a share of the way from these prices to others.</summary>
    public Prices Toward(Prices other, double share)
    {
        return new Prices(Blend(Unit, other.Unit), Blend(Service, other.Service), Blend(Links, other.Links));

        double[] Blend(double[] from, double[] to) =>
            [.. to.Select((price, i) => (share * price) + ((1 - share) * from.ElementAtOrDefault(i)))];
    }
}

/// <summary>What several products pay the machines, and what they then cost.</summary>
/// <param name="Value">The products' share of the Lagrangian value.</param>
/// <param name="UnitCosts">By product and period.</param>
internal sealed record ProductPrices(Dictionary<string, HourPrices> ByType, double Value, double[][] UnitCosts);

/// <summary>What the hours of one machine type earn, by period. No price is negative.</summary>
internal sealed record HourPrices(double[] Useful, Premium[][] Premiums)
{
    /// <summary>The worth of the last hour of the longest run.</summary>
    public double Dearest(int period) => Useful[period] + Premiums[period].Sum(premium => premium.Price);
}
