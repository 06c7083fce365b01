using NodaTime;

namespace JointPm.Twin.Files.Cells;

/// <summary>
/// Places wall-clock times in a zone, using the order of the rows to tell the two passes of a repeated hour apart.
/// </summary>
/// <param name="newestFirst">Whether the table runs backward in time.</param>
internal sealed class LocalClock(DateTimeZone zone, bool newestFirst)
{
    private readonly Dictionary<string, (LocalDateTime Local, bool Turned)> _inRepeatedHour = [];

    /// <summary>How many times fell in an hour that daylight saving repeats or skips.</summary>
    public int Awkward { get; private set; }

    /// <param name="series">Rows of one series follow each other in time, and no two share an instant.</param>
    public DateTimeOffset Place(WrittenTime time, string series)
    {
        if (time.Offset is { } offset)
        {
            return new DateTimeOffset(time.Local, offset);
        }

        var local = LocalDateTime.FromDateTime(time.Local);
        var mapping = zone.MapLocal(local);
        Awkward += mapping.Count == 1 ? 0 : 1;
        if (mapping.Count < 2)
        {
            // A time in the skipped hour comes from a clock that has not been put forward yet.
            return zone.AtLeniently(local).ToDateTimeOffset();
        }

        var turned = HasTurned(series, local);
        _inRepeatedHour[series] = (local, turned);

        // A table that runs backward meets the second pass first.
        var isSecondPass = turned != newestFirst;
        return (isSecondPass ? mapping.Last() : mapping.First()).ToDateTimeOffset();
    }

    /// <summary>
    /// Whether the series has gone against the table's direction in this hour, and so into the other pass.
    /// </summary>
    private bool HasTurned(string series, LocalDateTime local)
    {
        if (!_inRepeatedHour.TryGetValue(series, out var last) || last.Local.Date != local.Date)
        {
            return false;
        }

        return last.Turned || (newestFirst ? local >= last.Local : local <= last.Local);
    }
}
