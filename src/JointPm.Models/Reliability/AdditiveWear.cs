namespace JointPm.Models.Reliability;

/// <summary>
/// The failure law of Hajej, Turki and Rezg (equation 16) and of Askri, Hajej and Rezg (equation 8): within a period
/// the rate is what earlier periods left, plus the period's load times the nominal rate.
/// </summary>
internal static class AdditiveWear
{
    /// <summary>Times this near, in periods, are the same time.</summary>
    private const double Instant = 1e-9;

    /// <summary>The services that fall strictly inside a horizon.</summary>
    public static int Services(int horizon, double interval) => (int)Math.Ceiling((horizon / interval) - Instant) - 1;

    /// <summary>Expected failures when a service, at each multiple of the interval, sets the rate back to 0.</summary>
    /// <param name="loads">
    /// Each period's share of full output. Null is a period away, which renews the machine too.
    /// </param>
    public static double Failures(Weibull nominal, IReadOnlyList<double?> loads, double interval)
    {
        var failures = 0.0;
        var rate = 0.0;
        var service = 1;
        var time = 0.0;
        while (time < loads.Count - Instant)
        {
            var period = (int)(time + Instant);
            var end = Math.Min(period + 1, service * interval);
            if (loads[period] is { } load)
            {
                failures += (rate * (end - time)) + (load * nominal.CumulativeHazard(end - time));
                rate += load * nominal.Hazard(end - time);
            }

            var serviced = service * interval < end + Instant;
            time = end;
            rate = serviced || loads[period] is null ? 0 : rate;
            service += serviced ? 1 : 0;
        }

        return failures;
    }
}
