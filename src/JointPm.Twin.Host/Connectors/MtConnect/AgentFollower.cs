using System.Text;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>Follows one agent, and stores what it tells.</summary>
internal sealed class AgentFollower(
    AgentSettings settings,
    FleetReader reader,
    EventLog log,
    EventDelivery delivery,
    LossReports losses,
    DeadLetters deadLetters,
    RecordStore records,
    TimeProvider clock
) : IConnector
{
    // With nothing to deliver, the cursor is stored this often. What came since is simply read again.
    private static readonly TimeSpan BetweenWrites = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, DateTimeOffset> _heardAt = [];
    private bool _wasCaughtUp;

    public Connection Connection { get; } =
        new(new(settings.ConnectionName, "MTConnect", Connection.Shown(settings.Address)), records, clock);

    public async Task Session(CancellationToken ended)
    {
        try
        {
            await Follow(ended);
        }
        catch (Exception error) when (error is not AgentException)
        {
            // It is the twin that stops listening, so the agent may go on without it.
            _wasCaughtUp = false;
            throw;
        }
    }

    /// <summary>
    /// Under the machine that its device has now. An observation that could not be read stays as it is.
    /// </summary>
    public async Task<string?> Retake(DeadLetter letter)
    {
        if (CloudEvents.ReadAll(letter.PayloadBase64) is not [{ Event: { } e }])
        {
            return letter.Reason;
        }

        var machine = settings.MachineOf(letter.Topic, uuid: e.Source[(e.Source.IndexOf(':') + 1)..]) ?? e.Subject;
        return (await delivery.Deliver(settings.Fleet, [e with { Subject = machine }])).Values.FirstOrDefault();
    }

    private static PeerView ViewOf(FollowedDevice device, WatchState state, DateTimeOffset? heardAt)
    {
        var isAlive = state.Paths.Count > 0 || state.HasCount || state.Parts is not null;
        var name = device.Name == device.Machine ? device.Name : $"{device.Name} ({device.Machine})";
        return new(
            name,
            isAlive,
            heardAt,
            isAlive ? null : "Its execution and part count are unavailable, so it is silent."
        );
    }

    private async Task Follow(CancellationToken ended)
    {
        var fleet = await reader.OpenLog(settings.Fleet);
        var stored = await records.Get(fleet.Id, AgentSettings.Protocol, Connection.Name);
        var cursor = stored is null ? new() : JsonFormat.Read<AgentCursor>(stored);
        using var agent = new AgentClient(settings.Address);
        var session = new AgentSession(agent, settings, cursor, CoveredOf, clock);
        await session.Probe(ended);
        await Deliver(cursor, session.Devices);
        Connection.Up();
        Connection.Warn(Absent(session.Devices));

        long storedAt = 0;
        try
        {
            while (true)
            {
                var (read, isCaughtUp) = await session.Step(_wasCaughtUp, ended);
                _wasCaughtUp = isCaughtUp;
                if (!cursor.Outbox.IsEmpty() || clock.GetElapsedTime(storedAt) >= BetweenWrites)
                {
                    await Store();
                    await Deliver(cursor, session.Devices);
                }

                Show(read, session.Devices, cursor);
                await Task.Delay(isCaughtUp ? TimeSpan.FromSeconds(settings.PollSeconds) : TimeSpan.Zero, clock, ended);
            }
        }
        catch (AgentException)
        {
            // The agent may never be able to tell again what has been read since the last write.
            await Store();
            throw;
        }

        async Task Store()
        {
            var json = JsonFormat.Write(cursor);
            if (!await records.Swap(fleet.Id, AgentSettings.Protocol, Connection.Name, stored, json))
            {
                throw new IOException("another silo has read this agent meanwhile, or its fleet has been removed");
            }

            stored = json;
            storedAt = clock.GetTimestamp();
        }

        async Task<DateTimeOffset?> CoveredOf(FollowedDevice device) =>
            (await log.Newest(fleet.Id, long.MaxValue, device.Source, limit: 1)).SingleOrDefault()?.Event.Time;
    }

    private async Task Deliver(AgentCursor cursor, List<FollowedDevice> devices)
    {
        var outbox = cursor.Outbox;
        foreach (var (i, reason) in await delivery.Deliver(settings.Fleet, outbox.Events))
        {
            var e = outbox.Events[i];
            var device = devices.Find(device => device.Source == e.Source)?.Name ?? e.Subject;
            await deadLetters.Add(Connection.Name, device, Encoding.UTF8.GetBytes(CloudEvents.Write(e)), reason);
        }

        foreach (var (device, observation, reason) in outbox.Unreadable)
        {
            await deadLetters.Add(
                Connection.Name,
                device,
                Encoding.UTF8.GetBytes(JsonFormat.Write(observation)),
                reason
            );
        }

        foreach (var (machine, loss) in outbox.Losses)
        {
            await losses.Add(settings.Fleet, machine, loss);
        }

        cursor.Outbox = new();
    }

    /// <summary>Null if the agent has every device that the settings name.</summary>
    private string? Absent(List<FollowedDevice> devices)
    {
        var absent = settings
            .Machines.Keys.Except(devices.SelectMany(device => new[] { device.Name, device.Uuid }))
            .ToList();
        return absent.Count > 0 ? $"the agent has no device {Spelling.Some(absent)}; correct its machines" : null;
    }

    private void Show(List<Observation> read, List<FollowedDevice> devices, AgentCursor cursor)
    {
        if (read is [.., var last])
        {
            Connection.Heard($"{last.Sequence}: {last.Item} {last.Value}");
            read.ForEach(observation => _heardAt[observation.Device] = clock.GetUtcNow());
        }

        foreach (var device in devices)
        {
            Connection.Show(
                ViewOf(
                    device,
                    cursor.Watches[device.Uuid],
                    _heardAt.TryGetValue(device.Uuid, out var time) ? time : null
                )
            );
        }
    }
}
