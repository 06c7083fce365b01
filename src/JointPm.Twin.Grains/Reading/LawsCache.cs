using System.Collections.Concurrent;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Machines;

namespace JointPm.Twin.Grains.Reading;

/// <summary>A type's law needs all its machines, so the views of single machines share what was last learned.</summary>
internal sealed class LawsCache(FleetReader reader, TimeProvider clock)
{
    // In a larger fleet than this, one machine's view may use laws that are a moment old.
    private const int MostMachinesForFreshLaws = 100;
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<(int Fleet, string Type), Learned> _learned = new();

    public async Task<FleetLaws> OfType(FleetAt at, string type)
    {
        if (!at.Point.IsNow)
        {
            return await Learn(at, type);
        }

        if (!_learned.TryGetValue((at.Id, type), out var known) || !StillHolds(known, at))
        {
            // The caller opened the fleet for one machine, and the others would not be cheap to read there.
            known = new Learned(
                at.Sequence,
                at.Terms.Sequence,
                clock.GetTimestamp(),
                Learn(await reader.Open(at.Name), type)
            );
            _learned[(at.Id, type)] = known;
        }

        return await known.Laws;
    }

    private static async Task<FleetLaws> Learn(FleetAt at, string type) =>
        new(FleetMachine.AllOf(at.Moment, await at.MachinesOfType(type)));

    private bool StillHolds(Learned known, FleetAt at)
    {
        if (known.Terms != at.Terms.Sequence || known.Laws.IsFaulted || known.Laws.IsCanceled)
        {
            return false;
        }

        var isLarge = at.Moment.Revision.Machines.Count > MostMachinesForFreshLaws;
        return known.Sequence == at.Sequence || (isLarge && clock.GetElapsedTime(known.Timestamp) <= Moment);
    }

    private sealed record Learned(long Sequence, long Terms, long Timestamp, Task<FleetLaws> Laws);
}
