using System.Diagnostics.Metrics;
using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Grains.Telemetry;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace JointPm.Twin.Host.Telemetry;

/// <summary>The fleets' state as gauges. Users' dashboards rely on these names.</summary>
internal sealed class FleetGauges
{
    private readonly Meter _meter;
    private readonly FleetReadings _readings;

    public FleetGauges(IMeterFactory meters, FleetReadings readings, TimeProvider clock)
    {
        _meter = meters.Create(ServiceTelemetry.Name);
        _readings = readings;
        OfMachines("jointpm.machine.age", "h", "Hours run since the last service.", machine => machine.AgeHours);
        OfMachines("jointpm.machine.failure_rate", "{failure}/h", "The failure rate at the machine's age.", machine =>
            machine.HazardPerHour
        );
        Add(
            "jointpm.machine.status",
            "{machine}",
            "1 for the state that the machine is in, and 0 for the others.",
            Statuses
        );
        OfWarehouses("jointpm.warehouse.stock", "{unit}", "Below 0, a backlog.", warehouse => warehouse.Stock);
        OfWarehouses(
            "jointpm.warehouse.safety_stock",
            "{unit}",
            "The stock that the service level calls for.",
            warehouse => warehouse.SafetyStock
        );
        OfWarehouses(
            "jointpm.warehouse.service_level.target",
            "1",
            "The share of periods that should end with no backlog.",
            warehouse => warehouse.ServiceLevel.Target
        );
        OfWarehouses("jointpm.warehouse.service_level.achieved", "1", "The share of periods that did.", warehouse =>
            warehouse.ServiceLevel.Achieved
        );
        Add("jointpm.store.stock", "{unit}", "The plant's own stock.", StoreStocks);
        Add("jointpm.doubts", "{doubt}", "The subjects of which something of a kind was set aside or assumed.", Doubts);
        OfPlans(clock);
    }

    private static Tag TagOf(MachineView machine) => new("jointpm.machine.id", machine.Id);

    private static Tag TagOf(WarehouseView warehouse) => new("jointpm.warehouse.id", warehouse.Id);

    /// <summary>A fleet that lists products has a value for each, and none for their sum.</summary>
    private static Tag[] TagsOf(string? product) => product is null ? [] : [new("jointpm.product.id", product)];

    private static IEnumerable<Sample> StoreStocks(FleetReading fleet) =>
        (fleet.View.Store.Products ?? [fleet.View.Store]).Select(own => new Sample(own.Stock, TagsOf(own.Product)));

    private static Tag TagOf(MachineCondition state) => new("jointpm.machine.state", NameOf(state));

    private static string NameOf(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}");

    /// <summary>Every kind has a value, so that a settled doubt shows as 0 and not as a gap.</summary>
    private static IEnumerable<Sample> Doubts(FleetReading fleet) =>
        from kind in Enum.GetValues<DoubtKind>()
        select new Sample(fleet.Doubts.Count(doubt => doubt.Kind == kind), [new("jointpm.doubt.kind", NameOf(kind))]);

    private static IEnumerable<Sample> Statuses(FleetReading fleet) =>
        from machine in fleet.Machines
        from state in Enum.GetValues<MachineCondition>()
        select new Sample(machine.State == state ? 1 : 0, [TagOf(machine), TagOf(state)]);

    private void OfPlans(TimeProvider clock)
    {
        OfFleet("jointpm.plan.cost", "{currency}", "The plan in force, in the fleet's currency.", fleet =>
            fleet.Plan?.Cost
        );
        OfFleet("jointpm.plan.gap", "1", "How far above the optimum that plan can be.", fleet => fleet.Plan?.Gap);
        OfFleet("jointpm.plan.age", "s", "Since that plan was made.", fleet =>
            (clock.GetUtcNow() - fleet.Plan?.CreatedAt)?.TotalSeconds
        );
        OfFleet("jointpm.plan.failing", "{attempt}", "1 while the latest attempt to plan has failed.", fleet =>
            fleet.View.Planner.Failure is null ? 0 : 1
        );
    }

    private void OfFleet(string name, string unit, string description, Func<FleetReading, double?> value) =>
        Add(name, unit, description, fleet => [new Sample(value(fleet), [])]);

    private void OfMachines(string name, string unit, string description, Func<MachineView, double?> value) =>
        Add(name, unit, description, fleet =>
            fleet.Machines.Select(machine => new Sample(value(machine), [TagOf(machine)]))
        );

    private void OfWarehouses(string name, string unit, string description, Func<WarehouseView, double?> value) =>
        Add(name, unit, description, fleet =>
            from warehouse in fleet.Warehouses
            from line in warehouse.Products ?? [warehouse]
            select new Sample(value(line), [TagOf(line), .. TagsOf(line.Product)])
        );

    private void Add(string name, string unit, string description, Func<FleetReading, IEnumerable<Sample>> samplesOf)
    {
        _meter.CreateObservableGauge(name, Measure, unit, description);

        IEnumerable<Measurement<double>> Measure() =>
            from fleet in _readings.Current()
            from sample in samplesOf(fleet)
            where sample.Value is { } value && double.IsFinite(value)
            select new Measurement<double>(
                sample.Value!.Value,
                sample.Tags.Prepend(new Tag(ServiceTelemetry.FleetTag, fleet.View.Id))
            );
    }

    /// <param name="Value">Null for what has none yet, which is left out of the gauge.</param>
    private readonly record struct Sample(double? Value, Tag[] Tags);
}
