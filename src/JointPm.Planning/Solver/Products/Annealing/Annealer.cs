using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Cooling;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>Machines' schedules with what each makes.</summary>
/// <param name="Make">By machine and period.</param>
internal sealed record Production(Schedule[] Schedules, IReadOnlyDictionary<string, double>?[][]? Make);

/// <summary>
/// Decides the lots and the hours by simulated annealing, with the leases and visits settled. While it is hot, an hour
/// is paid for by the hour and a machine can be overloaded, so that lots move freely. As it cools, shifts become whole
/// and overloads dear. Its effort is a number of trials, so its plan does not depend on the clock.
/// </summary>
internal sealed class Annealer
{
    private readonly Catalogue _catalogue;
    private readonly Prices _prices;
    private readonly CancellationToken _cancellation;
    private readonly double[][] _worthOfHour;
    private readonly LotBook _book;
    private readonly SlotTerms _terms;
    private readonly Trials _trials;
    private readonly WholeShifts _whole;
    private readonly OpenSlots _open;
    private readonly Dice _dice;
    private readonly double _heat;
    private Schedule[] _schedules;

    /// <param name="start">Its schedules fit the crew. Its lots need not fit them, and may be left out.</param>
    /// <param name="curves">By product and period.</param>
    public Annealer(
        Catalogue catalogue,
        EchelonCurve[][] curves,
        Production start,
        Prices prices,
        int seed,
        CancellationToken cancellation
    )
    {
        _catalogue = catalogue;
        _prices = prices;
        _cancellation = cancellation;
        _worthOfHour = [.. catalogue.Types.Select(type => WorthOfHours(prices.Products!.ByType[type.Id]))];
        _book = new LotBook(catalogue, curves);
        _terms = new SlotTerms(catalogue, _book, _worthOfHour);
        _dice = new Dice(seed);
        _heat = UsualChange();
        _open = new OpenSlots(catalogue, _book, _dice);
        _trials = new Trials(catalogue, _book, _open, _dice);
        _whole = new WholeShifts(catalogue.Instance, _book);
        _schedules = start.Schedules;
        Open();
        _terms.GuessRents();
        Measure(new Strictness(Steepness: 1, FirstOverload));
        Enter(start.Make ?? []);
        new FirstLots(catalogue, _book, _worthOfHour).Fill();
    }

    private static Strictness Frozen => new(LastSteepness, LastOverload);

    private IEnumerable<Slot> AllSlots => _book.Slots.SelectMany(slots => slots);

    /// <summary>Cools the whole plan.</summary>
    /// <param name="from">How far into the cooling it begins, from 0 to 1. Later keeps more of the start.</param>
    public void Cool(long trials, double from)
    {
        var first = (int)(from * Stages);
        for (var stage = first; stage < Stages && !_cancellation.IsCancellationRequested; stage++)
        {
            if (stage == Math.Max(first, (int)(ReservicedAt * Stages)))
            {
                _schedules = _whole.Reserviced(_whole.Of(_schedules), _prices);
                Open();
            }

            var progress = stage / (Stages - 1.0);
            Measure(StrictnessAt(progress));
            _trials.Run(_open.All, trials / (Stages - first), TemperatureAt(progress));
        }

        Freeze(_open.All, trials / Stages);
    }

    /// <summary>
    /// Heats a few periods again and cools them, over and over, and keeps each outcome that is cheaper. One cooling
    /// leaves faults here and there, and this mends them one at a time.
    /// </summary>
    public void Refine(long trials)
    {
        var spent = 0L;
        for (var spell = 0; spent < trials && !_cancellation.IsCancellationRequested; spell++)
        {
            if (spell % SpellsPerMeasuring == 0)
            {
                Measure(Frozen);
            }

            var before = _book.Cost();
            _book.Mark();
            spent += TrialsToBeginSpell + Reheat(Neighbourhood());
            if (_book.Cost() > before)
            {
                _book.Rewind();
            }
        }
    }

    /// <summary>
    /// Makes the shifts whole, and fits the lots to them. Null if a pinned lot does not fit its machine.
    /// </summary>
    public Production? Finish(long trials)
    {
        Measure(Frozen);
        _schedules = _whole.Of(_schedules);
        foreach (var (m, schedule) in _schedules.Index())
        {
            _terms.Close(m, schedule);
        }

        _open.Find();
        _terms.Press(AllSlots, Frozen);
        Freeze(_open.All, _cancellation.IsCancellationRequested ? 0 : trials / FreezingStages);
        _book.Recount();
        return Made();
    }

    private static Strictness StrictnessAt(double progress)
    {
        var steepening = Math.Max(0, (progress - SteepFrom) / (1 - SteepFrom));
        return new(Between(1, LastSteepness, steepening), Between(FirstOverload, LateOverload, progress));
    }

    private double TemperatureAt(double progress) => _heat * Between(FirstTemperature, LastTemperature, progress);

