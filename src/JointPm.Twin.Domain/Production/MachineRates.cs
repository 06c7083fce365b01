using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>A machine's units an hour through time, as revisions have changed its type or its type's rate.</summary>
internal sealed record MachineRates(IReadOnlyList<MachineRates.Change> Changes)
{
    /// <summary>Revisions that change neither are left out, so that they do not invalidate checkpoints.</summary>
    public static MachineRates Of(string machine, FleetTerms terms)
    {
        var changes = new List<Change>();
        foreach (var revision in terms.Revisions)
        {
            var listed = revision.Machines.GetValueOrDefault(machine)?.Type;
            var rates = new SortedDictionary<string, double>(StringComparer.Ordinal);
            foreach (var type in listed is null ? terms.MachineTypeIds : [listed])
            {
                rates[type] = terms.TypeOf(revision, type).UsualRate;
            }

            if (changes.Count == 0 || changes[^1].Listed != listed || !changes[^1].Rates.SequenceEqual(rates))
            {
                changes.Add(new Change(revision.Time, listed, rates));
            }
        }

        return new MachineRates(changes);
    }

    /// <param name="leasedType">
    /// The type named by the machine's lease, which counts while no scenario lists the machine.
    /// </param>
    public double At(DateTimeOffset time, string? leasedType) => ChangeAt(time).Rates[TypeAt(time, leasedType)];

    /// <inheritdoc cref="At" path="/param"/>
    public string TypeAt(DateTimeOffset time, string? leasedType) =>
        ChangeAt(time).Listed
        ?? leasedType
        ?? Changes.LastOrDefault(other => other.Listed is not null)?.Listed
        ?? ChangeAt(time).Rates.Keys.First();

    private Change ChangeAt(DateTimeOffset time) =>
        Changes[^1].After < time ? Changes[^1] : Changes.LastOrDefault(change => change.After < time) ?? Changes[0];

    internal sealed record Change(DateTimeOffset After, string? Listed, SortedDictionary<string, double> Rates);
}
