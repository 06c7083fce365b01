using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>What one machine has done in the running period, and what the rest of the period offers it.</summary>
internal sealed class MachineSoFar
{
    private readonly TypedMachine _typed;
    private readonly WorkingPeriod _period;
    private readonly Stretch _left;
    private readonly OpenHours _whole;
    private readonly List<AssumedWork> _assumed;
    private readonly double _hoursAsNewcomer;
    private readonly Dictionary<string, double>? _madeReported;
    private readonly int? _serviceByIfServiced;

    /// <param name="typed">As the scenario that starts with this period lists it.</param>
    /// <param name="upTime">The part of the period in which it can run, if it is on site.</param>
    /// <param name="isDue">Whether it is bound to come in this period.</param>
    public MachineSoFar(
        FleetEstimate estimate,
        TypedMachine typed,
        OpenHours whole,
        WorkingPeriod period,
        Stretch upTime,
        bool isDue
    )
    {
        var at = estimate.At;
        var state = estimate.Snapshot.Machines[typed.Id];
        _typed = typed;
        _period = period;
        _whole = whole;
        _serviceByIfServiced = typed.Type.Pm.ServiceDueAfter(at.Grid.DateOf(at.Period), at.Grid) - at.Period + 1;
        _left = typed.Machine.DownPeriods > 0 ? period.Time with { From = period.Time.To } : upTime.After(at.Now);
        _assumed = [.. estimate.Machines[typed.Id].Work.Where(work => work.Period == at.Period)];
        Planned = estimate.Running?.Machines.GetValueOrDefault(typed.Id);
        HoursReported = state.Books.HoursIn(at.Period);
        _madeReported = estimate.Snapshot.MadeIn(at.Period, typed.Id);
        IsServicedOnRecord = state.WasServicedSince(period.Time.From);

        // Until its lease is reported the folds have it off site, where no silence is filled.
        var sincePlanned = upTime.After(estimate.Running?.DecidedAt) with { To = at.Now };
        _hoursAsNewcomer =
            isDue && Planned is not null && HoursReported == 0
                ? Planned.HoursAssumed + (Planned.Pace * period.ShareOf(sincePlanned))
                : 0;
    }

    /// <summary>What was last decided for it in this period.</summary>
    public MachineWork? Planned { get; }

    public double HoursReported { get; }

    public double HoursAssumed => _assumed.Sum(work => work.Hours) + _hoursAsNewcomer;

    public bool IsServicedOnRecord { get; }

    /// <summary>
    /// A service comes before a period's hours. Where those are taken to have been run as planned, so is the service.
    /// </summary>
    public bool IsServiced =>
        IsServicedOnRecord
        || _assumed.Exists(work => work.IsServiced)
        || (Planned is { Pm: true } && HoursReported == 0 && HoursSinceService >= _typed.Type.ShiftHours);

    /// <summary>Whether a planned service is still to come. One that was passed over for work is not.</summary>
    public bool AwaitsService =>
        Planned is { Rest.Pm: true } && !IsServiced && HoursReported <= Planned.HoursReported && !_left.IsEmpty;

    /// <summary>Those assumed since its planned service, which a re-plan may have put after some of them.</summary>
    private double HoursSinceService
    {
        get
        {
            var atLastPlan = Planned!.Rest.Pm ? 0 : Planned.Rest.AgeHours - Planned.Rest.Hours;
            return Math.Max(0, atLastPlan + HoursAssumed - Planned.HoursAssumed);
        }
    }

    /// <summary>What it has made that the estimate of the store does not hold.</summary>
    /// <param name="product">Null for all of them.</param>
    public double UnitsAsNewcomer(string? product)
    {
        if (_typed.Type.Makes is null || _hoursAsNewcomer == 0)
        {
            return _hoursAsNewcomer * _typed.Type.UnitsPerHour;
        }

        var before = product is null ? Planned!.UnitsAssumed : Planned!.MadeAssumed?.GetValueOrDefault(product) ?? 0;
        var shareOfRest = Planned.Rest.Hours > 0 ? (_hoursAsNewcomer - Planned.HoursAssumed) / Planned.Rest.Hours : 0;
        return before + (shareOfRest * Planned.Rest.OutputOf(product));
    }

