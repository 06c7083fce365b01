using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Production;

/// <summary>Where reports give only hours or only units for some time, the machine's rate supplies the other.</summary>
internal static class MissingQuantity
{
    // Over this long a time, hours that follow from units are held to the hours that passed.
    private const double DayHours = 24;

    public static List<Slice> FilledIn(List<Slice> slices, Ledger ledger, Workplace workplace)
    {
        if (!slices.Exists(IsLone))
        {
            return slices;
        }

        var filled = new List<Slice>(slices.Count);
        while (filled.Count < slices.Count)
        {
            var run = slices.Skip(filled.Count).TakeWhile(slice => IsLone(slice) || slice.Mark != Mark.None).ToList();
            var isOffset = run.Sum(slice => slice.Length) < OffsetOf(run, ledger, workplace);
            filled.AddRange(run.Count == 0 ? [slices[filled.Count]] : run.Select(slice => FilledIn(slice, isOffset)));
        }

        return filled;
    }

    /// <summary>
    /// Two sources never report at quite the same moment, and the bit between them is no production of its own. Nor is
    /// a weekend on which only the rarer source has spoken.
    /// </summary>
    private static double OffsetOf(List<Slice> run, Ledger ledger, Workplace workplace)
    {
        if (!ledger.HasTwoSources())
        {
            return 0;
        }

        var gap = ledger.Rhythms().Min(rhythm => rhythm.UsualGap) ?? workplace.PeriodHours;
        var spoken = ledger.MeterOf(run.Exists(slice => slice.Hours is not null) ? Quantity.Hours : Quantity.Units);
        return spoken?.Rhythm.UsualGap > Rhythm.Patience * gap ? Math.Max(gap / 2, Rhythm.LongWeekend) : gap / 2;
    }

    private static bool IsLone(Slice slice) => (slice.Hours is null) != (slice.Units is null);

    private static Slice FilledIn(Slice slice, bool withNothing)
    {
        if (!IsLone(slice))
        {
            return slice;
        }

        var mostHours = slice.Length >= DayHours ? slice.Length : double.PositiveInfinity;
        return slice with
        {
            Hours = slice.Hours
                ?? new Amount(withNothing ? 0 : Math.Min(mostHours, slice.Known(Quantity.Hours)!.Value)),
            Units = slice.Units ?? new Amount(withNothing ? 0 : slice.Known(Quantity.Units)!.Value),
        };
    }
}
