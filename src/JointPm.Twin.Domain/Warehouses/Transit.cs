using System.Collections.Immutable;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>Matches a warehouse's receipts with their dispatches, in whichever order they come.</summary>
internal sealed class Transit(PeriodGrid grid, int leadTime)
{
    private const int MostUnmatched = 100;
    private const int MostGaps = 12;
    private const int TransitsKept = 5;

    // A receipt of more than this many times what was sent is a slip.
    private const double MostTimesSent = 3;

    // A count writes a shipment off once this many whole periods have passed since the one in which it was due.
    private const int PeriodsOverdue = 1;

    public int LeadTime => leadTime;

    public WarehouseState Dispatched(WarehouseState state, ShipmentDispatched e)
    {
        var sent = new Consignment(e.Shipment, e.Units, e.Time, EventName.Of(e));
        var shipping = Heard(state.Shipping, e, e.Time);
        if (!(shipping.Largest?.Units >= e.Units && shipping.Largest.Time > state.CountedAt))
        {
            shipping = shipping with { Largest = sent, LargestReceived = null };
        }

        state = state with { DrawnSinceCount = state.DrawnSinceCount + e.Units, Shipping = shipping };
        if (state.EarlyReceipts.Find(receipt => receipt.Id == e.Shipment) is { } early)
        {
            return DispatchedAfter(early, state, e);
        }

        if (state.InTransit.Find(other => other.Id == e.Shipment) is { } same)
        {
            return state with
            {
                InTransit = state.InTransit.Replace(same, same with { Units = same.Units + e.Units }),
                Oddities = state.Oddities.With(e, $"shipment {e.Shipment} was dispatched again while in transit"),
            };
        }

        return state with
        {
            InTransit = state.InTransit.Add(sent),
        };
    }

    public WarehouseState Received(WarehouseState state, ShipmentReceived e)
    {
        var shipping = state.Shipping;
        var onItsWay = state.InTransit.Find(sent => sent.Id == e.Shipment);
        if ((onItsWay ?? shipping.WrittenOff.FindLast(sent => sent.Id == e.Shipment)) is not { } sent)
        {
            var isRepeat = shipping.Received.Exists(done => done.Id == e.Shipment && IsAmountOf(done, e));
            return isRepeat ? ReceivedAgain(state, e) : ReceivedWithNoDispatch(state, e);
        }

        var units = e.Units ?? sent.Units;
        var isWhole = IsAmountOf(sent, e);
        var hasRest = e.Partial is true && !isWhole && units < sent.Units;

        shipping = shipping with
        {
            WrittenOff = shipping.WrittenOff.Remove(sent),
            TransitHours = [.. shipping.TransitHours.TakeLast(TransitsKept - 1), (e.Time - sent.Time).TotalHours],
            LargestReceived = sent == shipping.Largest ? Entry.Of(e, units) : shipping.LargestReceived,
        };

        // The rest is a delivery of its own, which is due as if it had left now.
        var transit = state.InTransit.Remove(sent);
        return state with
        {
            Stock = state.Stock + units,
            InTransit = hasRest ? transit.Add(sent with { Units = sent.Units - units, Time = e.Time }) : transit,
            Shipping = hasRest ? shipping : Closed(shipping, sent, e),
            Oddities = state.Oddities.With(
                e,
                isWhole || hasRest ? null : $"shipment {e.Shipment} left with {sent.Units} units and came with {units}"
            ),
        };
    }

    /// <summary>What a count finds long overdue is no longer on its way. A receipt can still bring it back.</summary>
    public WarehouseState Counted(WarehouseState state)
    {
        var period = grid.PeriodOf(state.CountedAt);
        var isOverdue = state.InTransit.ToLookup(sent => sent.DuePeriod(leadTime, grid) + PeriodsOverdue < period);
        var writtenOff = state.Shipping.WrittenOff.Concat(isOverdue[true].Where(sent => sent.Id is not null));
        return state with
        {
            InTransit = [.. isOverdue[false]],
            Shipping = state.Shipping with { WrittenOff = [.. writtenOff.TakeLast(MostUnmatched)] },
        };
    }

    /// <summary>By the lead time, for a receipt whose dispatch is not on record.</summary>
    public DateTimeOffset WhenLeft(ShipmentReceived e) =>
        grid.StartOf(grid.PeriodOf(e.Time) - leadTime) + (e.Time - grid.StartOf(grid.PeriodOf(e.Time)));

