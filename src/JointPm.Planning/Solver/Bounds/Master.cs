using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Lp;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.Bounds.MasterColumns;
using static JointPm.Planning.Solver.SolverTuning.Mixing;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>
/// The restricted master programme: the cheapest mix of known schedules, shipments and visits that balances the store
/// and fits the crew.
/// </summary>
internal sealed class Master
{
    private readonly Instance _instance;
    private readonly MasterColumns _columns;
    private readonly BlockSimplex _lp;
    private readonly Block[] _machines;
    private readonly Block[] _warehouses;
    private readonly Block[] _visits;
    private readonly int _poolSize;

    // Of a service with no place in a visit: more than any machine could gain by one.
    private readonly double _penalty;
    private readonly double _leastSaving;

    /// <param name="start">Any schedules and shipments. They need not fit together.</param>
    public Master(Instance instance, Schedule[] start, Deliveries[] deliveries)
    {
        _instance = instance;
        _columns = new MasterColumns(instance);
        Rules = instance.Rules;

        var mostOutputValue = instance.Horizon * _columns.Unit * instance.MostUnitValue;
        _penalty = mostOutputValue + start.Max(schedule => schedule.Cost) + instance.Crew.VisitCost;
        _leastSaving =
            (Tolerances.Mix.SavingOfSchedule * start.Average(schedule => schedule.Cost))
            + (Tolerances.Mix.SavingOfPenalty * _penalty)
            + Tolerances.Mix.Saving;
        _poolSize = Math.Max(LeastPoolPerBlock, PooledColumns / (start.Length + deliveries.Length));

        _lp = new BlockSimplex(_columns.FirstLinkRow + MostLinks, BanInPenalties * _penalty);
        AddStoreRows();
        foreach (var k in instance.Periods)
        {
            AddLimitRow();
            AddStockColumns(k);
        }

        _machines = [.. start.Select((schedule, m) => _lp.AddBlock(_columns.Of(m, schedule)))];
        _warehouses = [.. deliveries.Select(sent => _lp.AddBlock(_columns.Of(sent)))];
        _visits = [.. instance.Periods.Select(k => _lp.AddBlock(_columns.OfVisits(k, Rules.MostVisits[k])))];
        Restrict(Rules, everything: true);
    }

    public Restrictions Rules { get; private set; }

    public IReadOnlyList<Link> Links => _columns.Links;

    /// <summary>Of the current mix.</summary>
    public double Cost => _lp.Objective;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _lp.Work;

    public Prices Duals => _columns.PricesOf(_lp.Duals.ToArray());

    /// <summary>How far above its optimum the master may stop, in money. Smaller savings are ignored.</summary>
    public double Inaccuracy { get; set; }

    /// <summary>
    /// The inaccuracy, shared among the blocks: machines, warehouses, and each period's visits and reserve.
    /// </summary>
    private double Tolerance =>
        Math.Max(_leastSaving, Inaccuracy / (_machines.Length + _warehouses.Length + (2 * _visits.Length)));

    public void Solve(CancellationToken cancellation) => _lp.Solve(Tolerance, cancellation);

    /// <summary>The heaviest first.</summary>
    public List<Weighted<Schedule>> MixOfMachine(int m) => MixOf(_machines[m], ScheduleOf);

    /// <summary>Without the banned schedules that the mix could not yet do without.</summary>
    public List<Weighted<Schedule>> MixOfMachine(int m, Restrictions rules) =>
        MixOfMachine(m).FindAll(part => rules.Machines[m].Allow(part.Choice));

    /// <summary>The heaviest first.</summary>
    public List<Weighted<Deliveries>> MixOfWarehouse(int w) => MixOf(_warehouses[w], DeliveriesOf);

    public double MeanVisits(int period) => _visits[period].Columns.Sum(column => column.Weight * VisitsOf(column));

    /// <summary>Bans the columns that break the restrictions, and lifts the ban on the others.</summary>
    public void Restrict(Restrictions rules, bool everything = false)
    {
        foreach (var (m, block) in _machines.Index())
        {
            if (everything || !ReferenceEquals(rules.Machines[m], Rules.Machines[m]))
            {
                block.Columns.ForEach(column => column.Banned = !rules.Machines[m].Allow(ScheduleOf(column)));
            }
        }

        foreach (var (w, block) in _warehouses.Index())
        {
            block.Columns.ForEach(column => column.Banned = !rules.Allows(w, DeliveriesOf(column)));
        }

        foreach (var (k, block) in _visits.Index())
        {
            block.Columns.ForEach(column => column.Banned = !rules.AllowsVisits(k, VisitsOf(column)));
            EnsureVisitColumn(k, rules.LeastVisits[k]);
            EnsureVisitColumn(k, rules.MostVisits[k]);
        }

        Rules = rules;
    }

