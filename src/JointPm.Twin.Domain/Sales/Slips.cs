using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Sales;

/// <summary>A period's sales that are taken to hold a typing error.</summary>
/// <param name="Sale">The one that stands out.</param>
/// <param name="Excess">How much of the period's demand is not believed.</param>
internal sealed record Slip(SalesReport Report, Entry? Sale, double Excess);

/// <summary>Finds the sales that are out of all proportion to those around them, and to the forecast.</summary>
internal sealed class Slips(List<SalesReport> reports, StatedDemand stated, double opening)
{
    /// <summary>An amount is out of proportion at this many times a high one.</summary>
    public const double TimesHigh = 6;

    // Among few and uneven sales, a high one says little of the next.
    private const double TimesHighOfFew = 20;
    private const int Enough = 8;
    private const int EnoughIfEven = 3;
    private const double MostTimesMedianIfEven = 2;

    // One sale is out of proportion at this many times a usual one, if it is this many whole periods' too.
    private const double TimesUsualSale = 50;
    private const double TimesHighPeriod = 2;

    private const int Neighbours = 13;

    // The periods that each report can be for at most.
    private readonly List<double> _lengths =
    [
        .. reports.Select(
            (report, i) => Math.Max(1, report.Until - (report.From ?? (i > 0 ? reports[i - 1].Until : opening)))
        ),
    ];

    /// <summary>Null if that report is believed.</summary>
    public Slip? At(int place) => OfPeriod(place) ?? OfOneAmongMany(place);

    /// <summary>Among many small sales, a wrong one need not put their sum out of proportion.</summary>
    private Slip? OfOneAmongMany(int place)
    {
        var report = reports[place];
        if (report.Tally is not { Largest: { } sale, Reports: > 1 } || reports.Count <= EnoughIfEven)
        {
            return null;
        }

        var others = reports.Around(place, Neighbours);
        var usualSale = others.Select(other => other.Units / other.Tally.Reports).MedianOrNull()!.Value;
        var isWrong =
            sale.Units > TimesUsualSale * usualSale
            && sale.Units > TimesHighPeriod * High(others.Select(other => other.Units));
        return isWrong ? new Slip(report, sale, Math.Min(report.Units, sale.Units - usualSale)) : null;
    }

    private Slip? OfPeriod(int place)
    {
        var report = reports[place];
        var forecast = stated.High(report.Period) ?? 0;
        if (report.Units <= TimesHigh * forecast * _lengths[place] || HasTwoLikeNeighbours(place))
        {
            return null;
        }

        var others = reports.Around(place, Neighbours);
        var amounts = others.ConvertAll(other => other.Units);
        var rates = amounts.Zip(_lengths.Around(place, Neighbours), (units, length) => units / length);
        var usual = amounts.MedianOrNull() ?? stated.Mean(report.Period) ?? 0;
        var high = Math.Max(forecast, High(amounts));
        var isEven = amounts.Count >= EnoughIfEven && high <= MostTimesMedianIfEven * usual;
        var times =
            isEven || amounts.Count >= Enough || stated.SellsEachPeriod(report.Period) ? TimesHigh : TimesHighOfFew;
        if (high == 0 || report.Units <= times * high || report.Units <= times * High(rates) * _lengths[place])
        {
            return null;
        }

        // A usual sale stands in for the wrong one, or a usual period where more than one is wrong.
        var sale = report.Tally.Largest;
        var rest = report.Units - (sale?.Units ?? 0);
        var salesInPeriod = others.Select(other => (double)other.Tally.Reports).MedianOrNull() ?? report.Tally.Reports;
        var believed = rest <= times * high ? Math.Max(0, rest) + (usual / salesInPeriod) : usual;
        return new Slip(report, sale, report.Units - believed);
    }

    /// <summary>
    /// The second highest, so that two slips do not vouch for each other and three alike are believed.
    /// </summary>
    private static double High(IEnumerable<double> values) => values.OrderDescending().Take(2).LastOrDefault();

    /// <summary>Spares nearly every report the search.</summary>
    private bool HasTwoLikeNeighbours(int place) =>
        reports.Around(place, reach: 2).Count(other => TimesHigh * other.Units >= reports[place].Units) >= 2;
}
