using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;
using JointPm.Twin.Grains.Interfaces;

namespace JointPm.Twin.Grains.Reading;

/// <summary>One fleet at one sequence and time, from which its subjects' grains are read.</summary>
/// <param name="Streams">The streams that <paramref name="Head"/> speaks for; null for all.</param>
internal sealed record FleetAt(
    IGrainFactory Grains,
    string Name,
    FleetHead Head,
    string[]? Streams,
    long Sequence,
    FleetMoment Moment,
    DateTimeOffset? KnownAt
)
{
    private const int CallsAtOnce = 256;

    /// <summary>
    /// For a read of what was known earlier, the latest time that was, so that folds are spared all that came since.
    /// Where a wrong clock has dated events far ahead, the last time that is believed.
    /// </summary>
    public DateTimeOffset? NothingAfter { get; init; }

    public int Id => Head.Fleet;

    public FleetTerms Terms => Moment.Terms;

    public DateTimeOffset Now => Moment.Now;

    public ReadPoint Point => new(Moment.AsOf, KnownAt);

    /// <summary>The distinct events that users had sent, whenever they happened.</summary>
    public long EventsSent => Sequence - Terms.OwnEvents;

    /// <summary>The earlier of the two limits of time, where either is set.</summary>
    private DateTimeOffset? FoldUntil => Moment.AsOf is null || NothingAfter < Moment.AsOf ? NothingAfter : Moment.AsOf;

    /// <summary>The same log, read as of another time.</summary>
    public FleetAt AsOf(DateTimeOffset time) => this with { Moment = Moment with { Now = time, AsOf = time } };

    /// <summary>
    /// The scenario's ages and stocks are those at its start, so until then they are all that there is to plan from.
    /// </summary>
    public FleetAt NotBeforeOpening() =>
        Now < Terms.Opening ? this with { Moment = Moment with { Now = Terms.Opening } } : this;

    public Task<MachineState> Machine(string id) => Grain<IMachineGrain>(id).Read(CutFor([id, Store.Id]));

    public Task<WarehouseState> Warehouse(string id) => Grain<IWarehouseGrain>(id).Read(CutFor([id, Store.Id]));

    public Task<ToolState> Tool(string id) => Grain<IToolGrain>(id).Read(CutFor([id, .. Terms.UsersOf(id)]));

    public Task<StoreState> StoreCount() => Grain<IStoreGrain>(Store.Id).Read(CutFor([Store.Id]));

    public Task<OrderedDictionary<string, MachineState>> Machines() => All(Terms.MachineIds, Machine);

    /// <summary>All that can be of a type: those listed as such, and those that only their lease describes.</summary>
    public Task<OrderedDictionary<string, MachineState>> MachinesOfType(string type)
    {
        var listed = Moment.Revision.Machines;
        return All(
            Terms.MachineIds.Where(id => !listed.TryGetValue(id, out var machine) || machine.Type == type),
            Machine
        );
    }

    public Task<OrderedDictionary<string, WarehouseState>> Warehouses() => All(Terms.WarehouseIds, Warehouse);

    public async Task<FleetSnapshot> Snapshot(bool withTools = true) =>
        new(
            Moment,
            await Machines(),
            await Warehouses(),
            await All(withTools ? Terms.ToolIds : [], Tool),
            await StoreCount()
        );

    private static async Task<OrderedDictionary<string, T>> All<T>(IEnumerable<string> ids, Func<string, Task<T>> read)
    {
        var states = new OrderedDictionary<string, T>();
        foreach (var some in ids.Chunk(CallsAtOnce))
        {
            foreach (var (id, state) in some.Zip(await Task.WhenAll(some.Select(read))))
            {
                states[id] = state;
            }
        }

        return states;
    }

    private TGrain Grain<TGrain>(string subject)
        where TGrain : IGrainWithStringKey => Grains.GetGrain<TGrain>(SubjectKey.Of(Name, subject));

    private Cut CutFor(string[] streams) =>
        new(
            Id,
            Sequence,
            Terms.Sequence,
            Changed: streams.Max(LastChangeOf),
            Now,
            FoldUntil,
            IsHead: Sequence == Head.Sequence,
            IsPresent: Moment.AsOf is null,
            Terms.EndsWith
        );

    /// <summary>A stream that the head does not speak for may have grown at any time.</summary>
    private long LastChangeOf(string stream) =>
        Streams?.Contains(stream) is false ? Head.Sequence : Head.Streams.GetValueOrDefault(stream, Head.Quiet);
}
