using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// How a fleet of one product became one of several. One of those carries on its stocks and its sales.
/// </summary>
/// <param name="IsAssumed">Whether nothing but its place in the list speaks for that product.</param>
/// <param name="Counts">The stocks that the revision states anew for it, as if they had been counted then.</param>
internal sealed record Succession(DateTimeOffset Time, string Heir, bool IsAssumed, IReadOnlyList<StockCounted> Counts)
{
    private const string Source = Authors.Nobody;

    /// <summary>Null unless the fleet began with one product, and has listed several since.</summary>
    public static Succession? Of(IReadOnlyList<Revision> revisions)
    {
        var place = revisions.TakeWhile(revision => revision.Scenario.Products is null).Count();
        if (place == 0 || place == revisions.Count)
        {
            return null;
        }

        var (before, after) = (revisions[place - 1].Scenario, revisions[place].Scenario);
        var products = after.Products!;
        var named = revisions
            .SelectMany(revision => revision.Scenario.Products ?? [])
            .LastOrDefault(product => product.WasOnlyProduct is true);
        var likeliest = products.MaxBy(product => Likeness(product, before, revisions[place]))!;
        var heir = (named ?? likeliest).Id;
        var isAssumed = named is null && products.Count > 1 && Likeness(likeliest, before, revisions[place]) == 0;
        var opening = revisions[0].Scenario.Calendar.StartOf(0);
        var time = revisions[place].Time > opening ? revisions[place].Time : opening;
        return new(
            time,
            heir,
            isAssumed,
            [.. Restated(heir, before, after).Select(stock => CountOf(stock, heir, time))]
        );
    }

    public Doubt? ToDoubt() =>
        IsAssumed
            ? new(
                Doubt.OfFleet,
                DoubtKind.ProductNotNamed,
                $"The fleet made one product until {Time:yyyy-MM-dd}, and the scenario does not say which it was. "
                    + "Give that product wasOnlyProduct: true.",
                $"It is taken to be {Heir}, which keeps its stocks and its sales."
            )
            : null;

    /// <summary>How many of the old stocks and forecasts have been moved to a product as they were.</summary>
    private static int Likeness(Product product, Scenario before, Revision after)
    {
        var ofWarehouses =
            from old in before.Warehouses
            let line = after.Lines.GetValueOrDefault(new(old.Id, product.Id))
            where line is not null
            select (old.Stock != 0 && line.Stock == old.Stock)
                || (old.Demand is not null && line.Demand?.Mean.SequenceEqual(old.Demand.Mean) is true);
        return ofWarehouses
            .Append(before.Store.Stock > 0 && product.Store?.Stock == before.Store.Stock)
            .Count(isSame => isSame);
    }

    /// <summary>A stock that is left out, or is the old figure, says nothing new.</summary>
    private static IEnumerable<(string Place, double Stock)> Restated(string heir, Scenario before, Scenario after)
    {
        var was = before.Warehouses.ToDictionary(old => old.Id, old => old.Stock);
        was[Store.Id] = before.Store.Stock;
        return after
            .Lines()
            .Select(line => (line.Line, line.Stock))
            .Concat(after.Stores().Select(store => (store.Line, store.Stock)))
            .Where(now =>
                now.Line.Product == heir
                && now.Stock != 0
                && was.GetValueOrDefault(now.Line.Place, now.Stock) != now.Stock
            )
            .Select(now => (now.Line.Place, now.Stock));
    }

    private static StockCounted CountOf((string Place, double Stock) stated, string heir, DateTimeOffset time) =>
        new(Math.Max(0, stated.Stock), Owed: Math.Max(0, -stated.Stock), heir)
        {
            Envelope = new FleetEvent(Source, $"stock-{stated.Place}", EventTypes.StockCounted, stated.Place, time),
        };
}
