using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Meters;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>Some work that a report shows, and the time since the report before.</summary>
internal readonly record struct Run(Stretch Time, double Hours, bool IsTotal);

/// <summary>
/// Enters one event in a machine's ledger. Totals and readings are spread over the open time, and the time that no
/// report can speak of any more goes into the books.
/// </summary>
/// <param name="leasedType">The type that the machine's last lease named.</param>
internal sealed class Bookkeeper(Ledger ledger, Workplace workplace, string? leasedType)
{
    // A meter that shows no change while other reports show this many hours is stuck.
    private const double StuckHours = 24;

    // How long time stays open: for the other half of a pair, for a report that fills a silence, and for any source.
    private static readonly TimeSpan WaitForPair = TimeSpan.FromDays(8);
    private static readonly TimeSpan WaitForMissing = TimeSpan.FromDays(90);
    private static readonly TimeSpan WaitForSource = TimeSpan.FromDays(400);

    private static readonly Quantity[] Quantities = [Quantity.Hours, Quantity.Units];

    private readonly OpenTime _open = new(ledger.Open, workplace);
    private Ledger _ledger = ledger;
    private Run? _total;

    private DateTimeOffset Now => _ledger.Until!.Value;

    /// <summary>Of the product that it is making.</summary>
    private double Rate =>
        _ledger.LastProduct is { } key ? Repertoire!.Value.RateOf(key) : workplace.Rates.At(Now, leasedType);

    private Repertoire? Repertoire => workplace.RepertoireAt(Now, leasedType);

    /// <param name="standing">Since the last event.</param>
    public void PassTo(DateTimeOffset time, Standing standing)
    {
        _open.Pass(_ledger.Until ?? time, time, standing);
        _ledger = _ledger with { Until = time };
    }

    /// <param name="ageHours">Null for a machine that the scenario does not list.</param>
    public void Open(DateTimeOffset time, double? ageHours, Standing standing)
    {
        PassTo(time, standing);
        _open.Add(Mark.Opening, time, ageHours);
        _ledger = _ledger with { Began = time };
    }

    public void Enter(Mark mark, double? ageHours = null) => _open.Add(mark, Now, ageHours);

    /// <summary>Enters the totals and the readings that an event carries.</summary>
    public void Enter(MachineEvent e)
    {
        if (e is MachineLeased)
        {
            // What comes from the lessor has meters of its own.
            _ledger = Close() with { HourMeter = null, UnitMeter = null, Totals = null, Began = Now };
        }

        if (Repertoire is { } repertoire)
        {
            Attribute(e, repertoire);
        }

        if (e is MachineProduced report && (report.Hours ?? report.Units) is not null)
        {
            EnterTotal(report);
        }

        EnterReading(Quantity.Hours, e.HoursCounter, e);
        EnterReading(Quantity.Units, e.UnitsCounter, e);
    }

    /// <summary>
    /// Enters a count of one product in the store, which takes in all that has been made of it so far.
    /// </summary>
    public void EnterCount(string key)
    {
        if (key == ProductKey.Sole)
        {
            Enter(Mark.Count);
        }

        if (
            Repertoire is not { } repertoire
            || !(repertoire.Keys.Contains(key) || _ledger.Books.Products.ContainsKey(key))
        )
        {
            return;
        }

        Count(key, Now);

        // Units of no known product are accounted for once all that they might have been is counted.
        if (
            !_ledger.Unnamed.IsEmpty
            && repertoire.Keys.Min(own => _ledger.Books.Of(own).CountedAt ?? default) is var all
        )
        {
            Count(ProductKey.Unknown, all);
        }
    }

    /// <summary>The work that the event just entered shows. Null if it shows none.</summary>
    public Run? LatestRun() => _total ?? LatestRise(Quantity.Hours) ?? LatestRise(Quantity.Units);

    /// <inheritdoc cref="OpenTime.Restate"/>
    public void Restate(DateTimeOffset since, Standing standing) => _open.Restate(since, standing);

    /// <summary>The ledger for the next event.</summary>
    public Ledger Finish()
    {
        _open.Tidy(IsNeeded);
        Book(_open.TakeUntil(SettledUntil()));
        return _ledger with { Open = [.. _open.Slices] };
    }