    /// <summary>
    /// Adds the answers that would lower the cost, or all the new ones. Returns whether it added any.
    /// </summary>
    public bool Offer(IReadOnlyList<Schedule?> schedules, Deliveries[] deliveries, bool all)
    {
        var added = false;
        for (var m = 0; m < _machines.Length; m++)
        {
            if (schedules[m] is { } schedule && !Knows(m, schedule))
            {
                added |= Offer(_machines[m], _columns.Of(m, schedule), all, Rules.Machines[m].Allow(schedule));
            }
        }

        foreach (var (w, sent) in deliveries.Index())
        {
            if (!Knows(w, sent))
            {
                added |= Offer(_warehouses[w], _columns.Of(sent), all, Rules.Allows(w, sent));
            }
        }

        return added;
    }

    /// <summary>Adds the links that the current mix breaks most. Returns whether there were any.</summary>
    public bool AddBrokenLinks()
    {
        var visits = _instance.Periods.Select(MeanVisits).ToArray();
        var broken =
            from m in Enumerable.Range(0, _machines.Length)
            let mix = MixOfMachine(m)
            from k in _instance.Periods
            where visits[k] < 1
            let excess = mix.WeightWhere(schedule => schedule.Steps[k].Service) - visits[k]
            where excess > LinkBreach && !Links.Contains(new Link(m, k))
            orderby excess descending
            select new Link(m, k);
        var chosen = broken.Take(Math.Min(LinksPerPeriod * visits.Length, MostLinks - Links.Count)).ToList();
        chosen.ForEach(AddLink);
        return chosen.Count > 0;
    }

    public void AddLink(Link link)
    {
        AddLimitRow();
        var row = _columns.Add(link);
        var serviced = _machines[link.Machine].Columns.FindAll(column => ScheduleOf(column).Steps[link.Period].Service);
        serviced.ForEach(column => column.SetEntry(row, 1));
        _visits[link.Period].Columns.ForEach(column => column.SetEntry(row, -VisitsOf(column)));
    }

    private static List<Weighted<T>> MixOf<T>(Block block, Func<Column, T> choiceOf) =>
        [
            .. from column in block.Columns
            where column.Weight > Tolerances.Mix.Weight
            orderby column.Weight descending
            select new Weighted<T>(choiceOf(column), column.Weight),
        ];

    /// <summary>A unit can be conjured up or thrown away, each for more than it could gain.</summary>
    private void AddStoreRows()
    {
        var store = _instance.Store;
        var unit = _columns.Unit;
        var conjuring = _instance.MostUnitValue * unit;
        var discarding = ((store.HoldingCost * _instance.Horizon) + LeastUnitPenalty) * unit;
        foreach (var k in _instance.Periods)
        {
            _lp.AddRow(target: k == 0 ? -store.Stock / unit : 0, conjuring, discarding);
        }
    }

    /// <summary>Services less places: falling under 0 is free, and going over it is not.</summary>
    private void AddLimitRow() => _lp.AddRow(target: 0, underCost: 0, overCost: _penalty);

    /// <summary>The stock is a mix of the full reserve and none, plus any amount above the reserve.</summary>
    private void AddStockColumns(int period)
    {
        var store = _instance.Store;
        _lp.AddFree(_columns.OfStock(period, _columns.Unit, store.HoldingCost * _columns.Unit));
        var reserve = _lp.AddBlock(Holding(store.Reserve.Units));
        _lp.Add(reserve, Holding(0));

        Column Holding(double units) => _columns.OfStock(period, units, Objective.OfStock(store, units).Total);
    }

    private void EnsureVisitColumn(int period, int visits)
    {
        if (!_visits[period].Columns.Exists(column => VisitsOf(column) == visits))
        {
            _lp.Add(_visits[period], _columns.OfVisits(period, visits));
        }
    }

    private bool Knows(int m, Schedule schedule) =>
        _machines[m]
            .Columns.Exists(column =>
                column.Cost == schedule.Cost && ScheduleOf(column).Steps.SequenceEqual(schedule.Steps)
            );

    /// <summary>Fixed shipments are allowed by their identity, so an equal column would not do for them.</summary>
    private bool Knows(int w, Deliveries sent) =>
        Rules.Deliveries[w] is null
            ? _warehouses[w]
                .Columns.Exists(column =>
                    column.Cost == sent.Cost && DeliveriesOf(column).Units.SequenceEqual(sent.Units)
                )
            : _warehouses[w].Columns.Exists(column => ReferenceEquals(column.Meaning, sent));

    private bool Offer(Block block, Column column, bool always, bool allowed)
    {
        column.Banned = !allowed;
        if (!always && _lp.ReducedCost(block, column) >= -Tolerance)
        {
            return false;
        }

        block.Trim(_poolSize);
        _lp.Add(block, column);
        return true;
    }
}
