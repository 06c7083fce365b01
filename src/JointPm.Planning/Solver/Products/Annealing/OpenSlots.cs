using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>The slots that can run.</summary>
internal sealed class OpenSlots(Catalogue catalogue, LotBook book, Dice dice)
{
    // By type and period.
    private Slot[][][] _ofType = [];

    public Slot[] All { get; private set; } = [];

    /// <summary>Call it whenever the machines' leases or services have changed.</summary>
    public void Find()
    {
        All = [.. book.Slots.SelectMany(slots => slots).Where(slot => slot.MostShifts > 0)];
        var alike = All.ToLookup(slot => (slot.Type, slot.Period));
        _ofType =
        [
            .. catalogue.Types.Select(
                (_, t) => catalogue.Instance.Periods.Select(k => alike[(t, k)].ToArray()).ToArray()
            ),
        ];
    }

    /// <summary>
    /// A product's lot, which may be empty, on a machine that is drawn at random. Null if the draw fails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lot? AnyLot(int product, int period)
    {
        var ways = catalogue.Products[product].Ways;
        var slots = _ofType[ways[dice.Below(ways.Length)].Type][period];
        return slots.Length > 0 ? book.LotIn(slots[dice.Below(slots.Length)], product) : null;
    }
}