    /// <summary>Cools some slots from a heat that is drawn at random, and says how many trials that took.</summary>
    private long Reheat(Slot[] focus)
    {
        var perStage = TrialsPerLot * focus.Sum(slot => 1L + slot.Lots.Count);
        var from = CoolestSpell * _dice.Share();
        for (var stage = 0; stage < StagesOfSpell; stage++)
        {
            var progress = from + ((1 - from) * stage / (StagesOfSpell - 1.0));
            _terms.Press(focus, StrictnessAt(progress));
            _trials.Run(focus, perStage, TemperatureAt(progress));
        }

        Freeze(focus, perStage);
        return perStage * (StagesOfSpell + FreezingStages);
    }

    /// <summary>Squeezes the last overloads out, and takes only the trials that pay.</summary>
    private void Freeze(Slot[] focus, long trialsPerStage)
    {
        for (var stage = 1; stage <= FreezingStages; stage++)
        {
            var share = (double)stage / FreezingStages;
            _terms.Press(focus, Frozen with { Overload = Between(LateOverload, LastOverload, share) });
            _trials.Run(focus, trialsPerStage, (1 - share) * (1 - share) * TemperatureAt(progress: 1));
        }
    }

    /// <summary>Some periods in a row, of as many machines as can be cooled quickly.</summary>
    private Slot[] Neighbourhood()
    {
        var periods = LeastPeriodsOfSpell + _dice.Below(MorePeriodsOfSpell);
        var first = Math.Max(0, _dice.Below(_catalogue.Horizon + 1) - (periods / 2));
        var share = MostMachinesOfSpell / _book.Slots.Length;
        var machines = _book.Slots.Where(_ => _dice.Share() < share);
        return [.. machines.SelectMany(slots => slots.Skip(first).Take(periods)).Where(slot => slot.MostShifts > 0)];
    }

    /// <summary>On a geometric scale.</summary>
    private static double Between(double first, double last, double share) => first * Math.Pow(last / first, share);

    /// <summary>
    /// A price of the relaxation can be 0 where hours are to spare, and an overload must cost something there too.
    /// </summary>
    private double[] WorthOfHours(HourPrices prices)
    {
        var ofSetups = _catalogue.Ways.Average(way => way.SetupCost / _catalogue.Types[way.Type].UsualHours);
        var ofStock = _catalogue.Ways.Average(way => _catalogue.Curves[way.Product][0].Holding / way.HoursPerUnit);
        var least = Math.Max(_catalogue.Instance.UsualUnitCost, ofSetups + ofStock);
        return [.. _catalogue.Instance.Periods.Select(k => Math.Max(least, prices.Dearest(k)))];
    }

    /// <summary>
    /// About what a set-up costs, or a part of a shift if that is more. It is the scale of the temperature.
    /// </summary>
    private double UsualChange() =>
        _catalogue.Ways.Average(way =>
        {
            var ofHour = _prices.Products!.ByType[_catalogue.Types[way.Type].Id].Useful.Average();
            var type = _catalogue.Types[way.Type];
            var ofShift = type.MostShifts > 1 ? ShareOfShift * type.ShiftHours * ofHour : 0;
            return Math.Max(way.SetupCost + (way.SetupHours * ofHour), ofShift);
        });

    private void Open()
    {
        foreach (var (m, schedule) in _schedules.Index())
        {
            _terms.Open(m, schedule);
        }

        _open.Find();
    }

    private void Measure(Strictness strictness)
    {
        _book.Recount();
        foreach (var (m, schedule) in _schedules.Index())
        {
            _terms.Measure(m, schedule);
        }

        _terms.Press(AllSlots, strictness);
    }

    private void Enter(IReadOnlyDictionary<string, double>?[][] make)
    {
        foreach (var (slot, lots) in _book.Slots.Zip(make).SelectMany(machine => machine.First.Zip(machine.Second)))
        {
            foreach (var (id, units) in lots?.Where(lot => lot.Value > Tolerances.Units) ?? [])
            {
                if (_catalogue.PlaceOfProduct.TryGetValue(id, out var p) && _book.LotIn(slot, p) is { } lot)
                {
                    _book.Move(from: null, lot, units);
                }
            }

            _book.Keep();
        }
    }

    private Production? Made()
    {
        var make = _book
            .Slots.Zip(_schedules, (slots, schedule) => slots.Zip(schedule.Output, Within).ToArray())
            .ToArray();
        return make.SelectMany(lots => lots).Contains(null) ? null : new Production(_schedules, make);
    }

    /// <summary>A slot's lots, cut to its useful hours. Null if the pinned ones alone take more.</summary>
    private IReadOnlyDictionary<string, double>? Within(Slot slot, double usefulHours)
    {
        var make = slot
            .Pinned.Where(lot => lot.Units > 0)
            .ToDictionary(lot => lot.Way.Making.Product, lot => lot.Units);
        var left = usefulHours - slot.Pinned.Sum(lot => lot.Hours);
        foreach (var lot in slot.Lots.OrderByDescending(lot => lot.Units * lot.Way.HoursPerUnit))
        {
            var units = Math.Min(lot.Units, lot.Way.Making.UnitsIn(left));
            if (units > Tolerances.Units)
            {
                make[lot.Way.Making.Product] = units;
                left -= lot.Way.Making.HoursFor(units);
            }
        }

        return left < -Tolerances.Hours ? null : make;
    }
}
