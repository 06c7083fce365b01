using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Production;

/// <summary>A machine's last total, by which the same one is known when another system sends it too.</summary>
/// <param name="HadTwin">Whether the total before it came twice as well.</param>
/// <param name="HasTwin">Whether it has come twice.</param>
[GenerateSerializer, Immutable, Alias("jointpm.LastTotal")]
internal sealed record LastTotal(
    [property: Id(0)] string Source,
    [property: Id(1)] DateTimeOffset Time,
    [property: Id(2)] double? Hours,
    [property: Id(3)] double? Units,
    [property: Id(4)] bool HadTwin,
    [property: Id(5)] bool HasTwin = false
)
{
    // Systems round differently.
    private const double Tolerance = 0.02;

    // Two shifts of one day may well be equal, and two longer totals are not by chance.
    private const double DayHours = 24;

    /// <summary>What is remembered after a report, and whether that only repeats this one.</summary>
    public static (LastTotal Last, bool IsRepeat) After(LastTotal? last, MachineProduced e, double rate)
    {
        var work = e.Hours ?? (e.Units!.Value / rate);
        return last is not null && last.IsTwinOf(e, work)
            ? (last with { HasTwin = true }, last.HadTwin || work > DayHours)
            : (new(e.Envelope.Source, e.Time, e.Hours, e.Units, HadTwin: last is { HasTwin: true }), false);
    }

    private static bool? Agree(double? one, double? other) =>
        one is null || other is null ? null : Math.Abs(one.Value - other.Value) <= Tolerance * one;

    /// <summary>It comes from elsewhere, with the same amounts, and too soon to have been run since.</summary>
    private bool IsTwinOf(MachineProduced e, double work) =>
        e.Envelope.Source != Source
        && (e.Time - Time).TotalHours < work / 2
        && (Agree(Hours, e.Hours), Agree(Units, e.Units)) is (true, not false) or (null, true);
}
