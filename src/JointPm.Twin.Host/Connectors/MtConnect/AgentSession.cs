using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>Moves a cursor on through an agent's stream, and picks the thread up again where that has broken.</summary>
/// <param name="covered">Gives the time of a device's last event in the log.</param>
internal sealed class AgentSession(
    AgentClient agent,
    AgentSettings settings,
    AgentCursor cursor,
    Func<FollowedDevice, Task<DateTimeOffset?>> covered,
    TimeProvider clock
)
{
    private const string Overrun = "The MTConnect agent's buffer ran over before the twin had read it.";
    private const string Restart = "The MTConnect agent started again, with an empty buffer.";

    private string? _model;

    /// <summary>Those that the agent has and the settings want.</summary>
    public List<FollowedDevice> Devices { get; private set; } = [];

    public async Task Probe(CancellationToken cancellation)
    {
        var probe = await agent.Probe(cancellation);
        _model = probe.Header.Model;
        Devices =
        [
            .. probe
                .Devices.DistinctBy(device => device.Uuid)
                .Select(device => FollowedDevice.Of(device, settings))
                .OfType<FollowedDevice>(),
        ];
        foreach (var device in Devices.Where(device => !cursor.Watches.ContainsKey(device.Uuid)))
        {
            cursor.Watches[device.Uuid] = new WatchState { Covered = await covered(device) };
        }
    }

    /// <summary>Reads one more answer, and returns its observations and whether the agent holds no more.</summary>
    /// <param name="wasCaughtUp">Whether the twin had read all that the agent had, when it last answered.</param>
    public async Task<(List<Observation> Read, bool IsCaughtUp)> Step(bool wasCaughtUp, CancellationToken cancellation)
    {
        var sample = cursor.Instance is null ? null : await agent.Sample(cursor.Next, cancellation);
        if (sample is not { Error: null, Header: var header } || !FollowsOn(header))
        {
            return (await Resume(sample, wasCaughtUp, cancellation), IsCaughtUp: false);
        }

        if (header.Model != _model)
        {
            await Probe(cancellation);
            _model = header.Model;
        }

        var news = sample.Observations.FindAll(observation => observation.Sequence >= cursor.Next);
        var isCaughtUp = header.Next > header.Last || header.Next <= cursor.Next;
        var ofDevice = news.ToLookup(observation => observation.Device);
        Devices.ForEach(device => ReaderOf(device).ReadSample([.. ofDevice[device.Uuid]], TimeOf(header), isCaughtUp));
        cursor.Next = Math.Max(cursor.Next, header.Next);
        return (news, isCaughtUp);
    }

    private bool FollowsOn(AgentHeader header) => !HasRestarted(header) && header.First <= cursor.Next;

    private bool HasRestarted(AgentHeader header) =>
        header.Instance != cursor.Instance || cursor.Next > header.Last + 1;

    private DateTimeOffset TimeOf(AgentHeader header) => header.CreatedAt ?? clock.GetUtcNow();

    private DeviceReader ReaderOf(FollowedDevice device) =>
        new(device, cursor.Watches[device.Uuid], settings, cursor.Outbox);

    private async Task<List<Observation>> Resume(
        AgentDocument? sample,
        bool wasCaughtUp,
        CancellationToken cancellation
    )
    {
        var current = await agent.Current(cancellation);
        if (sample is not null && FollowsOn(current.Header))
        {
            throw new AgentException($"the agent refused a sample that its buffer holds ({sample.Error})");
        }

        await Probe(cancellation);
        var hasRestarted = HasRestarted(current.Header);
        var (snapshot, next) = await agent.Earliest(current, cancellation);
        var ofDevice = snapshot.Observations.ToLookup(observation => observation.Device);
        foreach (var device in Devices)
        {
            var reader = ReaderOf(device);
            var state = cursor.Watches[device.Uuid];
            var from = state.Until;

            // An agent that goes down beside an idle machine has been switched off with it. And in an overrun, a
            // machine whose values all date from before it has lost nothing.
            var isLost = hasRestarted
                ? !wasCaughtUp || state.IsRunning() || state.IsDown
                : ofDevice[device.Uuid].Any(seen => reader.IsFollowed(seen) && seen.Sequence >= cursor.Next);
            reader.ReadSnapshot([.. ofDevice[device.Uuid]], TimeOf(snapshot.Header));
            if (isLost && from is not null)
            {
                var loss = new Loss(
                    from.Value,
                    state.Until!.Value,
                    hasRestarted ? Restart : Overrun,
                    clock.GetUtcNow()
                );
                cursor.Outbox.Losses.Add(new(device.Machine, loss));
            }
        }

        cursor.Instance = snapshot.Header.Instance;
        cursor.Next = next;
        return snapshot.Observations;
    }
}
