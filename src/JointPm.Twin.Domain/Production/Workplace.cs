using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>All that a machine's ledger takes from the fleet's terms. It is part of a fold's basis.</summary>
internal sealed class Workplace(string machine, FleetTerms terms)
{
    private readonly WorkingWeek _week = new(terms.Current.Calendar);

    public MachineRates Rates { get; } = MachineRates.Of(machine, terms);

    public PeriodCursor Periods { get; } = new(terms.Grid);

    public double PeriodHours { get; } = terms.Grid.HoursPerPeriod;

    /// <summary>
    /// For how many periods its hours must be remembered: the longest pool or allowance that it ever had.
    /// </summary>
    public int PeriodsPooled { get; } = terms.Revisions.Max(revision => PeriodsPooledUnder(revision, machine));

    /// <summary>Empty if none is stated.</summary>
    public string WorkingTime => field ??= _week.Pattern;

    /// <inheritdoc cref="FleetProducts.Fingerprint"/>
    public string? Products => terms.Products.Fingerprint;

    /// <summary>The times at which the terms state some product's stock in the store.</summary>
    public DateTimeOffset[] ProductOpenings { get; } = [.. terms.Products.Introductions.Select(terms.OpeningOf)];

    /// <summary>What the machine can make at a time. Null in a fleet that has never listed products.</summary>
    /// <inheritdoc cref="MachineRates.At" path="/param"/>
    public Repertoire? RepertoireAt(DateTimeOffset time, string? leasedType) =>
        terms.Products.Exist
            ? new Repertoire(terms.Products, terms.TypeOf(terms.Before(time), Rates.TypeAt(time, leasedType)))
            : null;

    /// <inheritdoc cref="FleetTerms.OpeningOfProduct"/>
    public DateTimeOffset OpeningOfProduct(string key) => terms.OpeningOfProduct(key);

    /// <summary>The share of some time's work that comes after an instant.</summary>
    public double ShareAfter(Stretch time, DateTimeOffset instant)
    {
        if (instant < time.From || instant >= time.To)
        {
            return instant < time.From ? 1 : 0;
        }

        var working = WorkingHours(time.From, time.To);
        return working > 0 ? WorkingHours(instant, time.To) / working : time.ShareAfter(instant);
    }

    public double WorkingHours(DateTimeOffset from, DateTimeOffset to) => _week.HoursBetween(from, to);

    /// <summary>A machine that only events tell of may be of any type.</summary>
    private static int PeriodsPooledUnder(Revision revision, string id)
    {
        if (!revision.Machines.TryGetValue(id, out var listed))
        {
            return revision.Scenario.MachineTypes.Max(type => type.Lease?.Pool?.Periods ?? 0);
        }

        var pool = listed.Lease?.Pool ?? revision.MachineTypes[listed.Type].Lease?.Pool;
        return Math.Max(pool?.Periods ?? 0, listed.Allowance?.PeriodsLeft ?? 0);
    }
}
