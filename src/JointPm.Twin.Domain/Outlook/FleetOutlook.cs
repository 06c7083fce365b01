using JointPm.Planning.Rolling;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>Turns an estimate into a scenario: the terms, what has been learned, and the state as it is now.</summary>
internal sealed class FleetOutlook(FleetEstimate estimate)
{
    // A shipment that is due later than any plan reaches is put here, which keeps the list of arrivals short.
    private const int LatestArrival = ScenarioLimits.MostPeriodsPlanned + ScenarioLimits.LongestHorizon;

    private readonly FleetSnapshot _snapshot = estimate.Snapshot;
    private readonly FleetMoment _at = estimate.At;
    private readonly PeriodGrid _grid = estimate.At.Grid;

    /// <summary>Whether the learned laws and durations take the place of the stated ones.</summary>
    public bool Learns { get; init; } = estimate.At.Stated.Planning.Learn;

    /// <summary>The periods to look ahead, in place of those that the scenario asks for.</summary>
    public int? LookAhead { get; init; }

    /// <summary>The terms from the next boundary on, with the ages and stocks as they stand now.</summary>
    public Scenario NextTerms() => TermsFrom(_at.NextPeriod, _at.Stated.Calendar.Horizon);

    /// <summary>
    /// The terms of some periods, with the ages and stocks as they stand now, and the look-ahead as a number.
    /// </summary>
    public Scenario TermsFrom(int first, int horizon)
    {
        var terms = _at.Stated.From(_at.Stated.Calendar.PeriodOf(_grid.DateOf(first)));
        var types = PlannedTypes();
        var machines = _snapshot
            .Fleet.Select(machine => Planned(machine, types[machine.Type.Id], first))
            .OfType<Machine>()
            .ToList();
        var fleet = terms with
        {
            Calendar = terms.Calendar with { Horizon = horizon },
            MachineTypes = [.. types.Values],
            Machines = machines,
        };
        var ahead = LookAhead ?? fleet.PeriodsToLookAhead();
        var stocked = fleet
            .WithStores(store => store with { Stock = estimate.StoreStockOf(store.Product) })
            .WithLines(line => Planned(line, first, horizon + ahead));
        return stocked with
        {
            Planning = terms.Planning with { LookAhead = ahead > 0 ? ahead : null },

            // With products, the store's own stock is what a single product opened with, and its heir has that.
            Store =
                terms.Products is null || _at.Terms.Products.Succession is null
                    ? stocked.Store
                    : stocked.Store with
                    {
                        Stock = 0,
                    },
            Tools = [.. _snapshot.FleetTools.Where(tool => tool.Type is not null).Select(Planned)],
            Pins = PinsFrom(first, terms, machines),
        };
    }

    /// <summary>One that has failed will have been replaced by then.</summary>
    private static Tool Planned(FleetTool tool) =>
        new()
        {
            Id = tool.Id,
            Type = tool.Type!.Id,
            Uses = tool.State.Condition == ToolCondition.Failed ? 0 : tool.Uses,
        };

    /// <summary>Null for a machine that cannot be leased.</summary>
    private static Machine? OnOffer(TypedMachine stated) =>
        stated.Lease is null
            ? null
            : new Machine
            {
                Id = stated.Id,
                Type = stated.Type.Id,
                Status = MachineStatus.Available,
                Lease = stated.Machine.Lease,
            };

    /// <summary>The scenario's types, then those that it has dropped and a leased machine still has.</summary>
    private OrderedDictionary<string, MachineType> PlannedTypes()
    {
        var ids = _at
            .Stated.MachineTypes.Select(type => type.Id)
            .Union(_snapshot.Fleet.Select(machine => machine.Type.Id));
        var stated = ids.Select(id => WithListedProducts(_at.Terms.TypeOf(_at.Revision, id)));
        return new(stated.Select(type => KeyValuePair.Create(type.Id, Learns ? _snapshot.Laws.Of(type) : type)));
    }

