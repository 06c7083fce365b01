using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Storage.News;

/// <summary>How far a listener has come: the last plan's version and the last alert's number.</summary>
/// <param name="Time">
/// When the latest of them was made. A restored twin gives the same numbers to other news, and this tells them apart.
/// </param>
internal readonly record struct Bookmark(int Plan, long Alert, DateTimeOffset Time)
{
    /// <summary>One with no time, as earlier releases wrote it, is taken at its word.</summary>
    public static Bookmark? Parse(string text) =>
        Array.ConvertAll(text.Split('-'), Number) switch
        {
            [<= int.MaxValue and long plan, long alert] => new((int)plan, alert, DateTimeOffset.MaxValue),
            [<= int.MaxValue and long plan, long alert, long ticks] when ticks <= DateTimeOffset.MaxValue.UtcTicks =>
                new((int)plan, alert, new DateTimeOffset(ticks, TimeSpan.Zero)),
            _ => null,
        };

    public Bookmark AfterPlan(int version, DateTimeOffset made) => new(version, Alert, Stretch.Later(Time, made));

    public Bookmark AfterAlert(long number, DateTimeOffset raised) => new(Plan, number, Stretch.Later(Time, raised));

    public override string ToString() => $"{Plan}-{Alert}-{Time.UtcTicks}";

    private static long? Number(string text) => long.TryParse(text, out var number) ? number : null;
}
