using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Cooling;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>
/// Lots in one pass. Period by period, each product that runs short takes the cheapest room that is left, for as many
/// periods as a set-up is worth.
/// </summary>
/// <param name="worthOfHour">By type and period.</param>
internal sealed class FirstLots(Catalogue catalogue, LotBook book, double[][] worthOfHour)
{
    public void Fill()
    {
        var products = Enumerable.Range(0, catalogue.Products.Length).ToList();
        foreach (var k in catalogue.Instance.Periods)
        {
            // Those that few machines can make go first.
            foreach (var p in products.OrderBy(p => catalogue.Products[p].Ways.Length))
            {
                Cover(p, k);
            }
        }
    }

    private void Cover(int p, int k)
    {
        var ahead = Math.Min(catalogue.Horizon, k + PeriodsWorthASetup(p, k));
        for (var period = k; period >= Math.Max(0, k - MostPeriodsEarly); period--)
        {
            if (book.Surplus(p, k, k + 1) > -Tolerances.Units)
            {
                return;
            }

            foreach (var slot in SlotsFor(p, period))
            {
                if (book.Surplus(p, k, k + 1) < -Tolerances.Units)
                {
                    Add(p, slot, -book.Surplus(p, k, period == k ? ahead : k + 1));
                }
            }
        }
    }

    /// <summary>Those with the most room at the usual rate first, so that lots are long.</summary>
    private IEnumerable<Slot> SlotsFor(int p, int k) =>
        from way in catalogue.Products[p].Ways
        from m in catalogue.MachinesOf[way.Type]
        let slot = book.Slots[m][k]
        let room = slot.Capacity - slot.Load - way.SetupHours
        where room > 0
        orderby way.HoursPerUnit * (worthOfHour[way.Type][k] + (CostOfSetup(way, k) / room))
        select slot;

    private double CostOfSetup(Way way, int k) => way.SetupCost + (way.SetupHours * worthOfHour[way.Type][k]);

    /// <summary>The economic order quantity, in periods of demand.</summary>
    private int PeriodsWorthASetup(int p, int k)
    {
        var setup = catalogue.Products[p].Ways.Min(way => CostOfSetup(way, k));
        var holding = Math.Max(Tolerances.LeastDivisor, book.CurveOf(p, k).Holding * catalogue.UsualUnits(p));
        return (int)Math.Clamp(Math.Sqrt(2 * setup / holding), 1, Math.Min(1 + k, MostPeriodsEarly));
    }

    private void Add(int p, Slot slot, double wanted)
    {
        if (book.LotIn(slot, p) is { } lot)
        {
            var cycle = (slot.Cycle.Limit - slot.Cycle.Shifts) * slot.HoursPerShift;
            var room = Math.Min(cycle, slot.Capacity - slot.Load) - (lot.Units > 0 ? 0 : lot.Way.SetupHours);
            var units = Math.Min(wanted, room / lot.Way.HoursPerUnit);
            if (units > Tolerances.Units)
            {
                book.Move(from: null, lot, units);
            }
        }

        book.Keep();
    }
}
