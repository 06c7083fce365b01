using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Reading;

namespace JointPm.Twin.Host.Connectors.Mapping;

/// <summary>Takes mapped messages into the log.</summary>
internal sealed class MappedIntake(FleetReader reader, EventDelivery delivery)
{
    /// <summary>Takes many moments in few commits, and returns those that were refused, each with its reason.</summary>
    /// <param name="protocol">With a moment's place, the source of its events.</param>
    public async Task<List<(Moment Moment, string Reason)>> Take(string protocol, IEnumerable<Moment> moments)
    {
        var refused = new List<(Moment Moment, string Reason)>();
        var waiting = new List<(Moment Moment, FleetEvent Event)>();
        var changing = new HashSet<string>();
        foreach (var moment in moments)
        {
            try
            {
                await Gather(moment, $"{protocol}:{moment.Origin.Place}");
            }
            catch (Exception error) when (error is InvalidInputException or NotFoundException)
            {
                refused.Add((moment, error.Message));
            }
        }

        await Deliver();
        return refused;

        async Task Gather(Moment moment, string source)
        {
            if (moment.Amounts(source) is { } amounts)
            {
                waiting.Add((moment, amounts));
            }

            if (moment.States(source) is not [var first, ..] states)
            {
                return;
            }

            // Whether a word changes anything depends on the subject's words before it.
            if (changing.Contains(first.Subject))
            {
                await Deliver();
            }

            changing.Add(first.Subject);
            if (!await ChangesNothing(moment.Origin.Fleet, states))
            {
                waiting.AddRange(states.Select(e => (moment, e)));
            }
        }

        async Task Deliver()
        {
            foreach (var ofFleet in waiting.GroupBy(entry => entry.Moment.Origin.Fleet))
            {
                var entries = ofFleet.ToList();
                var reasons = await delivery.Deliver(ofFleet.Key, entries.ConvertAll(entry => entry.Event));
                refused.AddRange(reasons.Select(reason => (entries[reason.Key].Moment, reason.Value)));
            }

            waiting.Clear();
            changing.Clear();
        }
    }

    /// <summary>States repeat themselves, and an alarm that goes on is one failure.</summary>
    public async Task<bool> ChangesNothing(string fleet, FleetEvent[] events)
    {
        if (events is not [{ Type: EventTypes.MachineFailed or EventTypes.MachineRepaired } e])
        {
            return false;
        }

        var at = await reader.OpenSubject(fleet, e.Subject, new ReadPoint(AsOf: e.Time));
        if (!at.Terms.HasMachine(e.Subject))
        {
            return false;
        }

        var isDown = (await at.Machine(e.Subject)).Condition == MachineCondition.Down;
        return e.Type == EventTypes.MachineFailed ? isDown : !isDown;
    }
}
