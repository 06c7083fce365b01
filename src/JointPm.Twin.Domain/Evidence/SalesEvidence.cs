using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// What a warehouse's sales say about its stock beyond their sum: the silences, the slips and the totals.
/// </summary>
internal sealed class SalesEvidence(FleetMoment at, LineId id, WarehouseState state, DemandOutlook demand)
{
    // A silence of fewer periods than this is not worth a planner's time.
    private const double LeastSilence = 0.5;

    private readonly int _running = at.Period;
    private readonly double _count = at.Grid.PositionOf(state.CountedAt);
    private readonly SalesHistory _sales = demand.Sales;

    /// <summary>
    /// What is taken to have been sold since the last count and not reported, up to the running period.
    /// </summary>
    public double Unreported => AssumedIn(new Extent(_count, _running));

    private bool IsForecastLearned => demand.Stated.Mean(at.NextPeriod) is null;

    /// <summary>Reported or assumed.</summary>
    public double SoldIn(Extent time) =>
        _sales.Spans.Sum(span => span.Report.Units * span.Sold.ShareWithin(time.From, time.To)) + AssumedIn(time);

    public double AssumedIn(Extent time) =>
        _sales.Silences.Sum(silence => demand.AssumedIn(silence, silence.Time.Within(time.From, time.To)));

    /// <summary>The standard deviation of that, by the running period's forecast.</summary>
    public double SpreadOfAssumedIn(Extent time)
    {
        var periods = _sales.Silences.Sum(silence => silence.Time.Within(time.From, time.To).Length);
        return Math.Sqrt(periods) * demand.From(Math.Max(0, _running), periods: 1).StdDev[0];
    }

    /// <summary>Gives back what the reports took off wrongly, or took off after a count had already shown it.</summary>
    public Correction OfReports()
    {
        var slips = _sales.Slips.FindAll(IsAfterCount).Sum(slip => Math.Min(slip.Excess, slip.Report.Tally.Sold));
        var returned = WrongReturn()?.Units ?? 0;
        var soldBeforeCount = state.SoldBeforeCount + _sales.SoldBeforeByLaterTotal(_count);
        return new(Stock: soldBeforeCount + slips - returned, Store: 0, UnusualSale() ?? UnusualReturn(), StockOut());
    }

    /// <param name="taken">Of <see cref="Unreported"/>, as far as there was stock to sell.</param>
    public Doubt? Silence(double taken)
    {
        if (_sales.Latest is null && IsForecastLearned && demand.DispatchedPerPeriod is null)
        {
            return new(
                id.Place,
                DoubtKind.SalesNotReported,
                $"{id} has no forecast, and no sales are on record. Record either.",
                "It is taken to sell nothing."
            );
        }

        var late = _sales
            .Silences.Where(silence => silence.IsLate)
            .Select(SinceCount)
            .Where(time => time.Length > 0)
            .ToList();
        var periods = late.Sum(time => time.Length);
        if (periods < LeastSilence || Unreported == 0 || IsTooEarlyToTell())
        {
            return null;
        }

        var until = late[^1].To < _running ? $"to {DateAt(late[^1].To):O}" : "on";
        return new(
            id.Place,
            DoubtKind.SalesNotReported,
            $"No sales are on record for {id} from {DateAt(late[0].From):O} {until}. Record them, or count {id.Stock}.",
            $"It is taken to have sold {taken:N0} units in that time, "
                + (IsForecastLearned ? "at its usual rate" : "as forecast")
                + (taken < Unreported ? " until it ran out." : ".")
        )
        {
            Count = (int)Math.Ceiling(periods),
            Events = state.LastSale is { } last ? [last.Event] : [],
        };
    }

    /// <summary>A first report may come on the morning after its period.</summary>
    private bool IsTooEarlyToTell() =>
        _sales.Latest is null && !new Rhythm(at.Terms.OpeningOf(id)).IsSilentAt(at.Now, at.Grid.HoursPerPeriod);

    private DateOnly DateAt(double position) => at.Grid.DateOf((int)Math.Floor(position));

    private Extent SinceCount(Silence silence) => silence.Time.Within(_count, _running);

    private bool IsAfterCount(Slip slip) =>
        slip.Sale is { } sale ? sale.Time > state.CountedAt : slip.Report.Until > _count;

    /// <summary>
    /// Once a count has settled the stock, a report matters only to a forecast that is learned from it.
    /// </summary>
    private bool StillTeaches(SalesReport report) =>
        IsForecastLearned && at.Now - at.Grid.StartOf(report.Period) <= Note.Life;

    private Entry? WrongReturn()
    {
        if (state.LargestReturn is not { } back)
        {
            return null;
        }

        var sold = state.Periods.Sum(tally => tally.Sales?.Sold ?? 0);
        return back.Units > Math.Max(sold, Slips.TimesHigh * (demand.Stated.High(_running) ?? sold)) ? back : null;
    }

    private Doubt? UnusualSale()
    {
        if (_sales.Slips.FindAll(slip => IsAfterCount(slip) || StillTeaches(slip.Report)) is not [.., var last] slips)
        {
            return null;
        }

        return new(
            id.Place,
            DoubtKind.UnusualAmount,
            $"{id} sold {last.Report.Units:N0} units in the period from {DateAt(last.Report.Period):O}, out of all "
                + "proportion to its other sales. "
                + "Undo the wrong sale, or if it is right, count the stock with what is owed.",
            $"It is taken to have sold {last.Report.Units - last.Excess:N0}."
        )
        {
            Count = slips.Count,
            Events = [.. slips.Select(slip => slip.Sale?.Event).OfType<EventName>().TakeLast(Doubt.MostEvents)],
        };
    }

    private Doubt? UnusualReturn() =>
        WrongReturn() is { } back
            ? new(
                id.Place,
                DoubtKind.UnusualAmount,
                $"{back.Units:N0} units came back to {id} on {back.Time:yyyy-MM-dd}, more than it has sold. "
                    + "Undo that entry, or count the stock.",
                "They are left out of its stock."
            )
            {
                Events = [back.Event],
            }
            : null;

    private Doubt? StockOut()
    {
        var reports = _sales
            .Spans.Select(span => span.Report)
            .Where(report => report.Tally.StockOut is not null && StillTeaches(report))
            .ToList();
        return reports is [.., var last]
            ? new(
                id.Place,
                DoubtKind.StockOut,
                $"{id} ran out in the period from {DateAt(last.Period):O}, so its sales understate its demand. "
                    + "Record the units turned away (lostUnits), or a forecast.",
                "Its demand is taken to have been as usual, and no less than it sold."
            )
            {
                Count = reports.Count,
                Events = [.. reports.Select(report => report.Tally.StockOut!).TakeLast(Doubt.MostEvents)],
            }
            : null;
    }
}
