using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Journal;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Grains.Reading;

/// <summary>Opens a fleet at one point of its log. Whatever is then read from it is of that one point.</summary>
/// <remarks>
/// Each way of opening throws <see cref="NotFoundException"/> if there is no such fleet, or was none yet.
/// </remarks>
internal sealed class FleetReader(IGrainFactory grains, EventLog log, TermsCache termsCache, TimeProvider clock)
{
    public IFleetGrain Grain(string name) =>
        FleetNames.IsValid(name) ? grains.GetGrain<IFleetGrain>(name) : throw FleetNames.Missing(name);

    /// <summary>For reading any subject.</summary>
    public Task<FleetAt> Open(string name, ReadPoint point = default) => Open(name, point, streams: null);

    /// <summary>For reading one machine or warehouse. Others can be read too, but not cheaply.</summary>
    public Task<FleetAt> OpenSubject(string name, string id, ReadPoint point) => Open(name, point, [id, Store.Id]);

    /// <summary>For the terms and the log's position, and no subject's state.</summary>
    public Task<FleetAt> OpenLog(string name, ReadPoint point = default) => Open(name, point, streams: []);

    private async Task<FleetAt> Open(string name, ReadPoint point, string[]? streams)
    {
        var head = await Grain(name).Head(streams) ?? throw FleetNames.Missing(name);
        var sequence = point.KnownAt is { } knownAt
            ? await log.SequenceAt(head.Fleet, head.Sequence, knownAt)
            : head.Sequence;
        if (sequence == 0)
        {
            throw new NotFoundException(
                $"the fleet '{name}' did not exist yet at {point.KnownAt:O}; use a later knownAt"
            );
        }

        var isHead = sequence == head.Sequence;
        var terms = await termsCache.Get(head.Fleet, Math.Min(sequence, head.Terms));
        var times = isHead
            ? new(head.LatestTime, head.BelievedTime)
            : await FleetTimes.Read(log, head.Fleet, sequence, terms);
        var now = point.AsOf ?? terms.Now(times.Believed, WallClockAt(point));
        var hasStrays = terms.Current.Planning.Clock == FleetClock.Events && times.Latest != times.Believed;
        return new FleetAt(
            grains,
            name,
            head,
            streams,
            sequence,
            new FleetMoment(point.AsOf is { } asOf ? terms.WithPeriodsOf(asOf) : terms, now, point.AsOf),
            point.KnownAt
        )
        {
            NothingAfter = (hasStrays, isHead) switch
            {
                (true, _) => times.Believed ?? WrongClocks.Earliest(terms),
                (_, true) => null,
                _ => times.Latest ?? WrongClocks.Earliest(terms),
            },
        };
    }

    /// <summary>A read of what was known earlier is made as if it were that time.</summary>
    private DateTimeOffset WallClockAt(ReadPoint point)
    {
        var now = clock.GetUtcNow();
        return point.KnownAt < now ? point.KnownAt.Value : now;
    }
}
