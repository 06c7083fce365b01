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

    /// <summary>Empty if none is stated.</summary>
    public string WorkingTime => field ??= _week.Pattern;

    public double WorkingHours(DateTimeOffset from, DateTimeOffset to) => _week.HoursBetween(from, to);
}
