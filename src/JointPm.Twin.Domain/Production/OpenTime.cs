using System.Collections.Immutable;
using JointPm.Planning.Precision;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>
/// The slices of a machine's time that are not in its books yet, while one event is being entered. Reports are spread
/// over them, so that each failure, service and count finds the hours that came before it.
/// </summary>
internal sealed class OpenTime(ImmutableArray<Slice> open, Workplace workplace)
{
    // Beyond this many slices the oldest failures lose their exact places, and then the oldest slices are booked.
    public const int MostSlices = 64;

    private readonly List<Slice> _slices = [.. open];

    public IReadOnlyList<Slice> Slices => _slices;

    /// <summary>
    /// Adds the time up to an event. The running period's hours are wanted alone, so its start is a cut. A pool wants
    /// each earlier period's too, and the store wants what was made since a product's stock was stated.
    /// </summary>
    public void Pass(DateTimeOffset from, DateTimeOffset to, Standing standing)
    {
        if (to > from)
        {
            _slices.Add(new Slice(from, to) { Standing = standing });
            var start = workplace.Periods.SpanAt(to).Start;
            Cut(start);
            for (var cuts = Math.Min(workplace.PeriodsPooled, MostSlices / 2); cuts > 0 && start > from; cuts--)
            {
                start = workplace.Periods.SpanAt(start.AddTicks(-1)).Start;
                Cut(Stretch.Later(start, from));
            }

            foreach (var opening in workplace.ProductOpenings.Where(opening => opening > from))
            {
                Cut(opening);
            }
        }
    }

    public void Add(Mark mark, DateTimeOffset time, double? age = null)
    {
        if (mark == Mark.Count)
        {
            // Only the last count matters.
            _slices.RemoveAll(slice => slice.Mark == Mark.Count);
        }

        _slices.Add(new Slice(time, time) { Mark = mark, Age = age });
    }

    /// <summary>A stoppage has turned out to be over, by a repair or because the machine ran.</summary>
    public void Restate(DateTimeOffset since, Standing standing)
    {
        for (var i = _slices.Count - 1; i >= 0 && _slices[i].From >= since; i--)
        {
            _slices[i] = _slices[i] with { Standing = standing };
        }
    }

    /// <summary>
    /// Adds a reported total to the slices that it covers, apart from those that a meter has spoken for.
    /// </summary>
    public void Add(Total total)
    {
        var (quiet, silence, working, end) = total.Coverage;
        Within(quiet, silence.From).ForEach(i => AddTo(i, total, share: 0));
        Within(silence.To, working).ForEach(i => AddTo(i, total, share: 0));

        var places = Within(working, end) is { Count: > 0 } open ? open : [InstantAt(end)];
        foreach (var (i, share) in places.Zip(Shares(places, total.Work)))
        {
            AddTo(i, total, share);
        }
    }

    /// <summary>
    /// Makes some time add up to what a meter counted in it. What other reports say of that time gives the pattern, so
    /// the same production is never counted twice.
    /// </summary>
    public void Meter(DateTimeOffset from, DateTimeOffset to, Quantity quantity, double amount, double rate)
    {
        var places = Within(from, to);
        if (amount > 0 && from == to)
        {
            places = [InstantAt(to)];
        }

        var known = places.ConvertAll(i => _slices[i].Known(quantity) ?? 0);
        var explained = Math.Min(amount, known.Sum());
        var scale = explained > 0 ? explained / known.Sum() : 0;
        var rest = amount - explained;
        var shares = SharesOfRest(places, known, quantity == Quantity.Hours ? rest : rest / rate);
        foreach (var (k, i) in places.Index())
        {
            var metered = new Amount((scale * known[k]) + (shares[k] * rest), IsMetered: true);
            _slices[i] = _slices[i].With(quantity, metered, rate);
        }
    }

    /// <summary>Says which product was running in some time that a meter covers, where no report has said so.</summary>
    public void Name(DateTimeOffset from, DateTimeOffset to, string key, double rate)
    {
        foreach (var i in Within(from, to).Where(i => _slices[i].Product is null or ProductKey.Unknown))
        {
            _slices[i] = Named(_slices[i], key, rate);
        }
    }

    /// <summary>The hours that reports have put into some time so far.</summary>
    public double HoursIn(DateTimeOffset from, DateTimeOffset to) =>
        Within(from, to).Sum(i => _slices[i].Known(Quantity.Hours) ?? 0);

    /// <summary>Joins neighbours that no report or mark tells apart, which keeps the list short.</summary>
    /// <param name="isNeeded">Whether a boundary at a time must stay.</param>
    public void Tidy(Func<DateTimeOffset, bool> isNeeded)
    {
        for (var i = _slices.Count - 2; i >= 0; i--)
        {
            var endsWhereNextDoes = _slices[i].To == _slices[i + 1].To && _slices[i].Length == 0;
            if (_slices[i].IsLike(_slices[i + 1]) && (endsWhereNextDoes || !isNeeded(_slices[i].To)))
            {
                Join(i);
            }
        }

        for (var i = 0; i < MostSlices / 2 && _slices.Count > MostSlices; )
        {
            if (_slices[i].Mark is Mark.None or Mark.Failure && _slices[i + 1].Mark is Mark.None or Mark.Failure)
            {
                Join(i);
            }
            else
            {
                i++;
            }
        }
    }

