using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Grains.Reading;

namespace JointPm.Twin.Host.Connectors;

/// <summary>
/// Appends what a connector has gathered from many messages. They are unrelated, so one bad event refuses no other.
/// </summary>
internal sealed class EventDelivery(FleetReader reader)
{
    /// <summary>Returns once the others are on disk. It throws if trying again may help.</summary>
    /// <returns>Why each refused event was refused, by its index.</returns>
    public async Task<Dictionary<int, string>> Deliver(string fleet, IReadOnlyList<FleetEvent> events)
    {
        var refused = new Dictionary<int, string>();
        try
        {
            foreach (var batch in Enumerable.Range(0, events.Count).Chunk(EventLimits.MostProblems))
            {
                await DeliverAllowed(batch);
            }
        }
        catch (NotFoundException missing)
        {
            return Enumerable.Range(0, events.Count).ToDictionary(i => i, _ => missing.Message);
        }

        return refused;

        async Task DeliverAllowed(int[] batch)
        {
            while (
                batch.Length > 0
                && await reader.Grain(fleet).Append([.. batch.Select(i => events[i])]) is { Receipt: null } outcome
            )
            {
                foreach (var problem in outcome.Problems)
                {
                    refused.TryAdd(batch[problem.Index], $"{problem.Field}: {problem.Cause}");
                }

                batch = Array.FindAll(batch, i => !refused.ContainsKey(i));
            }
        }
    }
}
