using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Lp;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>The layout of the master's rows, and the column that each kind of choice has in them.</summary>
/// <remarks>
/// The rows are the store's balance for each period, then the crew's room for each, and then the links.
/// </remarks>
internal sealed class MasterColumns(Instance instance)
{
    private readonly List<Link> _links = [];
    private readonly int _horizon = instance.Horizon;

    /// <summary>Store rows count in one machine's output for a period, so that every entry is near 1.</summary>
    public double Unit { get; } = instance.Machines.Max(machine => machine.Type.FullLoadUnits);

    public IReadOnlyList<Link> Links => _links;

    public int FirstLinkRow => 2 * _horizon;

    private int FirstCrewRow => _horizon;

    public static Schedule ScheduleOf(Column column) => (Schedule)column.Meaning!;

    public static Deliveries DeliveriesOf(Column column) => (Deliveries)column.Meaning!;

    public static int VisitsOf(Column column) => (int)column.Meaning!;

    /// <summary>Returns the link's row.</summary>
    public int Add(Link link)
    {
        _links.Add(link);
        return FirstLinkRow + _links.Count - 1;
    }

    public Prices PricesOf(double[] duals) =>
        new(
            Unit: Array.ConvertAll(duals[..FirstCrewRow], dual => dual / Unit),
            Service: Array.ConvertAll(duals[FirstCrewRow..FirstLinkRow], dual => Math.Max(0, -dual)),
            Links: Array.ConvertAll(duals[FirstLinkRow..], dual => Math.Max(0, -dual))
        );

    /// <summary>Units that stay in the store leave one period's balance, and enter the next one's.</summary>
    public Column OfStock(int period, double units, double cost)
    {
        var scaled = units / Unit;
        return new(cost, period, period + 1 < _horizon ? [-scaled, scaled] : [-scaled]);
    }

    public Column Of(Deliveries sent) => new(sent.Cost, 0, Array.ConvertAll(sent.Units, units => -units / Unit), sent);

    public Column Of(int machine, Schedule schedule)
    {
        var entries = new double[FirstLinkRow + _links.Count];
        for (var k = 0; k < _horizon; k++)
        {
            entries[k] = schedule.Output[k] / Unit;
            entries[FirstCrewRow + k] = schedule.Steps[k].Service ? 1 : 0;
        }

        for (var i = 0; i < _links.Count; i++)
        {
            entries[FirstLinkRow + i] = _links[i].Machine == machine ? entries[FirstCrewRow + _links[i].Period] : 0;
        }

        return new Column(schedule.Cost, 0, entries, schedule);
    }

    public Column OfVisits(int period, int visits)
    {
        var places = (double)visits * instance.PlacesPerVisit;
        var column = new Column(instance.Crew.CostOfVisits(visits), FirstCrewRow + period, [-places], visits);
        foreach (var (i, _) in _links.Index().Where(entry => entry.Item.Period == period))
        {
            column.SetEntry(FirstLinkRow + i, -visits);
        }

        return column;
    }
}
