using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Meters;

namespace JointPm.Twin.Domain.Production;

/// <summary>Puts into words what was odd about a reading.</summary>
internal static class MeterNotes
{
    /// <summary>Null for a reading that is taken as it stands. A wrap is what meters do.</summary>
    public static Note? Of(Judgement judgement, Quantity quantity)
    {
        var (reading, before, finding, _) = judgement;
        return finding switch
        {
            Finding.SetAside => Of(DoubtKind.ImpossibleReading, reading, InWords()) with { Count = reading.Times },
            Finding.Restart or Finding.Replacement => Of(DoubtKind.MeterRestarted, reading, InWords()),
            _ => null,
        };

        string InWords() =>
            $"{reading.Value:#,0.##} on its {NameOf(quantity)} on {reading.Since:yyyy-MM-dd}, "
            + (before is null ? "which the readings after it do not follow from" : $"after {before.Value:#,0.##}");
    }

    public static Note OfStuck(Reading reading, Quantity quantity) =>
        Of(
            DoubtKind.ImpossibleReading,
            reading,
            $"{reading.Value:#,0.##} on its {NameOf(quantity)} from {reading.Since:yyyy-MM-dd} "
                + $"to {reading.Until:yyyy-MM-dd}, while other reports show it running"
        );

    private static Note Of(DoubtKind kind, Reading reading, string example) =>
        Note.Of(kind, reading.Until, reading.Event, example);

    private static string NameOf(Quantity quantity) => quantity == Quantity.Hours ? "hour meter" : "parts counter";
}
