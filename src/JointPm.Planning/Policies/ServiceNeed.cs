using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Baselines;

namespace JointPm.Planning.Policies;

/// <summary>One machine on its way through a production plan, and how much it needs a service as it goes.</summary>
/// <param name="interval">Its own best hours between services.</param>
/// <param name="visitShare">The part of a visit's cost that one service is taken to bear.</param>
internal sealed class ServiceNeed(MachineModel machine, Step[] production, double interval, double visitShare)
{
    private readonly MachineType _type = machine.Type;
    private double _age = machine.Machine.AgeHours;
    private int _serviceDue = machine.StartsOnSite ? machine.ServiceDue : int.MaxValue;

    /// <summary>The share of its interval that is behind it.</summary>
    public double Urgency => _age / interval;

    /// <summary>Whether it runs at all, and would ever be serviced.</summary>
    public bool HasRhythm => double.IsFinite(interval) && Array.Exists(production, step => step.Shifts > 0);

    /// <summary>
    /// Whether it is on site with hours behind it, or a date ahead. One that has only just come is as good as serviced.
    /// </summary>
    public bool IsWornIn(int k) =>
        (_age > 0 || _serviceDue < int.MaxValue) && production[k].OnSite && machine.WasOnSiteBefore(production, k);

    /// <summary>Whether the next periods' hours would pass the lessor's limit, or its date.</summary>
    public bool IsForced(int k, int periods = 1) =>
        Hours(k, periods) is > 0 and var hours && (!_type.Pm.Allows(_age + hours) || k + periods > _serviceDue);

    /// <summary>Whether its interval ends nearer to this period's start than to the next one's.</summary>
    public bool IsDue(int k) => _age + (Hours(k, periods: 1) / 2) >= interval;

    /// <summary>Whether it was worn enough for a common date that lies so many periods back.</summary>
    public bool IsRipe(int periodsAgo = 0) => _age >= (TooRecent * interval) + (periodsAgo * _type.RegularHours);

    /// <summary>
    /// Nobody services a machine just before it goes back, nor is the joint plan asked to at the horizon.
    /// </summary>
    public bool Pays(int k)
    {
        var hoursLeft = Hours(k, production.Length);
        var wear = _type.WearAt(_type.UsualHours);
        var avoided =
            wear.CumulativeHazard(_age + hoursLeft) - wear.CumulativeHazard(_age) - wear.CumulativeHazard(hoursLeft);
        return hoursLeft >= interval || _type.CostOfRepairs(avoided) > _type.Pm.Cost + visitShare;
    }

    /// <summary>Moves on to the next period.</summary>
    public void Pass(int k, bool serviced)
    {
        var decided = new MachinePeriod(production[k].OnSite, Hours(k, periods: 1), serviced);
        _serviceDue = serviced || !decided.OnSite ? int.MaxValue : _serviceDue;
        _age = new Transition(machine.Typed, machine.WasOnSiteBefore(production, k), _age, decided).EndAge;
    }

    /// <summary>Its own interval and first date, from the opening age.</summary>
    public Rhythm OwnRhythm()
    {
        var stay = Array.FindAll(production, step => step.OnSite);
        var hoursPerPeriod = stay.Average(step => step.Shifts) * _type.ShiftHours;
        var hoursToFirst = Math.Max(0, interval - (machine.StartsOnSite ? machine.Machine.AgeHours : 0));
        var failuresPerCycle = _type.WearAt(hoursPerPeriod).CumulativeHazard(interval);
        return new Rhythm(
            Interval: interval / hoursPerPeriod,
            FirstDate: Array.FindIndex(production, step => step.OnSite) + (hoursToFirst / hoursPerPeriod),
            Failures: failuresPerCycle * hoursPerPeriod * stay.Length / interval
        );
    }

    /// <summary>The hours that it runs over some periods, or until it leaves.</summary>
    private double Hours(int from, int periods) =>
        production.Skip(from).Take(periods).TakeWhile(step => step.OnSite).Sum(step => step.Shifts) * _type.ShiftHours;

    /// <summary>In periods, with the failures of its whole stay at that rhythm.</summary>
    internal readonly record struct Rhythm(double Interval, double FirstDate, double Failures);
}
