using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>
/// What is known of one machine up to some time, and what of that has not been reported. It is stored.
/// </summary>
internal sealed class WatchState
{
    /// <summary>By the device's clock. All before it has been accounted for.</summary>
    public DateTimeOffset? Until { get; set; }

    /// <summary>How far the device's clock is at least ahead of the agent's.</summary>
    public TimeSpan Lead { get; set; }

    /// <summary>The time that the log covered already when this watch began.</summary>
    public DateTimeOffset? Covered { get; init; }

    public DateTimeOffset? ReportedAt { get; set; }

    /// <summary>For each path whose execution is available, whether it is active.</summary>
    public Dictionary<string, bool> Paths { get; init; } = [];

    /// <summary>The start of the time that the next total covers. Null while execution is unavailable.</summary>
    public DateTimeOffset? From { get; set; }

    public bool IsAfterSilence { get; set; } = true;

    public TimeSpan Run { get; set; }

    /// <summary>Set for a device that tells of its parts one by one.</summary>
    public double? Parts { get; set; }

    /// <summary>The device's last part count.</summary>
    public double? Count { get; set; }

    public bool HasCount { get; set; }

    public bool IsCountNew { get; set; }

    /// <summary>What it had counted before the resets that it announced.</summary>
    public double CountedBefore { get; set; }

    public string? Product { get; set; }

    /// <summary>Those that are active.</summary>
    public List<Fault> Faults { get; init; } = [];

    /// <summary>As it was last reported.</summary>
    public bool IsDown { get; set; }

    public DateTimeOffset? RepairedAt { get; set; }

    public bool IsRunning() => Paths.ContainsValue(true);
}

/// <param name="Key">Tells it from its data item's other faults.</param>
/// <param name="Code">The machine's own code or text.</param>
internal sealed record Fault(string Item, string? Key, string? NativeCode, string Code);

/// <summary>Turns one machine's signals, as they change, into its events.</summary>
internal sealed class MachineWatch(
    WatchState state,
    FollowedDevice device,
    TimeSpan reportEvery,
    List<FleetEvent> events
)
{
    // Events of one instant are folded in a fixed order, so one that must come after another is dated this much later.
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    // Adapters and agents stamp by different clocks. A time further back than this is a clock that has been set.
    private static readonly TimeSpan MostDisorder = TimeSpan.FromHours(1);

    private DateTimeOffset Now => state.Until!.Value;

    /// <summary>Lets time pass with nothing changing.</summary>
    public void PassTo(DateTimeOffset time)
    {
        if (state.Until is null || time < state.Until - MostDisorder)
        {
            StartAt(time);
        }
        else if (time > Now)
        {
            Settle();
            SkipCovered(time);
            state.Run += state.IsRunning() ? time - Now : TimeSpan.Zero;
            state.Until = time;
        }
    }

    /// <summary>Reports what is due. All the changes of the present instant must have been told.</summary>
    public void Settle()
    {
        if (state.Until is null)
        {
            return;
        }

        if (state.Faults.Count > 0 != state.IsDown)
        {
            ReportWork();
            ReportState();
        }
        else if (!(Now - state.ReportedAt < reportEvery))
        {
            ReportWork();
        }
    }

    /// <param name="isActive">Null if it is unavailable.</param>
    public void SetExecution(string path, bool? isActive)
    {
        if (isActive is { } known)
        {
            state.Paths[path] = known;
            state.From ??= Now;
        }
        else if (state.Paths.Remove(path) && state.Paths.Count == 0)
        {
            EndStretch();
        }
    }

    /// <summary>The twin's meters judge a fall, so they get the readings on both sides of it.</summary>
    /// <param name="count">Null if it is unavailable.</param>
    public void SetCount(double? count, bool isReset)
    {
        var falls = count < state.Count;
        var breaks = count is null || !state.HasCount || (falls && !isReset);
        if (breaks && state.HasCount)
        {
            ReportWork();
            PassTo(Now + (falls ? Instant : TimeSpan.Zero));
        }

        state.CountedBefore += falls && isReset ? state.Count!.Value : 0;
        state.IsCountNew |= count is not null && (count != state.Count || !state.HasCount);
        state.HasCount = count is not null;
        state.Count = count ?? state.Count;
        if (breaks && state.HasCount)
        {
            ReportWork();
        }
    }

    /// <param name="parts">Null if they are unavailable.</param>
    public void AddParts(double? parts)
    {
        if (parts is null)
        {
            ReportWork();
        }

        state.Parts = (state.Parts ?? 0) + parts;
    }

    public void SetProduct(string? product)
    {
        if (product != state.Product)
        {
            ReportWork();
            state.Product = product;
        }
    }

    /// <summary>
    /// From here on nothing is known, until the signals are told again. A fault stands until it is cleared.
    /// </summary>
    public void FallSilent()
    {
        Settle();
        EndStretch();
        state.Paths.Clear();
        state.HasCount = false;
        state.Parts = null;
    }

    private void EndStretch()
    {
        ReportWork();
        state.From = null;
        state.IsAfterSilence = true;
    }

    private void StartAt(DateTimeOffset time)
    {
        Settle();
        ReportWork();
        state.Until = time;
        state.ReportedAt = time;
        state.From = state.From is null ? null : time;
    }

    /// <summary>Another watch has reported the time up to <see cref="WatchState.Covered"/>.</summary>
    private void SkipCovered(DateTimeOffset time)
    {
        if (Now <= state.Covered && state.Covered < time)
        {
            ReportWork();
            state.Until = state.Covered;
            state.From = state.From is null ? null : state.Covered;
            state.IsAfterSilence = false;
        }
    }

    private void ReportWork()
    {
        if (state.Until is null)
        {
            return;
        }

        var hasStretch = state.From < Now;
        var hasWork = state.Run > TimeSpan.Zero || state.Parts > 0 || state.IsCountNew;

        // That a machine which is down stands still is no news.
        if (hasWork || (!state.IsDown && state.ReportedAt < Now && (hasStretch || state.HasCount)))
        {
            Emit(
                EventTypes.MachineProduced,
                new
                {
                    Hours = hasStretch ? state.Run.TotalHours : (double?)null,
                    Units = hasStretch || state.Parts > 0 ? state.Parts : null,
                    UnitsCounter = state.HasCount ? state.CountedBefore + state.Count : null,
                    From = hasStretch ? state.From : null,
                    AfterSilence = hasStretch && state.IsAfterSilence ? true : (bool?)null,
                    state.Product,
                }
            );
        }

        state.IsAfterSilence &= !hasStretch;
        state.From = state.From is null ? null : Now;
        state.Run = TimeSpan.Zero;
        state.Parts = state.Parts is null ? null : 0;
        state.IsCountNew = false;
        state.ReportedAt = Now;
    }

    /// <summary>It has failed with its first fault, and is repaired once the last is cleared.</summary>
    private void ReportState()
    {
        state.IsDown = !state.IsDown;
        if (state.IsDown)
        {
            state.Until += state.RepairedAt == Now ? Instant : TimeSpan.Zero;
            Emit(EventTypes.MachineFailed, new { state.Faults[0].Code });
        }
        else
        {
            state.RepairedAt = Now;
            Emit(EventTypes.MachineRepaired, new { });
        }
    }

    private void Emit(string type, object fields)
    {
        if (!(Now <= state.Covered))
        {
            var data = JsonFormat.Write(fields);
            var id = Digest.Of($"{type}\n{Now.UtcTicks}\n{data}");
            events.Add(new FleetEvent(device.Source, id, type, device.Machine, Now, data));
        }
    }
}
