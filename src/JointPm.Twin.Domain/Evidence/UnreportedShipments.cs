namespace JointPm.Twin.Domain.Evidence;

/// <summary>What is taken to have been sent to a warehouse while no shipment was reported.</summary>
/// <param name="Arrived">Since its last count.</param>
/// <param name="Drawn">From the store, since the last count of that.</param>
internal sealed record UnreportedShipments(double Arrived, IReadOnlyList<Arrival> OnTheirWay, double Drawn)
{
    public static UnreportedShipments None { get; } = new(0, [], 0);

    /// <summary>The period in which the first left.</summary>
    public int Since { get; init; }

    public int Periods { get; init; }

    public bool AreAsPlanned { get; init; }

    public double Units => Math.Max(Drawn, Arrived + OnTheirWay.Sum(arrival => arrival.Units));

    public UnreportedShipments Plus(UnreportedShipments more) =>
        new(Arrived + more.Arrived, [.. OnTheirWay, .. more.OnTheirWay], Drawn + more.Drawn);

    /// <summary>What the store did not have was not sent.</summary>
    public UnreportedShipments Believing(double shareDrawn)
    {
        var share = Units > 0 ? 1 - ((1 - shareDrawn) * Drawn / Units) : 1;
        return this with
        {
            Arrived = share * Arrived,
            OnTheirWay = [.. OnTheirWay.Select(arrival => arrival with { Units = share * arrival.Units })],
            Drawn = shareDrawn * Drawn,
        };
    }
}
