using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Plans;
using JointPm.Twin.Storage.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

[assembly: AssemblyFixture(typeof(JointPm.Twin.Tests.Cluster))]

namespace JointPm.Twin.Tests;

/// <summary>Two silos over one database, so that calls and states really cross the wire.</summary>
public sealed class Cluster : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("jointpm-test-");
    private readonly TimeProvider _clock;
    private readonly short _silos = 2;
    private InProcessTestCluster _cluster;
    private int _fleets;

    public Cluster() { }

    internal Cluster(TimeProvider clock)
    {
        _clock = clock;
        _silos = 1;
    }

    internal Database Database { get; private set; }

    internal Action<TwinOptions> Settings { get; init; } = _ => { };

    /// <summary>Sees each call to a grain.</summary>
    internal IIncomingGrainCallFilter Filter { get; init; }

    /// <summary>A cluster for one test, which owns the database from here on.</summary>
    internal static async Task<Cluster> Over(Database database)
    {
        var cluster = new Cluster { Database = database };
        await cluster.InitializeAsync();
        return cluster;
    }

    public async ValueTask InitializeAsync()
    {
        Database ??= new SqliteDatabase(_folder.FullName);
        var builder = new InProcessTestClusterBuilder(_silos);

        // Only dropping a grain needs a client, and under a clock that stands still one may never find its gateway.
        builder.Options.InitializeClientOnDeploy = _clock is null;
        builder.ConfigureSilo(
            (_, silo) =>
            {
                silo.Services.AddSingleton(Database)
                    .Configure<TwinOptions>(options =>
                        options.ReplanDebounce = TimeSpan.FromMilliseconds(_clock is null ? 100 : 3000)
                    )
                    .Configure(Settings);
                silo.UseInMemoryReminderService().AddTwin().Services.AddSingleton(_clock ?? TimeProvider.System);
                silo.AddIncomingGrainCallFilter(call => Filter?.Invoke(call) ?? call.Invoke());
            }
        );
        await (_cluster = builder.Build()).DeployAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        Database.Dispose();
        _folder.Delete(recursive: true);
    }

    internal T Get<T>() => _cluster.Silos[0].ServiceProvider.GetRequiredService<T>();

    internal async Task<TestFleet> Fleet(string yaml = Sample.Yaml)
    {
        var fleet = new TestFleet(this, $"fleet{Interlocked.Increment(ref _fleets)}");
        await fleet.Put(yaml);
        return fleet;
    }

    internal Task Drop(IAddressable grain) => _cluster.DeactivateAsync(grain);

    /// <summary>Writes the checkpoints that are waiting, and drops every grain of a fleet that holds a state.</summary>
    internal async Task Forget(string fleet, params string[] machines)
    {
        await Task.WhenAll(
            _cluster.Silos.Select(silo => silo.ServiceProvider.GetRequiredService<CheckpointWriter>().Flush())
        );
        var grains = Get<IGrainFactory>();
        IAddressable[] held =
        [
            grains.GetGrain<IFleetGrain>(fleet),
            grains.GetGrain<IWarehouseGrain>($"{fleet}/W"),
            .. machines.Select(id => grains.GetGrain<IMachineGrain>($"{fleet}/{id}")),
        ];
        await Task.WhenAll(held.Select(_cluster.DeactivateAsync));
    }
}

internal sealed class TestFleet(Cluster cluster, string name)
{
    private int _events;

    public string Name => name;

    public FleetViews Views => cluster.Get<FleetViews>();

    public PlanStore Plans => cluster.Get<PlanStore>();

    public IFleetGrain Grain => cluster.Get<FleetReader>().Grain(name);

    public IPlannerGrain Planner => cluster.Get<IGrainFactory>().GetGrain<IPlannerGrain>(name);

    public Task<FleetAt> Open(ReadPoint point = default) => cluster.Get<FleetReader>().Open(name, point);

    public async Task<FleetSnapshot> Snapshot(ReadPoint point = default) => await (await Open(point)).Snapshot();

    public async Task<FleetEstimate> Estimate() => await cluster.Get<Estimates>().Of(await Open());

    public async Task<List<Doubt>> Doubts(ReadPoint point = default) => await Views.Doubts(await Open(point));

    public async Task<WorkList> Work(ReadPoint point = default) => await Views.Work(await Open(point));

    public async Task<Receipt> Put(string yaml) => (await Grain.Revise(Scenario.Parse(yaml).ToJson())).OrThrow();

    public FleetEvent Event(double hour, string type, string subject, object data = null) =>
        SampleLog.Event(++_events, hour, type, subject, data);

    public FleetEvent Void(FleetEvent e) => Event(0, "event.voided", e.Subject, new { source = e.Source, id = e.Id });

    public async Task<Receipt> Send(params IEnumerable<FleetEvent> events) =>
        (await Grain.Append([.. events])).OrThrow();

    public Task<Receipt> Send(double hour, string type, string subject, object data = null) =>
        Send(Event(hour, type, subject, data));

    public Task<MachineView> Machine(string id = "A", ReadPoint point = default) => Views.Machine(name, id, point);

    public Task<WarehouseView> Warehouse() => Views.Warehouse(name, "W", default);

    public async Task<double> Store() => (await Views.Fleet(name, default)).Store.Stock;

    public async Task<PlanHeader> Attempt(int version)
    {
        var id = (await Open()).Id;
        await Eventually.Holds(async () => await Plans.Find(id, version) is not null);
        return await Plans.Find(id, version);
    }

    public async Task<(PlanVersion Plan, Scenario Input)> Replan()
    {
        var header = await Attempt(await Planner.Request());
        var id = (await Open()).Id;
        Assert.Null(header.Failure);
        return (
            await Plans.Load(id, header.Version),
            Scenario.Parse((await Plans.Scenario(id, header.Version)).ReadText())
        );
    }
}
