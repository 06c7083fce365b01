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
    /// <summary>For a master that has links of its own.</summary>
    public Prices WithoutLinks => this with { Links = [] };

    /// <summary>The point a share of the way from these prices to others.</summary>
    public Prices Toward(Prices other, double share)
    {
        return new Prices(Blend(Unit, other.Unit), Blend(Service, other.Service), Blend(Links, other.Links));

        double[] Blend(double[] from, double[] to) =>
            [.. to.Select((price, i) => (share * price) + ((1 - share) * from.ElementAtOrDefault(i)))];
    }
}
