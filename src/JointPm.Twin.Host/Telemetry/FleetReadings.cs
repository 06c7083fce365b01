using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Grains.Cluster;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Host.Telemetry;

/// <summary>One fleet, as its gauges show it.</summary>
internal sealed record FleetReading(
    FleetView View,
    List<MachineView> Machines,
    List<WarehouseView> Warehouses,
    List<Doubt> Doubts,
    PlanHeader? Plan
);

/// <summary>
/// Reads the fleets when metrics are collected, so it costs nothing otherwise and does not depend on which grains are
/// awake. One silo reports them, or sums over a cluster would count each machine several times.
/// </summary>
/// <param name="services">
/// Metrics start before the silo does, so its parts are asked for only when they are needed.
/// </param>
internal sealed partial class FleetReadings(IServiceProvider services, TimeProvider clock)
{
    private const string Role = "gauges";

    // One collection calls every gauge in turn, and they share one reading.
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Term = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private Task<List<FleetReading>>? _reading;
    private long _readAt;

    /// <summary>
    /// Gauges cannot await. A slow reading leaves one collection empty, and is not started again until it ends.
    /// </summary>
    public List<FleetReading> Current()
    {
        lock (_lock)
        {
            if (_reading is null || (_reading.IsCompleted && clock.GetElapsedTime(_readAt) > Fresh))
            {
                _reading = Task.Run(ReadAll);
                _reading.Wait(Patience);
                _readAt = clock.GetTimestamp();
            }

            return _reading.IsCompletedSuccessfully ? _reading.Result : [];
        }
    }

    [LoggerMessage(LogLevel.Debug, "The fleets could not be read for their metrics.")]
    private static partial void LogUnread(ILogger logger, Exception error);

    private T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    private async Task<List<FleetReading>> ReadAll()
    {
        var readings = new List<FleetReading>();
        try
        {
            var isStopping = Get<IHostApplicationLifetime>().ApplicationStopping.IsCancellationRequested;
            var reports = !isStopping && await Get<Roles>().Claim(Role, Term);
            foreach (var fleet in reports ? await Get<EventLog>().Fleets() : [])
            {
                readings.Add(await Read(fleet));
            }
        }
        catch (Exception error)
        {
            LogUnread(Get<ILogger<FleetReadings>>(), error);
        }

        return readings;
    }

    private async Task<FleetReading> Read(FleetRow fleet)
    {
        var at = await Get<FleetReader>().Open(fleet.Name);
        var estimate = await Get<Estimates>().Of(at);
        return new(
            await Get<FleetViews>().Fleet(at, estimate),
            SubjectViews.OfMachines(estimate),
            SubjectViews.OfWarehouses(estimate),
            await Get<Estimates>().Doubts(at, estimate),
            await Get<PlanStore>().Latest(fleet.Id)
        );
    }
}
