using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>Reads one device's observations as the standard means them, and tells its watch.</summary>
internal sealed class DeviceReader(FollowedDevice device, WatchState state, AgentSettings settings, Outbox outbox)
{
    // A time this far from the agent's own comes from a clock that has never been set.
    private static readonly TimeSpan FurthestFromAgent = TimeSpan.FromDays(3650);

    private readonly MachineWatch _watch = new(
        state,
        device,
        TimeSpan.FromMinutes(settings.ReportMinutes),
        outbox.Events
    );

    /// <summary>Reads what has happened since the last sample.</summary>
    /// <param name="observations">Of this device, in order. Any of them shows what time it is there.</param>
    /// <param name="isCaughtUp">Whether the agent holds nothing later.</param>
    public void ReadSample(List<Observation> observations, DateTimeOffset agentTime, bool isCaughtUp)
    {
        foreach (var observation in observations.Where(IsFollowed))
        {
            _watch.PassTo(TimeOf(observation, agentTime) ?? TimeOfUndated(observation, agentTime));
            Apply(observation);
        }

        SetClock(observations, agentTime);
        if (isCaughtUp && agentTime + state.Lead > state.Until)
        {
            _watch.PassTo(agentTime + state.Lead);
        }

        _watch.Settle();
    }

    /// <summary>
    /// Reads how things stand, after some time of which nothing is known. Each value holds since its own time.
    /// </summary>
    public void ReadSnapshot(List<Observation> observations, DateTimeOffset agentTime)
    {
        var known = state.Until;
        var restated = new HashSet<string>();
        _watch.FallSilent();
        foreach (var observation in observations.Where(IsFollowed).OrderBy(seen => TimeOf(seen, agentTime)))
        {
            var time = TimeOf(observation, agentTime) ?? TimeOfUndated(observation, agentTime);
            _watch.PassTo(time < known ? known.Value : time);

            // A snapshot lists all of a condition's faults. A part that it shows may have been counted already.
            if (!observation.IsUnavailable() && restated.Add(observation.Item))
            {
                state.Faults.RemoveAll(fault => fault.Item == observation.Item);
            }

            Apply(
                device.Signals[observation.Item] == Signal.Parts && !observation.IsUnavailable()
                    ? observation with
                    {
                        Value = "0",
                    }
                    : observation
            );
        }

        SetClock(observations, agentTime);
        _watch.Settle();
    }

    public bool IsFollowed(Observation observation) => device.Signals.ContainsKey(observation.Item);

    private static DateTimeOffset? TimeOf(Observation observation, DateTimeOffset agentTime) =>
        AgentDocument.TimeOf(observation.Timestamp) is { } time && (time - agentTime).Duration() < FurthestFromAgent
            ? time
            : null;

    /// <summary>Its value still counts, or a machine that has stopped would run on.</summary>
    private DateTimeOffset TimeOfUndated(Observation observation, DateTimeOffset agentTime)
    {
        SetAside(
            observation,
            $"timestamp: is '{Spelling.Clip(observation.Timestamp ?? "")}', "
                + "so the value counts from the last known time; set that clock"
        );
        return state.Until ?? agentTime;
    }

    private void SetClock(List<Observation> observations, DateTimeOffset agentTime)
    {
        if (observations.Count > 0 && TimeOf(observations[^1], agentTime) is { } latest)
        {
            state.Lead = latest - agentTime;
        }
    }

    private void Apply(Observation observation)
    {
        var value = observation.IsUnavailable() ? null : observation.Value;
        switch (device.Signals[observation.Item])
        {
            case Signal.Execution:
                _watch.SetExecution(observation.Item, value is null ? null : value == "ACTIVE");
                break;
            case Signal.PartCount:
                _watch.SetCount(CountIn(observation), observation.IsReset);
                break;
            case Signal.Parts:
                _watch.AddParts(CountIn(observation));
                break;
            case Signal.Product:
                _watch.SetProduct(
                    value is null or "" ? null : settings.Products.GetValueOrDefault(value)?.FirstOrDefault() ?? value
                );
                break;
            case Signal.Condition when value is not null:
                ApplyCondition(observation);
                break;
        }
    }

    /// <summary>
    /// Normal with no code clears all of a condition's faults. Anything else replaces the one with its code.
    /// </summary>
    private void ApplyCondition(Observation observation)
    {
        var key = observation.ConditionId ?? observation.NativeCode;
        var clearsAll = observation.Element == "Normal" && key is null;
        state.Faults.RemoveAll(fault =>
            fault.Item == observation.Item
            && (clearsAll || fault.Key == key || (observation.ConditionId is null && fault.NativeCode == key))
        );
        if (observation.Element == "Fault" && !settings.IgnoreFaults.Contains(observation.NativeCode))
        {
            var code = Spelling.Clip($"{observation.NativeCode} {observation.Value}".Trim());
            state.Faults.Add(
                new(observation.Item, key, observation.NativeCode, code.Length > 0 ? code : observation.Item)
            );
        }
    }

    /// <summary>Null if it is unavailable, or no count.</summary>
    private double? CountIn(Observation observation)
    {
        var count = Scalars.PlainNumber(observation.Value) is >= 0 and < double.PositiveInfinity and var number
            ? number
            : (double?)null;
        if (count is null && !observation.IsUnavailable())
        {
            SetAside(
                observation,
                $"{Spelling.Clip(observation.Item)}: is '{Spelling.Clip(observation.Value)}', "
                    + "which is no count; check the adapter"
            );
        }

        return count;
    }

    private void SetAside(Observation observation, string reason) =>
        outbox.Unreadable.Add(new(device.Name, observation, reason));
}