    /// <summary>Of one product in this period, as reported or assumed.</summary>
    public double Made(string product) => (_madeReported?.GetValueOrDefault(product) ?? 0) + UnitsAssumed(product);

    /// <summary>
    /// The planned lots that have not been made, as far as some hours hold them. Null with no products.
    /// </summary>
    public Dictionary<string, double>? LotsStillPlanned(double hours) =>
        _typed.Type.Makes is null ? null : _typed.Type.RunsWithin(Planned?.LotsLeft(Made) ?? [], hours);

    /// <summary>As it stands for the rest of the period.</summary>
    public Machine Listed() =>
        _typed.Machine with
        {
            AgeHours = IsServiced && !IsServicedOnRecord ? HoursSinceService : _typed.Machine.AgeHours,
            ServiceBy = IsServiced && !IsServicedOnRecord ? _serviceByIfServiced : _typed.Machine.ServiceBy,
            HoursLeft = HoursLeft(),
        };

    public OpenHours HoursLeft()
    {
        var type = _typed.Type;
        var onClock = _period.HoursOnClock(_left, _whole.Most);
        var most = Math.Min(onClock, Left(_whole.Most, _period.HoursWithin(_left, _whole.Most)));
        return new OpenHours(
            Regular: Left(_whole.Regular, _whole.Regular * _period.ShareOf(_left)),
            Most: type.ShiftsWithin(most) * type.ShiftHours,
            AlreadyRun: HoursReported + HoursAssumed
        );
    }

    /// <summary>The planned hours that have not been run and still fit.</summary>
    public double HoursStillPlanned()
    {
        var planned = Planned?.Hours ?? 0;
        var fitting =
            _period.ShareOf(_left) > 0
                ? HoursLeft().Most
                : Math.Min(HoursLeft().Most, _period.HoursBeyondWorkingTime(planned));
        return Math.Clamp(planned - HoursReported - HoursAssumed, 0, fitting);
    }

    /// <summary>The whole period's work, with what has now been decided for the rest.</summary>
    public MachineWork With(MachinePeriod rest)
    {
        var shareLeft = _period.ShareOf(_left);

        return new MachineWork(rest, Pace: shareLeft > 0 ? rest.Hours / shareLeft : 0)
        {
            HoursReported = HoursReported,
            HoursAssumed = HoursAssumed,
            UnitsAssumed = UnitsAssumed(product: null),
            MadeReported = _madeReported,
            MadeAssumed = _typed
                .Type.Makes?.Select(making => (making.Product, Units: UnitsAssumed(making.Product)))
                .Where(lot => lot.Units > 0)
                .ToDictionary(),
            WasServiced = IsServiced,
            PaceBefore = PaceSoFar(),
        };
    }

    private double UnitsAssumed(string? product) =>
        _assumed.Sum(work => work.UnitsOf(product)) + UnitsAsNewcomer(product);

    /// <summary>The pace that fills its silences so far with the same hours as now.</summary>
    private double? PaceSoFar()
    {
        var silentPeriods = _assumed.Sum(work => work.Periods);
        return Planned is not null && silentPeriods > 0
            ? _assumed.Sum(work => work.Hours) / silentPeriods
            : Planned?.Hours;
    }

    /// <summary>Reported hours count exactly. Time and assumed hours are rounded to the nearest shift.</summary>
    private double Left(double ofPeriod, double inTimeLeft)
    {
        var unreported = ofPeriod - HoursReported;
        var estimated = Math.Min(inTimeLeft, unreported - HoursAssumed) + (_typed.Type.ShiftHours / 2);
        return _left.IsEmpty ? 0 : Math.Max(0, Math.Min(unreported, estimated));
    }
}
