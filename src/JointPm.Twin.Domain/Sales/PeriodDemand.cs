using JointPm.Models.Demand;

namespace JointPm.Twin.Domain.Sales;

/// <summary>What is known of one finished period's demand.</summary>
/// <param name="Share">Of the period, that reports cover.</param>
internal readonly record struct PeriodDemand(int Period, double Units, double Share, bool RanOut)
{
    // Less of a period than this says too little of the whole.
    private const double LeastShare = 0.5;

    /// <summary>Null if too little of it was reported.</summary>
    public double? Whole => Share >= LeastShare ? Units / Math.Min(1, Share) : null;

    public SeenDemand Seen => new(Whole ?? Units, IsWhole: Whole is not null && !RanOut);

    /// <summary>Each period from the first with sales up to the running one.</summary>
    public static List<PeriodDemand> AllOf(List<SalesSpan> spans, int running)
    {
        var first = Math.Min(
            running,
            spans.Select(span => (int)Math.Floor(span.Sold.From)).DefaultIfEmpty(running).Min()
        );
        var periods = Enumerable
            .Range(first, running - first)
            .Select(period => new PeriodDemand(period, 0, 0, false))
            .ToList();
        foreach (var (report, covered, sold) in spans)
        {
            foreach (var (period, share) in covered.Within(first, running).Periods())
            {
                periods[period - first] = periods[period - first] with
                {
                    Share = periods[period - first].Share + share,
                };
            }

            foreach (var (period, share) in sold.Within(first, running).Periods())
            {
                var demand = periods[period - first];
                periods[period - first] = demand with
                {
                    Units = demand.Units + (report.Units * share / sold.Length),
                    RanOut = demand.RanOut || report.Tally.StockOut is not null,
                };
            }
        }

        return periods;
    }
}
