using System.Collections.Concurrent;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Storage.Journal;

/// <summary>
/// Each fleet's latest terms, once for the silo, so that a thousand grains do not each parse the scenario.
/// </summary>
internal sealed class TermsCache(EventLog log)
{
    private readonly ConcurrentDictionary<int, FleetTerms> _latest = new();
    private readonly ConcurrentDictionary<int, Loading> _loading = new();

    public void Remember(int fleet, FleetTerms terms) =>
        _latest.AddOrUpdate(fleet, terms, (_, known) => known.Sequence > terms.Sequence ? known : terms);

    /// <summary>
    /// The terms after every event up to a sequence. Those who ask for the same ones at once share a load.
    /// </summary>
    public async ValueTask<FleetTerms> Get(int fleet, long through)
    {
        var known = _latest.GetValueOrDefault(fleet, FleetTerms.None);
        if (known.Sequence == through)
        {
            return known;
        }

        var basis = known.Sequence < through ? known : FleetTerms.None;
        var fresh = new Loading(through, new(() => Task.Run(() => Load(fleet, basis, through))));
        var loading = _loading.AddOrUpdate(fleet, fresh, (_, running) => running.Serves(through) ? running : fresh);
        return await loading.Terms.Value;
    }

    /// <inheritdoc cref="EventLog.Forget"/>
    public void Forget(int fleet)
    {
        _latest.TryRemove(fleet, out _);
        _loading.TryRemove(fleet, out _);
    }

    private async Task<FleetTerms> Load(int fleet, FleetTerms basis, long through)
    {
        var terms = basis.With(await log.Definitions(fleet, basis.Sequence, through));
        if (!terms.Exist)
        {
            throw RemovedFleets.JustRemoved();
        }

        Remember(fleet, terms);
        return terms;
    }

    private sealed record Loading(long Through, Lazy<Task<FleetTerms>> Terms)
    {
        public bool Serves(long through) => Through == through && !Terms.Value.IsFaulted;
    }
}
