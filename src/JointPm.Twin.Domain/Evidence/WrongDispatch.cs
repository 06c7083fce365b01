using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>A dispatch that is out of all proportion to the others, and that the store cannot have held.</summary>
/// <param name="Believed">What its receipt says, or else what is usually sent.</param>
internal sealed record WrongDispatch(Consignment Sent, double Believed)
{
    private double Excess => Sent.Units - Believed;

    /// <param name="usualDemand">Of one period.</param>
    /// <param name="storeStock">As reported. With null, only the proportion is judged.</param>
    public static WrongDispatch? Find(
        Warehouse warehouse,
        WarehouseState state,
        Lazy<double> usualDemand,
        double? storeStock
    )
    {
        if (
            state.Shipping.Largest is not { } sent
            || storeStock > -sent.Units / 2
            || state.DrawnSinceCount < sent.Units
        )
        {
            return null;
        }

        var others = state
            .Periods.Select(tally => tally.Dispatched)
            .Where(units => units > 0)
            .OrderDescending()
            .Skip(1)
            .ToList();
        var high = Math.Max(others.FirstOrDefault(), Math.Max(usualDemand.Value, warehouse.VehicleCapacity));
        if (sent.Units <= Slips.TimesHigh * high)
        {
            return null;
        }

        var received = state.Shipping.LargestReceived?.Units;
        return new(sent, received < sent.Units ? received.Value : others.MedianOrNull() ?? usualDemand.Value);
    }

    public Consignment PutRight(Consignment shipment) => shipment == Sent ? Sent with { Units = Believed } : shipment;

    public Correction Weigh(LineId id, WarehouseState state)
    {
        var received =
            state.Shipping.LargestReceived is { } receipt && receipt.Time > state.CountedAt ? receipt.Units : Believed;
        var doubt = new Doubt(
            id.Place,
            DoubtKind.UnusualAmount,
            $"{Sent.Units:N0} units were dispatched to {id} on {Sent.Time:yyyy-MM-dd}, far more than the store held. "
                + "Undo that entry and record the right one, or count the store.",
            $"The shipment is taken to hold {Believed:N0}."
        )
        {
            Events = [Sent.Event!],
        };
        return new(Stock: Believed - received, Store: Excess, doubt);
    }
}