    /// <param name="left">When the shipment left the store.</param>
    public Shipping Heard(Shipping shipping, DomainEvent e, DateTimeOffset left)
    {
        if (shipping.Rhythm is { } rhythm && rhythm.IsSilentAt(left, grid.HoursPerPeriod))
        {
            shipping = shipping with
            {
                Gaps = [.. shipping.Gaps.TakeLast(MostGaps - 1), new Stretch(rhythm.Last, left)],
            };
        }

        return shipping with
        {
            Rhythm = Rhythm.After(shipping.Rhythm, Stretch.Later(left, shipping.Rhythm?.Last)),
            LastReport = EventName.Of(e),
        };
    }

    private static bool IsAmountOf(Consignment sent, ShipmentReceived e) =>
        e.Units is not { } units || Math.Abs(units - sent.Units) < Tolerances.Units;

    /// <summary>
    /// A receipt that does not say that more is to come ends a shipment, though the rest may yet be booked.
    /// </summary>
    private static Shipping Closed(Shipping shipping, Consignment sent, ShipmentReceived e) =>
        e.Units switch
        {
            _ when IsAmountOf(sent, e) => shipping with
            {
                Received = [.. shipping.Received.TakeLast(TransitsKept - 1), sent],
            },
            { } units when units < sent.Units => shipping with
            {
                WrittenOff =
                [
                    .. shipping.WrittenOff.TakeLast(MostUnmatched - 1),
                    sent with
                    {
                        Units = sent.Units - units,
                    },
                ],
            },
            { } units when units > MostTimesSent * sent.Units => Overbooked(shipping, e, units - sent.Units),
            _ => shipping,
        };

    private static Shipping Overbooked(Shipping shipping, ShipmentReceived e, double units) =>
        units > 0
            ? shipping with
            {
                Overbooked = [.. shipping.Overbooked.TakeLast(MostUnmatched - 1), Entry.Of(e, units)],
            }
            : shipping;

    private static WarehouseState ReceivedAgain(WarehouseState state, ShipmentReceived e) =>
        state with
        {
            Stock = state.Stock + (e.Units ?? 0),
            Shipping = Overbooked(state.Shipping, e, e.Units ?? 0),
            Oddities = state.Oddities.With(e, $"shipment {e.Shipment} was received again"),
        };

    /// <summary>It has come already. If its receipt gave no amount, this is the first word of that.</summary>
    private static WarehouseState DispatchedAfter(EarlyReceipt early, WarehouseState state, ShipmentDispatched e) =>
        state with
        {
            EarlyReceipts = state.EarlyReceipts.Remove(early),
            Stock = early.HadUnits ? state.Stock : state.Stock + e.Units,
            Shipping = state.Shipping with
            {
                UndispatchedSinceCount = Math.Max(0, state.Shipping.UndispatchedSinceCount - early.Entry.Units),
            },
        };

    /// <summary>
    /// The scenario's opening transit has no ids. A receipt is taken to be of that if it has the very amount of an
    /// arrival, or else as far as some is due.
    /// </summary>
    private static (ImmutableList<Consignment> Left, double Units) OfOpening(
        ImmutableList<Consignment> transit,
        ShipmentReceived e
    )
    {
        if (e.Units is not null && transit.Find(due => due.Id is null && IsAmountOf(due, e)) is { } same)
        {
            return (transit.Remove(same), same.Units);
        }

        if (e.Units is null && transit.FindLast(due => due.Id is null && due.Time <= e.Time) is { } latest)
        {
            return (transit.Remove(latest), latest.Units);
        }

        var explained = 0.0;
        while (explained < e.Units && transit is [{ Id: null } due, ..] && due.Time <= e.Time)
        {
            var taken = Math.Min(due.Units, e.Units.Value - explained);
            var someIsLeft = due.Units > taken + Tolerances.Units;
            transit = someIsLeft ? transit.SetItem(0, due with { Units = due.Units - taken }) : transit.RemoveAt(0);
            explained = someIsLeft ? e.Units.Value : explained + taken;
        }

        return (transit, explained);
    }

    private WarehouseState ReceivedWithNoDispatch(WarehouseState state, ShipmentReceived e)
    {
        var (transit, explained) = OfOpening(state.InTransit, e);
        var units = e.Units ?? explained;
        state = state with { Stock = state.Stock + units, InTransit = transit };
        if (explained > 0 && units - explained < Tolerances.Units)
        {
            return state;
        }

        return state with
        {
            EarlyReceipts =
            [
                .. state.EarlyReceipts.TakeLast(MostUnmatched - 1),
                new EarlyReceipt(e.Shipment, HadUnits: e.Units is not null, Entry.Of(e, units - explained)),
            ],
            Shipping = Heard(state.Shipping, e, WhenLeft(e)) with
            {
                UndispatchedSinceCount = state.Shipping.UndispatchedSinceCount + units - explained,
            },
            Oddities = state.Oddities.With(e, $"shipment {e.Shipment} was received with no dispatch"),
        };
    }
}
