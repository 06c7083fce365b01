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

        // Two sources never report at quite the same moment, and the bit between them is no production of its own.
        var gap = ledger.Rhythms().Min(rhythm => rhythm.UsualGap) ?? workplace.PeriodHours;
        var offset = ledger.HasTwoSources() ? gap / 2 : 0;
        var filled = new List<Slice>(slices.Count);
        while (filled.Count < slices.Count)
        {
            var run = slices.Skip(filled.Count).TakeWhile(slice => IsLone(slice) || slice.Mark != Mark.None).ToList();
            var isOffset = run.Sum(slice => slice.Length) < offset;
            filled.AddRange(run.Count == 0 ? [slices[filled.Count]] : run.Select(slice => FilledIn(slice, isOffset)));
        }

        return filled;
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
