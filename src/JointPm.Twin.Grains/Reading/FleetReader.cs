namespace JointPm.Twin.Grains;

/// <param name="AsOf">The world at this time, by all that is known.</param>
/// <param name="KnownAt">Leaves out what arrived after this time.</param>
internal readonly record struct ReadPoint(DateTimeOffset? AsOf = null, DateTimeOffset? KnownAt = null);

/// <summary>Opens a fleet at one point of its log. Whatever is then read from it is of that one point.</summary>
internal sealed class FleetReader(IGrainFactory grains, EventLog log, TermsCache termsCache, TimeProvider clock)
{
    public const string NameRule = "1 to 64 letters, digits, '.', '_' or '-', starting with a letter or digit";

    public static bool IsName(string name) =>
        name.Length is > 0 and <= 64 && char.IsLetterOrDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_' or '-');

    public IFleetGrain Grain(string name) => IsName(name) ? grains.GetGrain<IFleetGrain>(name) : throw Outcomes.NoFleet(name);

    /// <param name="streams">If given, only subjects that read no other streams are cheap to read.</param>
    /// <exception cref="NotFoundException">There is no such fleet, or there was none yet.</exception>
    public async Task<FleetAt> Open(string name, ReadPoint point = default, string[]? streams = null)
    {
        var head = await Grain(name).Head(streams) ?? throw Outcomes.NoFleet(name);
        var wallClock = clock.GetUtcNow() is var now && point.KnownAt < now ? point.KnownAt.Value : now;
        var sequence = point.KnownAt is { } knownAt ? await log.SequenceAt(head.Fleet, head.Sequence, knownAt) : head.Sequence;
        if (sequence == 0)
        {
            throw new NotFoundException($"the fleet '{name}' did not exist yet at {point.KnownAt:O}; use a later knownAt");
        }

        var terms = await termsCache.Get(head.Fleet, Math.Min(sequence, head.Terms));
        var latestTime = sequence == head.Sequence ? head.LatestTime : await FleetJournal.LatestTime(log, head.Fleet, sequence);
        return new FleetAt(grains, name, head, streams, sequence, terms, point, point.AsOf ?? FleetJournal.Now(terms, latestTime, wallClock))
        {
            NothingAfter = sequence == head.Sequence ? null : latestTime ?? DateTimeOffset.MinValue,
        };
    }
}

/// <summary>One fleet at one sequence and time.</summary>
/// <param name="Streams">The streams that <paramref name="Head"/> speaks for; null for all.</param>
internal sealed record FleetAt(IGrainFactory Grains, string Name, FleetHead Head, string[]? Streams, long Sequence, FleetTerms Terms, ReadPoint Point, DateTimeOffset Now)
{
    private const int CallsAtOnce = 256;

    /// <summary>For a read of what was known earlier, the latest time that was. Folds stop there, and are spared all that came since.</summary>
    public DateTimeOffset? NothingAfter { get; init; }

    public int Id => Head.Fleet;

    public Revision Revision => Terms.At(Point.AsOf);

    /// <summary>The calendar that states count their periods in.</summary>
    public PlanCalendar Calendar => Terms.Current.Calendar;

    /// <summary>The earlier of the two limits of time, where either is set.</summary>
    private DateTimeOffset? FoldUntil => Point.AsOf is null || NothingAfter < Point.AsOf ? NothingAfter : Point.AsOf;

    /// <summary>The same log, read as of another time.</summary>
    public FleetAt AsOf(DateTimeOffset time) => this with { Point = Point with { AsOf = time }, Now = time };

    public Task<MachineState> Machine(string id) => Grains.GetGrain<IMachineGrain>(SubjectKey.Of(Name, id)).Read(CutFor([id, Store.Id]));

    public Task<WarehouseState> Warehouse(string id) => Grains.GetGrain<IWarehouseGrain>(SubjectKey.Of(Name, id)).Read(CutFor([id, Store.Id]));

    public Task<ToolState> Tool(string id) => Grains.GetGrain<IToolGrain>(SubjectKey.Of(Name, id)).Read(CutFor([id, .. Terms.UsersOf(id)]));

    public Task<OrderedDictionary<string, MachineState>> Machines() => All(Terms.MachineIds, Machine);

    /// <summary>All that can be of a type: those listed as such, and those that only their lease describes.</summary>
    public Task<OrderedDictionary<string, MachineState>> MachinesOfType(string type) =>
        All(Terms.MachineIds.Where(id => (Revision.Machines.GetValueOrDefault(id)?.Type ?? type) == type), Machine);

    public Task<OrderedDictionary<string, WarehouseState>> Warehouses() => All(Terms.WarehouseIds, Warehouse);

    public Task<OrderedDictionary<string, ToolState>> Tools() => All(Terms.ToolIds, Tool);

    public async Task<double> StoreStock(IEnumerable<MachineState> machines, IEnumerable<WarehouseState> warehouses) =>
        (await Grains.GetGrain<IStoreGrain>(SubjectKey.Of(Name, Store.Id)).Read(CutFor([Store.Id]))).Counted
        + machines.Sum(machine => machine.UnitsSinceCount) - warehouses.Sum(warehouse => warehouse.DrawnSinceCount);

    /// <summary>A machine's entry in the scenario, or one made from its lease. Null if it is not part of the fleet at this point.</summary>
    public (Machine Machine, MachineType Type)? Describe(string id, MachineState state)
    {
        var machine = Revision.Machines.GetValueOrDefault(id)
            ?? (Terms.Includes(Revision, id) && state.LeasedType is { } leased ? new Machine { Id = id, Type = leased, Status = MachineStatus.Leased } : null);
        return machine is null ? null : (machine, Terms.TypeOf(Revision, machine.Type).For(machine));
    }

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

    private Cut CutFor(string[] streams) => new(
        Id, Sequence, Terms.Sequence,
        streams.Max(stream => Head.Streams.GetValueOrDefault(stream, Streams?.Contains(stream) is false ? Head.Sequence : Head.Quiet)),
        Now, FoldUntil, IsHead: Sequence == Head.Sequence);
}