    /// <summary>The ledger with all that is open booked, as the reports so far have it.</summary>
    public Ledger Close()
    {
        foreach (var quantity in Quantities)
        {
            foreach (var judgement in _ledger.MeterOf(quantity)?.Judge(PhysicsOf(quantity)) ?? [])
            {
                Post(judgement, quantity);
            }
        }

        Book(_open.TakeUntil(DateTimeOffset.MaxValue));
        return _ledger with { Books = _ledger.Books.Rounded(), Open = [] };
    }

    private MeterPhysics PhysicsOf(Quantity quantity) =>
        quantity == Quantity.Hours ? MeterPhysics.OfHours : MeterPhysics.OfUnits(Repertoire?.Fastest ?? Rate);

    private void Note(Note? note) =>
        _ledger = note is null ? _ledger : _ledger with { Notes = _ledger.Notes.With(note) };

    private void Count(string key, DateTimeOffset time)
    {
        var books = _ledger.Books;
        _ledger = _ledger with
        {
            Books = books with { Products = books.Products.SetItem(key, books.Of(key).Counted(time)) },
        };
    }

    /// <summary>A reading that comes with a failure or a service is of the product that was last reported.</summary>
    private void Attribute(MachineEvent e, Repertoire repertoire)
    {
        var key = e is MachineProduced report
            ? repertoire.Attribute(report.Product)
            : _ledger.LastProduct ?? repertoire.Attribute(named: null);
        _ledger = _ledger with { LastProduct = key };
        if (key == ProductKey.Unknown && e is MachineProduced)
        {
            _ledger = _ledger with { Unnamed = [.. _ledger.Unnamed.TakeLast(Doubt.MostEvents - 1), EventName.Of(e)] };
        }

        NameSince(e.HoursCounter is null ? null : _ledger.HourMeter);
        NameSince(e.UnitsCounter is null ? null : _ledger.UnitMeter);

        void NameSince(Meter? meter) => _open.Name(meter?.Rhythm.Last ?? Now, Now, key, repertoire.RateOf(key));
    }

    private void EnterTotal(MachineProduced e)
    {
        var (last, isRepeat) = LastTotal.After(_ledger.LastTotal, e, Rate);
        if (isRepeat)
        {
            var example =
                $"{e.Time:yyyy-MM-dd} from both {Spelling.Clip(last.Source)} and {Spelling.Clip(e.Envelope.Source)}";
            _ledger = _ledger with { LastTotal = last };
            Note(Doubts.Note.Of(DoubtKind.ReportedTwice, e.Time, EventName.Of(e), example));
            return;
        }

        var (totals, total, note) = Totals.Weigh(_ledger, e, workplace, Rate);
        _ledger = _ledger with
        {
            Totals = totals,
            LastReport = EventName.Of(e),
            LastTotal = last,
            LastTotalHadStart = e.From is not null,
        };
        Note(note);
        if (total is null)
        {
            return;
        }

        total = total with { Product = _ledger.LastProduct };

        // Where another source has been believed for time that is booked already, this one is too late for that part.
        var hasRival = _ledger.HasMeter() || totals.Second is not null;
        var share = hasRival ? OpenShareOf(new Stretch(total.Coverage.WorkFrom, e.Time)) : 1;
        _open.Add(share < 1 ? total with { Hours = share * total.Hours, Units = share * total.Units } : total);
        _total = total.Work > 0 ? new Run(new(total.Coverage.Silence.To, e.Time), total.Work, IsTotal: true) : null;
    }

    private void EnterReading(Quantity quantity, double? value, MachineEvent e)
    {
        if (value is null)
        {
            return;
        }

        var (meter, closed) = Meter.After(_ledger.MeterOf(quantity), value.Value, e).Trimmed(PhysicsOf(quantity));
        _ledger = quantity == Quantity.Hours ? _ledger with { HourMeter = meter } : _ledger with { UnitMeter = meter };
        _ledger = _ledger with { LastReport = meter.Open[^1].Event };
        if (closed is { } judgement)
        {
            Post(judgement, quantity);
        }
    }

