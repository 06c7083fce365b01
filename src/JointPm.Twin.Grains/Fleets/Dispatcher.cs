using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace JointPm.Twin.Grains;

/// <summary>
/// Hands committed events to their grains, one call a subject however many commits have passed meanwhile. It is only a short cut:
/// a grain that misses a call catches up from the log when it is next read.
/// </summary>
internal sealed partial class Dispatcher(IGrainFactory grains, string fleet, ILogger logger)
{
    private const int MostHeldEvents = 200_000;
    private const int CallsAtOnce = 64;

    private Dictionary<string, (long Previous, List<LoggedEvent> Events)> _held = [];
    private int _heldEvents;
    private Commit? _latest;
    private ActivityContext _trace;
    private bool _sending;

    public void Send(Commit? commit)
    {
        if (commit is null)
        {
            return;
        }

        if (commit.MayNeedPlan)
        {
            grains.GetGrain<IPlannerGrain>(fleet).Nudge().Ignore();
        }

        if ((_heldEvents += commit.Events.Count) > MostHeldEvents)
        {
            (_held, _heldEvents) = ([], commit.Events.Count);
        }

        (_latest, _trace) = (commit, Activity.Current?.Context ?? default);
        foreach (var events in commit.Events.Where(logged => !EventTypes.IsTerms(logged.Event.Type)).GroupBy(logged => logged.Event.Subject))
        {
            // Events that are held run on from each other, unless a count of the store has come between.
            var previous = commit.Previous[events.Key];
            if (!_held.TryGetValue(events.Key, out var held) || previous > held.Events[^1].Sequence)
            {
                _held[events.Key] = held = (previous, []);
            }

            held.Events.AddRange(events);
        }

        if (!_sending)
        {
            SendHeld().Ignore();
        }
    }

    private async Task SendHeld()
    {
        for (_sending = true; _held.Count > 0;)
        {
            var (held, commit) = (_held, _latest!);
            (_held, _heldEvents) = ([], 0);
            using var span = ServiceTelemetry.Traces.StartActivity("apply events", ActivityKind.Internal, _trace);
            try
            {
                foreach (var subjects in held.Chunk(CallsAtOnce))
                {
                    await Task.WhenAll(subjects.SelectMany(subject => Calls(commit, subject.Key, subject.Value.Previous, [.. subject.Value.Events])));
                }
            }
            catch (Exception error)
            {
                LogMissed(logger, fleet, error.Message, Outages.Explains(error) ? null : error);
            }
        }

        _sending = false;
    }

    private IEnumerable<Task> Calls(Commit commit, string subject, long previous, LoggedEvent[] events)
    {
        var delivery = new Delivery(commit.Fleet, commit.Terms.Sequence, previous, events);
        if (commit.Terms.HasMachine(subject))
        {
            yield return grains.GetGrain<IMachineGrain>(SubjectKey.Of(fleet, subject)).Apply(delivery);
        }

        if (commit.Terms.HasWarehouse(subject))
        {
            yield return grains.GetGrain<IWarehouseGrain>(SubjectKey.Of(fleet, subject)).Apply(delivery);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Some grains of {Fleet} missed their events, and will read them from the log: {Cause}")]
    private static partial void LogMissed(ILogger logger, string fleet, string cause, Exception? error);
}
