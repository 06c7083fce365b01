using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>Some time that lies in one period, or before all the recent ones.</summary>
/// <param name="Periods">Its working time, in whole periods'.</param>
/// <param name="Planned">Null if no plan covered its period. A part lies on one side of that plan's making.</param>
internal readonly record struct PartOfPeriod(
    int Period,
    Stretch Time,
    double WorkingHours,
    double Periods,
    double OpenShare,
    PeriodWork? Planned
);

/// <summary>
/// The periods up to now, with their working time and their plans. All of a fleet's subjects share it.
/// </summary>
internal sealed class RecentPast
{
    // Whole weeks, and enough of them for daylight saving to even out.
    private static readonly TimeSpan Year = TimeSpan.FromDays(364);

    private readonly WorkingWeek _week;
    private readonly List<PartOfPeriod> _periods;

    public RecentPast(FleetMoment at, PlanTrail trail)
    {
        At = at;
        Trail = trail.InProductsOf(at);
        Running = at.Period;
        _week = new WorkingWeek(at.Terms.Current.Calendar);

        var workingShare = _week.HoursBetween(at.Terms.Opening, at.Terms.Opening + Year) / Year.TotalHours;
        WorkingHoursPerPeriod = workingShare * at.Grid.HoursPerPeriod;
        _periods = [.. Enumerable.Range(Running - PlanTrail.MostPeriods + 1, PlanTrail.MostPeriods).Select(Whole)];
    }

    public FleetMoment At { get; }

    public PlanTrail Trail { get; }

    public int Running { get; }

    public double WorkingHoursPerPeriod { get; }

    public bool HasWorkingTime => _week.IsStated;

    /// <summary>The earliest period whose plan can matter to the estimates of some subjects.</summary>
    public int FirstSilentPeriod(IEnumerable<MachineState> machines, IEnumerable<WarehouseState> warehouses)
    {
        var ofMachines = machines
            .SelectMany(state => MachineSilences.Of(state, this))
            .Select(silence => silence.Time.From);
        var earliest = ofMachines
            .Concat(warehouses.SelectMany(state => state.Lines()).Select(ShipmentsSilentFrom))
            .Append(At.Now)
            .Min();
        return Math.Max(At.Grid.PeriodOf(earliest), _periods[0].Period);
    }

    public PeriodSpan SpanAt(DateTimeOffset time)
    {
        for (var i = _periods.Count - 1; i >= 0 && time < _periods[i].Time.To; i--)
        {
            if (time >= _periods[i].Time.From)
            {
                return new(_periods[i].Time.From, _periods[i].Time.To);
            }
        }

        return At.Grid.SpanOf(At.Grid.PeriodOf(time));
    }

    /// <summary>Some time up to now, cut at the boundaries and where a period was planned again.</summary>
    public IEnumerable<PartOfPeriod> Parts(Stretch time)
    {
        var early = time with { To = Stretch.Earlier(time.To, _periods[0].Time.From) };
        if (!early.IsEmpty)
        {
            var hours = _week.HoursBetween(early.From, early.To);
            yield return new(
                _periods[0].Period - 1,
                early,
                hours,
                hours / WorkingHoursPerPeriod,
                OpenShare: 1,
                Planned: null
            );
        }

        foreach (var period in _periods)
        {
            var within = time.Within(period.Time);
            if (within.IsEmpty)
            {
                continue;
            }

            var replanned = period.Planned?.DecidedAt ?? within.From;
            Stretch[] sides = [within with { To = Stretch.Earlier(within.To, replanned) }, within.After(replanned)];
            foreach (var part in sides.Where(side => !side.IsEmpty))
            {
                var hours = _week.HoursBetween(part.From, part.To);

                // A plan may put work on a day that is not a usual working day.
                var share = period.WorkingHours > 0 ? hours / period.WorkingHours : part.Hours / period.Time.Hours;
                yield return period with
                {
                    Time = part,
                    WorkingHours = hours,
                    Periods = share,
                };
            }
        }
    }

    private DateTimeOffset ShipmentsSilentFrom(WarehouseState state) =>
        state.Shipping.SilencesUntil(At.Now, At.Grid.HoursPerPeriod) switch
        {
            null => At.Terms.Opening,
            [var first, ..] => first.From,
            _ => state.LastHeard(),
        };

    private PartOfPeriod Whole(int period)
    {
        var time = Stretch.Of(At.Grid.SpanOf(period));
        var calendar = At.Stated.Calendar;
        var place = calendar.PeriodOf(At.Grid.DateOf(period));
        return new(
            period,
            time,
            _week.HoursBetween(time.From, time.To),
            Periods: 1,
            OpenShare: place >= 0 ? calendar.OpenShare[place] : 1,
            Trail.Periods.GetValueOrDefault(period)
        );
    }
}
