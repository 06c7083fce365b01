using System.Diagnostics.Metrics;
using System.Text.Json;

namespace JointPm.Twin.Host;

/// <summary>
/// The fleets' state as gauges. It is read when metrics are collected, so it costs nothing otherwise and does not depend on which grains
/// are awake. One silo reports it, or sums over a cluster would count each machine several times.
/// </summary>
internal sealed partial class FleetGauges
{
    public const string MachineStatus = "jointpm.machine.status";

    // One collection calls every gauge in turn, and they share one reading.
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Term = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly IServiceProvider _services;
    private readonly TimeProvider _clock;
    private readonly Lock _lock = new();
    private Task<List<Reading>>? _reading;
    private long _readAt;

    public FleetGauges(IServiceProvider services, IMeterFactory meters, TimeProvider clock)
    {
        (_services, _clock) = (services, clock);
        var meter = meters.Create(ServiceTelemetry.Name);
        OfMachines("jointpm.machine.age", "h", "Hours run since the last service.", machine => machine.AgeHours);
        OfMachines("jointpm.machine.failure_rate", "{failure}/h", "The failure rate at the machine's age.", machine => machine.HazardPerHour);
        Gauge(MachineStatus, "{machine}", "1 for the state that the machine is in, and 0 for the others.", fleet =>
            from machine in fleet.Machines
            from state in Enum.GetValues<MachineCondition>()
            select fleet.Measure(machine.State == state ? 1 : 0, new("jointpm.machine.id", machine.Id), new("jointpm.machine.state", JsonNamingPolicy.SnakeCaseLower.ConvertName($"{state}"))));
        OfWarehouses("jointpm.warehouse.stock", "{unit}", "Below 0, a backlog.", warehouse => warehouse.Stock);
        OfWarehouses("jointpm.warehouse.safety_stock", "{unit}", "The stock that the service level calls for.", warehouse => warehouse.SafetyStock);
        OfWarehouses("jointpm.warehouse.service_level.target", "1", "The share of periods that should end with no backlog.", warehouse => warehouse.ServiceLevel.Target);
        OfWarehouses("jointpm.warehouse.service_level.achieved", "1", "The share of periods that did.", warehouse => warehouse.ServiceLevel.Achieved);
        OfFleet("jointpm.store.stock", "{unit}", "The plant's own stock.", fleet => fleet.View.Store.Stock);
        OfFleet("jointpm.plan.cost", "{currency}", "The plan in force, in the fleet's currency.", fleet => fleet.Plan?.Cost);
        OfFleet("jointpm.plan.gap", "1", "How far above the optimum that plan can be.", fleet => fleet.Plan?.Gap);
        OfFleet("jointpm.plan.age", "s", "Since that plan was made.", fleet => (clock.GetUtcNow() - fleet.Plan?.CreatedAt)?.TotalSeconds);
        OfFleet("jointpm.plan.failing", "{attempt}", "1 while the latest attempt to plan has failed.", fleet => fleet.View.Planner.Failure is null ? 0 : 1);

        void Gauge(string name, string unit, string description, Func<Reading, IEnumerable<Measurement<double>>> measure) =>
            meter.CreateObservableGauge(name, () => Current().SelectMany(measure).Where(measurement => double.IsFinite(measurement.Value)), unit, description);

        void OfFleet(string name, string unit, string description, Func<Reading, double?> value) => Gauge(name, unit, description, fleet => [fleet.Measure(value(fleet))]);

        void OfMachines(string name, string unit, string description, Func<MachineView, double?> value) =>
            Gauge(name, unit, description, fleet => fleet.Machines.Select(machine => fleet.Measure(value(machine), [new("jointpm.machine.id", machine.Id)])));

        void OfWarehouses(string name, string unit, string description, Func<WarehouseView, double?> value) =>
            Gauge(name, unit, description, fleet => fleet.Warehouses.Select(warehouse => fleet.Measure(value(warehouse), [new("jointpm.warehouse.id", warehouse.Id)])));
    }

    [LoggerMessage(LogLevel.Debug, "The fleets could not be read for their metrics.")]
    private static partial void LogUnread(ILogger logger, Exception error);

    /// <summary>Gauges cannot await. A slow reading leaves one collection empty, and is not started again until it ends.</summary>
    private List<Reading> Current()
    {
        lock (_lock)
        {
            if (_reading is null || (_reading.IsCompleted && _clock.GetElapsedTime(_readAt) > Fresh))
            {
                _reading = Task.Run(Read);
                _reading.Wait(Patience);
                _readAt = _clock.GetTimestamp();
            }

            return _reading.IsCompletedSuccessfully ? _reading.Result : [];
        }
    }

    private async Task<List<Reading>> Read()
    {
        var readings = new List<Reading>();
        try
        {
            var (views, plans) = (_services.GetRequiredService<FleetViews>(), _services.GetRequiredService<PlanStore>());
            var reports = !_services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.IsCancellationRequested && await _services.GetRequiredService<Roles>().Claim("gauges", Term);
            foreach (var fleet in reports ? await _services.GetRequiredService<EventLog>().Fleets() : [])
            {
                readings.Add(new(await views.Fleet(fleet.Name, default), await views.Machines(fleet.Name, default), await views.Warehouses(fleet.Name, default), await plans.Latest(fleet.Id)));
            }
        }
        catch (Exception error)
        {
            LogUnread(_services.GetRequiredService<ILogger<FleetGauges>>(), error);
        }

        return readings;
    }

    private sealed record Reading(FleetView View, List<MachineView> Machines, List<WarehouseView> Warehouses, PlanHeader? Plan)
    {
        /// <summary>What has no value yet is NaN here, and is left out of the gauge.</summary>
        public Measurement<double> Measure(double? value, params KeyValuePair<string, object?>[] tags) =>
            new(value ?? double.NaN, (KeyValuePair<string, object?>[])[new(ServiceTelemetry.FleetTag, View.Id), .. tags]);
    }
}