    /// <summary>Takes out the slices that end by a time, and any more that there is no room for.</summary>
    public List<Slice> TakeUntil(DateTimeOffset time)
    {
        var count = Math.Max(_slices.FindLastIndex(slice => slice.To <= time) + 1, _slices.Count - MostSlices);
        var taken = _slices[..count];
        _slices.RemoveRange(0, count);
        return taken;
    }

    private static Slice Named(Slice slice, string key, double rate) => slice with { Product = key, Rate = rate };

    private static Slice WithLot(Slice slice, string key, double units)
    {
        var lots = slice.Lots ?? [];
        return units > 0 ? slice with { Lots = lots.SetItem(key, lots.GetValueOrDefault(key) + units) } : slice;
    }

    private void AddTo(int i, Total total, double share)
    {
        var slice = _slices[i];
        _slices[i] = slice with
        {
            Hours = Plus(slice.Hours, share * total.Hours),
            Units = Plus(slice.Units, share * total.Units),
            Rate = total.Rate,
        };
        if (total.Product is { } key)
        {
            _slices[i] = total.Units is { } units
                ? WithLot(_slices[i], key, share * units)
                : Named(_slices[i], key, total.Rate);
        }

        static Amount? Plus(Amount? amount, double? more) =>
            more is null || amount is { IsMetered: true } ? amount : new Amount((amount?.Value ?? 0) + more.Value);
    }

    private void Join(int i)
    {
        _slices[i] = _slices[i].Joined(_slices[i + 1]);
        _slices.RemoveAt(i + 1);
    }

    /// <summary>The place of a slice of no length, for an amount that has no time to be spread over.</summary>
    private int InstantAt(DateTimeOffset time)
    {
        var place = _slices.FindLastIndex(slice => slice.To <= time) + 1;
        _slices.Insert(place, new Slice(time, time));
        return place;
    }

    /// <summary>The places of the slices that make up some time, as far as it is still open.</summary>
    private List<int> Within(DateTimeOffset from, DateTimeOffset to)
    {
        var places = new List<int>();
        if (from >= to)
        {
            return places;
        }

        Cut(from);
        Cut(to);
        foreach (var (i, slice) in _slices.Index())
        {
            if (slice.Mark == Mark.None && slice.To > from && slice.To <= to)
            {
                places.Add(i);
            }
        }

        return places;
    }

    private void Cut(DateTimeOffset time)
    {
        var i = _slices.FindLastIndex(slice => slice.From < time);
        if (i < 0 || _slices[i].To <= time)
        {
            return;
        }

        var whole = _slices[i];
        var working = whole.IsSeen ? workplace.WorkingHours(whole.From, whole.To) : 0;
        var share =
            working > 0
                ? workplace.WorkingHours(whole.From, time) / working
                : (time - whole.From) / (whole.To - whole.From);
        var (before, after) = whole.Split(time, share);
        _slices[i] = before;
        _slices.Insert(i + 1, after);
    }

    /// <summary>
    /// What a meter counted beyond the other reports goes where those say nothing, or else follows them.
    /// </summary>
    private double[] SharesOfRest(List<int> places, List<double> known, double hours)
    {
        var unseen = places.FindAll(i => !_slices[i].IsSeen);
        if (unseen.Count == 0)
        {
            var sum = known.Sum();
            return sum > 0 ? [.. known.Select(part => part / sum)] : Shares(places, hours);
        }

        var shares = Shares(unseen, hours);
        return [.. places.Select(i => unseen.IndexOf(i) is >= 0 and var k ? shares[k] : 0)];
    }

    /// <summary>
    /// How some hours of work fall on slices. They fill the working time first, then that after a failure whose
    /// repair nobody logged, then the other hours in which the machine was up, and only then the rest.
    /// </summary>
    private double[] Shares(List<int> places, double hours)
    {
        if (places.Count <= 1)
        {
            return [1];
        }

        var slices = places.ConvertAll(i => _slices[i]);
        var working = slices.ConvertAll(slice => workplace.WorkingHours(slice.From, slice.To));
        var offHours = slices.Zip(working, (slice, worked) => Math.Max(0, slice.Length - worked)).ToList();
        List<double>[] tiers =
        [
            Only(Standing.Up, working),
            Only(Standing.Failed, working),
            Only(Standing.Up, offHours),
            Only(Standing.Failed, offHours),
            Only(Standing.Stopped, slices.Select(slice => slice.Length)),
        ];
        var placed = new double[places.Count];
        var left = Math.Max(hours, Tolerances.Hours);
        foreach (var room in tiers.Where(room => room.Sum() > 0))
        {
            var filled = Math.Min(1, left / room.Sum());
            left -= Math.Min(left, room.Sum());
            for (var k = 0; k < placed.Length; k++)
            {
                placed[k] += filled * room[k];
            }
        }

        var all = placed.Sum();
        return Array.ConvertAll(placed, part => all > 0 ? part / all : 1.0 / placed.Length);

        List<double> Only(Standing standing, IEnumerable<double> room) =>
            [.. slices.Zip(room, (slice, some) => slice.Standing == standing ? some : 0)];
    }
}
