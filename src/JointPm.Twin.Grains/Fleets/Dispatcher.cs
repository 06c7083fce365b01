using System.Diagnostics;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Telemetry;
using JointPm.Twin.Storage.Journal;
using Microsoft.Extensions.Logging;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>
/// Hands committed events to their grains, one call a subject however many commits have passed meanwhile. It is only a
/// short cut: a grain that misses a call catches up from the log when it is next read.
/// </summary>
internal sealed partial class Dispatcher(IGrainFactory grains, string fleet, ILogger logger)
{
    private const int MostHeldEvents = 200_000;
    private const int CallsAtOnce = 64;

    private readonly PlannerCalls _planner = new(grains.GetGrain<IPlannerGrain>(fleet));
    private Dictionary<string, Held> _held = [];
    private int _heldEvents;
    private Commit? _latest;
    private ActivityContext _trace;
    private bool _sending;

    public void Send(Commit commit)
    {
        _planner.Tell(commit.MayNeedPlan);

        // Each batch of an import that takes events back would have its subjects folded again from their beginnings.
        if (commit.Events.Exists(logged => logged.Event.Source == ImportSources.Undo))
        {
            TakeHeld();
            return;
        }

        if (_heldEvents + commit.Events.Count > MostHeldEvents || commit.Fleet != _latest?.Fleet)
        {
            // The grains have fallen far behind and will read these from the log, or they are a removed fleet's.
            TakeHeld();
        }

        Hold(commit);
        if (!_sending)
        {
            SendHeld().Ignore();
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Some grains of {Fleet} missed their events, and will read them from the log: {Cause}"
    )]
    private static partial void LogMissed(ILogger logger, string fleet, string cause, Exception? error);

    private void Hold(Commit commit)
    {
        _latest = commit;
        _trace = Activity.Current?.Context ?? default;
        _heldEvents += commit.Events.Count;
        var ofFloor = commit.Events.Where(logged => !EventTypes.IsTerms(logged.Event.Type));
        foreach (var events in ofFloor.GroupBy(logged => logged.Event.Subject))
        {
            // Events that are held run on from each other, unless a count of the store has come between.
            var previous = commit.Previous[events.Key];
            if (!_held.TryGetValue(events.Key, out var held) || previous > held.Events[^1].Sequence)
            {
                held = new Held(events.Key, previous, []);
                _held[events.Key] = held;
            }

            held.Events.AddRange(events);
        }
    }

    private Dictionary<string, Held> TakeHeld()
    {
        var held = _held;
        _held = [];
        _heldEvents = 0;
        return held;
    }

    private async Task SendHeld()
    {
        _sending = true;
        while (_held.Count > 0)
        {
            var commit = _latest!;
            using var span = ServiceTelemetry.Traces.StartActivity("apply events", ActivityKind.Internal, _trace);
            try
            {
                foreach (var subjects in TakeHeld().Values.Chunk(CallsAtOnce))
                {
                    await Task.WhenAll(subjects.SelectMany(held => Calls(commit, held)));
                }
            }
            catch (Exception error)
            {
                LogMissed(logger, fleet, error.Message, Outages.Explains(error) ? null : error);
            }
        }

        _sending = false;
    }

    /// <summary>A machine and a warehouse may share an id, and then both get its events.</summary>
    private IEnumerable<Task> Calls(Commit commit, Held held)
    {
        var delivery = new Delivery(commit.Fleet, commit.Terms.Sequence, held.Previous, [.. held.Events]);
        var key = SubjectKey.Of(fleet, held.Subject);
        if (commit.Terms.HasMachine(held.Subject))
        {
            yield return grains.GetGrain<IMachineGrain>(key).Apply(delivery);
        }

        if (commit.Terms.HasWarehouse(held.Subject))
        {
            yield return grains.GetGrain<IWarehouseGrain>(key).Apply(delivery);
        }
    }

    private sealed record Held(string Subject, long Previous, List<LoggedEvent> Events);
}
