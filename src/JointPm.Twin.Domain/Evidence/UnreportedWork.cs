using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>What a machine is taken to have done in one part of a silence.</summary>
/// <param name="IsGuess">
/// Whether neither a plan nor a recent report speaks for it. It then counts only as far as the store needs its units.
/// </param>
internal readonly record struct AssumedWork(
    MachineSilence Silence,
    int Period,
    double Hours,
    double Units,
    bool IsPlanned,
    bool IsGuess
)
{
    public Stretch Time => Silence.Time;

    /// <summary>Whether it begins with a planned service, which nobody could have reported.</summary>
    public bool IsServiced { get; init; }

    /// <summary>Its working time, in whole periods'.</summary>
    public required double Periods { get; init; }

    /// <summary>Each product's share of its units. Null in a fleet that lists none.</summary>
    public IReadOnlyDictionary<string, double>? Mix { get; init; }

    /// <param name="product">Null for all of them.</param>
    public double UnitsOf(string? product) => product is null ? Units : Units * (Mix?.GetValueOrDefault(product) ?? 0);

    public AssumedWork Times(double share) => this with { Hours = share * Hours, Units = share * Units };

    public double ShareAfter(DateTimeOffset? time) => time is { } since ? Time.ShareAfter(since) : 1;
}

/// <summary>Fills a machine's silences: as planned, and where there was no plan, at the machine's own pace.</summary>
internal sealed class UnreportedWork(FleetMachine machine, RecentPast past)
{
    // With no plan, a machine that falls silent is taken to go on as before for this long, or for two of its gaps.
    private const double MomentumHours = 28 * 24;
    private const double MomentumGaps = 2;

    private const double HoursOfWeek = 7 * 24;

    private readonly MachineState _state = machine.State;
    private readonly MachineType _type = machine.Type;

    public IEnumerable<AssumedWork> In(MachineSilence silence) =>
        past.Parts(silence.Time).Select(part => In(silence, part));

    /// <summary>Null if no plan spoke for that part of the period.</summary>
    private static double? PaceIn(PartOfPeriod part, MachineWork planned) =>
        part.Time.To <= part.Planned!.DecidedAt ? planned.PaceBefore : planned.Pace;

    /// <summary>Null if there are no units.</summary>
    private static Dictionary<string, double>? SharesOf(IReadOnlyDictionary<string, double>? units) =>
        units?.Values.Sum() is > 0 and var sum ? units.ToDictionary(lot => lot.Key, lot => lot.Value / sum) : null;

    /// <summary>What it has lately made, or the one thing that it can. With neither, its units are left out.</summary>
    private Dictionary<string, double>? UsualMix() =>
        _type.Makes is [var only]
            ? new() { [only.Product] = 1 }
            : SharesOf(_state.Books.ByProduct(past.At, books => books.RecentAt(past.At.Now)));

    private AssumedWork In(MachineSilence whole, PartOfPeriod part)
    {
        var silence = whole with { Time = part.Time };
        if (
            part.Planned?.Machines.GetValueOrDefault(machine.Id) is not { } planned
            || PaceIn(part, planned) is not { } pace
        )
        {
            var hoursAtPace = WillReportOn(silence, part) ? 0 : part.OpenShare * part.WorkingHours * Load();
            return new(
                silence,
                part.Period,
                hoursAtPace,
                hoursAtPace * UnitsPerHour(),
                IsPlanned: false,
                IsGuess(silence)
            )
            {
                Periods = part.Periods,
                Mix = UsualMix(),
            };
        }

        var hours = Math.Clamp(planned.Hours - _state.Books.HoursIn(part.Period), 0, part.Periods * pace);
        var units = hours * UnitsPerHour(part, planned);
        var start = past.SpanAt(part.Time.From).Start;
        var serviceTime = planned.WasServiced ? start : part.Planned.DecidedAt ?? start;
        var beginsWithService = planned.Pm && part.Time.From == serviceTime;
        return new(silence, part.Period, hours, units, IsPlanned: true, IsGuess: false)
        {
            Periods = part.Periods,
            Mix = SharesOf(part.Time.To <= part.Planned.DecidedAt ? planned.MadeAssumed : null)
                ?? SharesOf(planned.Rest.Make)
                ?? UsualMix(),
            IsServiced = beginsWithService && _state.Services == 0 && silence is { IsOpen: true, IsLate: true },
        };
    }

    /// <summary>Totals that come each period will speak for the running one, so its pace need not.</summary>
    private bool WillReportOn(MachineSilence silence, PartOfPeriod part) =>
        part.Period == past.Running
        && !silence.IsLate
        && !_state.Ledger.HasMeter()
        && !(_state.Ledger.Totals?.First.Rhythm.UsualGap > Rhythm.Patience * past.At.Grid.HoursPerPeriod);

    private bool IsGuess(MachineSilence silence)
    {
        // One that fell silent and was then given back is likely to have had no work.
        if (!_state.IsOnSite())
        {
            return true;
        }

        if (!silence.IsOpen)
        {
            return silence.IsLate;
        }

        return !_state
            .Ledger.Rhythms()
            .Any(rhythm =>
                (silence.Time.From - rhythm.Last).TotalHours
                < Math.Max(MomentumHours, MomentumGaps * (rhythm.UsualGap ?? 0))
            );
    }

    /// <summary>
    /// The share of its working time that it runs. Until a week has been seen, regular hours fill the rest.
    /// </summary>
    private double Load()
    {
        var pace = _state.Books.Pace;
        var perPeriod = past.WorkingHoursPerPeriod;
        var unseen = Math.Max(0, (perPeriod * HoursOfWeek / past.At.Grid.HoursPerPeriod) - pace.WorkingHours);
        var load = (pace.Hours + (unseen * _type.RegularHours / perPeriod)) / (pace.WorkingHours + unseen);
        return Math.Min(load, _type.FullLoadHours / perPeriod);
    }

    private double UnitsPerHour(PartOfPeriod part, MachineWork planned) =>
        planned switch
        {
            { HoursAssumed: > 0 } when part.Time.To <= part.Planned!.DecidedAt => planned.UnitsAssumed
                / planned.HoursAssumed,
            { Rest.Hours: > 0 } => planned.Rest.Output / planned.Rest.Hours,
            _ => UnitsPerHour(),
        };

    private double UnitsPerHour() =>
        _state.Books.Pace is { Hours: > 0 } pace ? pace.Units / pace.Hours : _type.UsualRate;
}