    /// <summary>A type that the scenario has dropped may still speak of other products than today's.</summary>
    private MachineType WithListedProducts(MachineType type)
    {
        if (_at.Revision.MachineTypes.ContainsKey(type.Id))
        {
            return type;
        }

        if (_at.Stated.Products is not { } products)
        {
            return type with { UnitsPerHour = type.UsualRate, Makes = null };
        }

        var makes = type.Makes
            ?? [new() { Product = _at.Terms.Products.Succession?.Heir ?? "", UnitsPerHour = type.UnitsPerHour }];
        return type with
        {
            Makes = [.. makes.IntersectBy(products.Select(product => product.Id), making => making.Product)],
        };
    }

    /// <summary>Null for a machine that is off site and cannot be leased.</summary>
    /// <param name="type">Its type as it is planned, which the machine's own law may depart from.</param>
    private Machine? Planned(FleetMachine machine, MachineType type, int first)
    {
        if ((machine.State.IsOnSite() ? OnSite(machine, first) : OnOffer(machine.Stated)) is not { } planned)
        {
            return null;
        }

        var own = Learns ? _snapshot.Laws.Of(machine).Type.Failure : machine.Type.Failure;
        return planned.WithLaterPools(machine.Stated.Lease) with
        {
            AvailableShare = machine.Stated.Machine.AvailableShare?.From(
                _at.Stated.Calendar.PeriodOf(_grid.DateOf(first))
            ),
            Failure = own == type.Failure ? null : FailureOverrides.Between(type.Failure, own),
        };
    }

    private Machine OnSite(FleetMachine machine, int first)
    {
        var lease = machine.Stated.Lease;
        var downPeriods = Stoppage.Of(machine, _at) is { } stoppage ? _grid.PeriodOf(stoppage.BackAt) - first : 0;
        var contract = new ContractClock(estimate.Machines[machine.Id], _at, first);
        return machine.Stated.Machine with
        {
            ServiceBy = contract.ServiceBy(),
            Allowance = contract.Allowance(),
            Status = lease is null ? MachineStatus.Owned : MachineStatus.Leased,
            AgeHours = estimate.Machines[machine.Id].AgeHours,
            CommittedPeriods = lease is null ? 0 : LeaseHold.PeriodsLeft(machine, _at, first),
            DownPeriods = Math.Clamp(downPeriods, 0, ScenarioLimits.LongestTerm),
        };
    }

    private Warehouse Planned(Warehouse warehouse, int first, int horizon)
    {
        var believed = estimate.Of(warehouse.Line)!;

        // What is overdue is expected in the first period.
        var arriving = believed.Arrivals.ToLookup(
            arrival => Math.Clamp(arrival.Period - first, 0, LatestArrival),
            arrival => arrival.Units
        );
        var periodsWithArrivals = arriving.Select(period => period.Key + 1).DefaultIfEmpty().Max();
        return warehouse with
        {
            Stock = believed.Stock,
            InTransit = [.. Enumerable.Range(0, periodsWithArrivals).Select(k => arriving[k].Sum())],
            Demand = believed.Demand.From(first, horizon + warehouse.LeadTime),
        };
    }

    /// <summary>
    /// The scenario's pins and those made through the API, as far as they still have a period, a machine and a product.
    /// </summary>
    private Pin[] PinsFrom(int first, Scenario terms, List<Machine> machines)
    {
        var types = PlannedTypes();
        var typeOf = machines.ToDictionary(machine => machine.Id, machine => types[machine.Type]);
        var pins = terms.Pins.Concat(_at.Terms.Pins(_at.AsOf).Select(entry => entry.Pin));
        return
        [
            .. pins.Where(pin =>
                pin.LastPeriod(_at.Terms.Current.Calendar) >= first
                && (pin.Machine is null || typeOf.ContainsKey(pin.Machine))
                && (pin.Product is null || typeOf[pin.Machine!].WayToMake(pin.Product) is not null)
            ),
        ];
    }
}
