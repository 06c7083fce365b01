namespace JointPm.Twin.Domain.Meters;

/// <summary>How far a meter can move in a given time.</summary>
/// <param name="PerHour">What it counts in an hour at the machine's stated rate.</param>
/// <param name="TimesRate">How many times that it can count at the very most.</param>
internal readonly record struct MeterPhysics(double PerHour, double TimesRate)
{
    /// <summary>A machine may beat its stated rate, but not by more than this.</summary>
    public const double MostTimesRate = 3;

    // Meters and clocks drift apart a little.
    private const double Drift = 1.02;

    // Meters that show whole hours, and messages that are stamped late.
    private const double SlackHours = 2;

    // Readings that have a date and no time may be up to a day further apart than they seem.
    private const double SlackOfDates = 24;

    // Any fall can be read as a wrap, so that needs an amount near the stated rate.
    private const double MostTimesRateInWrap = 1.25;
    private const double SmallestWrap = 1000;

    // A fall of less than so many hours' worth, or this share of the value, is a dip and no restart.
    private const double DipHours = 12;
    private const double DipShare = 0.1;

    private const int Digits = 10;

    private static readonly double[] BinaryWraps = [1L << 15, 1L << 16, 1L << 31, 1L << 32];

    public static MeterPhysics OfHours { get; } = new(PerHour: 1, Drift);

    public static MeterPhysics OfUnits(double unitsPerHour) => new(unitsPerHour, MostTimesRate);

    /// <summary>What a register shows when it could not be read.</summary>
    public static bool IsAllOnes(double value) => value is ushort.MaxValue or int.MaxValue or uint.MaxValue;

    public bool CanCount(double amount, double hours) =>
        amount >= 0 && amount <= TimesRate * PerHour * (hours + SlackHours);

    /// <summary>
    /// A meter may have been stuck since it first showed the earlier value, so the time counts from then.
    /// </summary>
    public bool CanCount(double amount, Reading before, Reading after) => CanCount(amount, HoursBetween(before, after));

    public bool IsDip(Reading before, Reading after) =>
        after.Value < before.Value
        && before.Value - after.Value <= Math.Min(DipHours * PerHour, DipShare * before.Value);

    public bool CanBeRestart(Reading before, Reading after) =>
        after.Value < (1 - DipShare) * before.Value && CanCount(after.Value, before, after);

    /// <summary>What was counted if the meter ran out of bits or digits. Null if that does not fit.</summary>
    public double? AmountIfWrapped(Reading before, Reading after)
    {
        var ofDigits = Math.Max(SmallestWrap, Math.Pow(Digits, Math.Floor(Math.Log10(Math.Max(1, before.Value))) + 1));
        var end = BinaryWraps.Where(wrap => wrap > before.Value).Append(ofDigits).Min();
        var amount = end - before.Value + after.Value;
        var most = Math.Min(TimesRate, MostTimesRateInWrap) * PerHour * (HoursBetween(before, after) + SlackHours);

        // A meter that wraps is near its end before, and has not come far after.
        return after.Value < before.Value && amount <= Math.Min(most, end / 2) ? amount : null;
    }

    /// <summary>Whether putting a digit back, anywhere, makes a fall into a possible rise.</summary>
    public bool HasLostADigit(Reading before, Reading after)
    {
        for (var place = 1.0; place <= Digits * after.Value; place *= Digits)
        {
            var low = after.Value % place;
            for (var digit = 0; digit < Digits; digit++)
            {
                var whole = ((after.Value - low) * Digits) + (digit * place) + low;
                if (after.Value < before.Value && CanCount(whole - before.Value, before, after))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static double HoursBetween(Reading before, Reading after)
    {
        var hasOnlyDates = before.Since.TimeOfDay == TimeSpan.Zero && after.Since.TimeOfDay == TimeSpan.Zero;
        return (after.Since - before.Since).TotalHours
            + (hasOnlyDates || before.Since == after.Since ? SlackOfDates : 0);
    }
}
