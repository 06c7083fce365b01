using System.Globalization;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Cells;
using NodaTime;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>The time that a plant's own message gives.</summary>
/// <param name="Identity">What it adds to an event's id. It is the same however late the message is delivered.</param>
internal readonly record struct MessageTime(DateTimeOffset Time, long Identity)
{
    // Unix times from 1979 on. Those past the year 5000 as seconds are milliseconds.
    private const double FirstUnixTime = 3e8;
    private const double FirstInMilliseconds = 1e11;
    private const double LastUnixTime = 1e13;

    // A message of the hour that autumn repeats is of its second pass if it arrives this near to that.
    private static readonly TimeSpan Near = TimeSpan.FromMinutes(30);

    /// <param name="zone">Is asked only for a time with no offset.</param>
    /// <exception cref="InvalidInputException">It is no time, or could be two.</exception>
    public static async ValueTask<MessageTime> Read(
        string text,
        Func<Task<DateTimeZone>> zone,
        DateTimeOffset receivedAt
    )
    {
        if ((Rfc3339.Parse(text) ?? Unix(text)) is { } exact)
        {
            return new(exact, exact.UtcTicks);
        }

        var (day, clock) = ClockText.Split(text.Trim());
        var dates = Enum.GetValues<DateOrder>().Select(order => DateText.Parse(day, order)).OfType<DateTime>().ToList();
        if (DateText.Numbers(day) is { IsYearFirst: false, Separator: not "." })
        {
            throw Refusal(text, "whose day and month could be either way round; send the year first");
        }

        var own = await zone();
        if (dates is not [var date, ..] || !ScenarioLimits.Admits(date.Year) || clock?.On(date, own) is not { } written)
        {
            throw Refusal(
                text,
                "which is no time; use Unix seconds or milliseconds, "
                    + $"a local time like 2027-01-05 14:00:00, or {Rfc3339.Wanted}"
            );
        }

        var first = new LocalClock(own, newestFirst: false).Place(written, series: "");
        var passes = own.MapLocal(LocalDateTime.FromDateTime(written.Local));
        var second = written.Offset is null && passes.Count > 1 ? passes.Last().ToDateTimeOffset() : first;
        return new((receivedAt - second).Duration() < Near ? second : first, first.UtcTicks);
    }

    private static InvalidInputException Refusal(string text, string cause) =>
        new("time", $"is '{Spelling.Clip(text)}', {cause}");

    private static DateTimeOffset? Unix(string text)
    {
        if (
            !double.TryParse(text, CultureInfo.InvariantCulture, out var unix)
            || unix is not (>= FirstUnixTime and < LastUnixTime)
        )
        {
            return null;
        }

        var scale = unix < FirstInMilliseconds ? TimeSpan.MillisecondsPerSecond : 1;
        var time = DateTimeOffset.UnixEpoch.AddMilliseconds(scale * unix);

        // A double cannot hold a second's last nanoseconds, and would round them into the next.
        var exactSeconds =
            decimal.Parse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture)
            * scale
            / TimeSpan.MillisecondsPerSecond;
        var nextSecond = DateTimeOffset.FromUnixTimeSeconds((long)exactSeconds + 1);
        return time < nextSecond ? time : nextSecond.AddTicks(-1);
    }
}