    private Run? LatestRise(Quantity quantity)
    {
        var physics = PhysicsOf(quantity);
        return
            _ledger.MeterOf(quantity)?.Judge(physics)[^1] is { Finding: Finding.Rise, Amount: > 0 and var amount } rise
            && rise.Reading.Since == Now
            ? new Run(new(rise.Before!.Until, Now), amount / physics.PerHour, IsTotal: false)
            : null;
    }

    private void Post(Judgement judgement, Quantity quantity)
    {
        var (reading, before, finding, amount) = judgement;
        Note(MeterNotes.Of(judgement, quantity));
        if (finding == Finding.SetAside)
        {
            return;
        }

        var rate = workplace.Rates.At(reading.Since, leasedType);
        if (amount is { } counted)
        {
            // A meter that makes up for more than the time since its last reading had been stuck.
            var fits = PhysicsOf(quantity).CanCount(counted, (reading.Since - before!.Until).TotalHours);
            var time = new Stretch(fits ? before.Until : before.Since, reading.Since);
            var from = new Placing(time.To, counted / PhysicsOf(quantity).PerHour, workplace).MeteredFrom(time.From);
            from = _open.HoursIn(time.From, from) > 0 ? time.From : from;
            _open.Meter(time.From, from, quantity, amount: 0, rate);
            _open.Meter(from, time.To, quantity, OpenShareOf(time) * counted, rate);
        }

        if (_open.HoursIn(reading.Since, reading.Until) > StuckHours)
        {
            Note(MeterNotes.OfStuck(reading, quantity));
        }
        else
        {
            _open.Meter(reading.Since, reading.Until, quantity, amount: 0, rate);
        }
    }

    private double OpenShareOf(Stretch time) =>
        _ledger.Books.SeenUntil is { } booked && booked > time.From && !time.IsEmpty ? time.ShareAfter(booked) : 1;

    private bool IsNeeded(DateTimeOffset boundary) =>
        boundary == workplace.Periods.SpanAt(workplace.PeriodsPooled > 0 ? boundary : Now).Start
        || boundary == _ledger.Totals?.First.Rhythm.Last
        || boundary == _ledger.Totals?.Second?.Rhythm.Last
        || _ledger.HourMeter?.WasReadAt(boundary) is true
        || _ledger.UnitMeter?.WasReadAt(boundary) is true
        || WasProductCountedAt(boundary);

    private bool WasProductCountedAt(DateTimeOffset time) =>
        workplace.ProductOpenings.Contains(time) || _ledger.Books.Products.Values.Any(books => books.CountedAt == time);

    /// <summary>The time before which no source has any more to say.</summary>
    private DateTimeOffset SettledUntil()
    {
        if (_ledger.Totals is null && !_ledger.HasMeter())
        {
            return DateTimeOffset.MinValue;
        }

        var until = Now;
        Await(_ledger.HourMeter?.Rhythm.Last, _ledger.HourMeter?.OpenSince());
        Await(_ledger.UnitMeter?.Rhythm.Last, _ledger.UnitMeter?.OpenSince());
        Await(_ledger.Totals?.First.Rhythm.Last, _ledger.Totals?.First.Rhythm.Last);
        Await(_ledger.Totals?.Second?.Rhythm.Last, _ledger.Totals?.Second?.Rhythm.Last);
        if (_ledger.Totals is { Second: null, Lone: { } lone } && Now - lone.Time < WaitForPair)
        {
            until = Stretch.Earlier(until, Now - WaitForPair);
        }

        var missing = _open.Slices.FirstOrDefault(slice =>
            slice is { Mark: Mark.None, IsSeen: false, IsStopped: false } && Now - slice.To < WaitForMissing
        );
        return Stretch.Earlier(until, missing?.From);

        void Await(DateTimeOffset? lastHeard, DateTimeOffset? openSince) =>
            until = Now - lastHeard < WaitForSource ? Stretch.Earlier(until, openSince) : until;
    }

    private void Book(List<Slice> slices)
    {
        if (slices.Count == 0)
        {
            return;
        }

        var books = _ledger.Books;
        foreach (var slice in MissingQuantity.FilledIn(slices, _ledger, workplace))
        {
            books = books.After(slice, workplace);
        }

        _ledger = _ledger with { Books = books };
    }
}
