using JointPm.Planning.Precision;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>Matches a warehouse's receipts with their dispatches, in whichever order they come.</summary>
internal static class Transit
{
    private const int MostEarlyReceipts = 100;

    public static WarehouseState Dispatched(WarehouseState state, ShipmentDispatched e)
    {
        state = state with { DrawnSinceCount = state.DrawnSinceCount + e.Units };
        if (state.EarlyReceipts.Find(receipt => receipt.Id == e.Shipment) is { } early)
        {
            // It has come already. If its receipt gave no amount, this is the first word of that.
            var unbooked = early.HadUnits ? 0 : e.Units;
            return state with { EarlyReceipts = state.EarlyReceipts.Remove(early), Stock = state.Stock + unbooked };
        }

        if (state.InTransit.Find(sent => sent.Id == e.Shipment) is { } same)
        {
            return state with
            {
                InTransit = state.InTransit.Replace(same, same with { Units = same.Units + e.Units }),
                Oddities = state.Oddities.With(e, $"shipment {e.Shipment} was dispatched again while in transit"),
            };
        }

        return state with
        {
            InTransit = state.InTransit.Add(new Consignment(e.Shipment, e.Units, e.Time)),
        };
    }

    public static WarehouseState Received(WarehouseState state, ShipmentReceived e)
    {
        if (state.InTransit.Find(sent => sent.Id == e.Shipment) is not { } sent)
        {
            return ReceivedWithNoDispatch(state, e);
        }

        var units = e.Units ?? sent.Units;
        var isWhole = Math.Abs(units - sent.Units) < Tolerances.Units;
        return state with
        {
            Stock = state.Stock + units,
            InTransit = state.InTransit.Remove(sent),
            Oddities = state.Oddities.With(
                e,
                isWhole ? null : $"shipment {e.Shipment} left with {sent.Units} units and came with {units}"
            ),
        };
    }

    /// <summary>
    /// The scenario's opening transit has no ids, so such a receipt is taken to be what was due of that.
    /// </summary>
    private static WarehouseState ReceivedWithNoDispatch(WarehouseState state, ShipmentReceived e)
    {
        var transit = state.InTransit;
        var unexplained = e.Units ?? 0;
        while (unexplained > 0 && transit is [{ Id: null } due, ..] && due.Time <= e.Time)
        {
            var someIsLeft = due.Units > unexplained + Tolerances.Units;
            transit = someIsLeft
                ? transit.SetItem(0, due with { Units = due.Units - unexplained })
                : transit.RemoveAt(0);
            unexplained -= due.Units;
        }

        state = state with { Stock = state.Stock + (e.Units ?? 0), InTransit = transit };
        if (e.Units > 0 && unexplained < Tolerances.Units)
        {
            return state;
        }

        return state with
        {
            EarlyReceipts =
            [
                .. state.EarlyReceipts.TakeLast(MostEarlyReceipts - 1),
                new EarlyReceipt(e.Shipment, HadUnits: e.Units is not null),
            ],
            Oddities = state.Oddities.With(e, $"shipment {e.Shipment} was received with no dispatch"),
        };
    }
}
