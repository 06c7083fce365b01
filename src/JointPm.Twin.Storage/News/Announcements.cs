using System.Runtime.CompilerServices;
using JointPm.Planning.Documents;
using JointPm.Twin.Storage.Alerts;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Storage.News;

/// <summary>How far a listener has come: the last plan's version and the last alert's number.</summary>
internal readonly record struct Bookmark(int Plan, long Alert)
{
    public static Bookmark? Parse(string text) =>
        text.Split('-') is [var plan, var alert]
        && int.TryParse(plan, out var version)
        && long.TryParse(alert, out var number)
            ? new(version, number)
            : null;

    public override string ToString() => $"{Plan}-{Alert}";
}

/// <param name="Kind"><see cref="Plan"/> or <see cref="Alert"/>.</param>
/// <param name="Bookmark">The position just after it.</param>
internal sealed record Announcement(string Kind, string Json, Bookmark Bookmark)
{
    public const string Plan = "plan";
    public const string Alert = "alert";
}

/// <summary>
/// A fleet's new plans and alerts. They are read from the database, so a listener that was away misses none.
/// </summary>
internal sealed class Announcements(PlanStore plans, AlertStore alerts, TimeProvider clock)
{
    public const int PageSize = 100;

    /// <summary>Between two looks for news.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public async Task<Bookmark> Now(int fleet) =>
        new((await plans.Latest(fleet))?.Version ?? 0, await alerts.Count(fleet));

    /// <summary>What has come since a bookmark, in one page.</summary>
    public async Task<List<Announcement>> Since(int fleet, string name, Bookmark at)
    {
        var news = new List<Announcement>();
        foreach (var plan in await plans.List(fleet, at.Plan, PageSize))
        {
            at = at with { Plan = plan.Version };
            news.Add(new Announcement(Announcement.Plan, JsonFormat.Write(plan.ToNotice(name)), at));
        }

        foreach (var alert in await alerts.After(fleet, at.Alert, PageSize))
        {
            at = at with { Alert = alert.Number };
            news.Add(new Announcement(Announcement.Alert, alert.Json, at));
        }

        return news;
    }

    /// <summary>Everything after a bookmark, as it comes, until cancelled.</summary>
    public async IAsyncEnumerable<Announcement> After(
        int fleet,
        string name,
        Bookmark at,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        while (!cancellation.IsCancellationRequested)
        {
            foreach (var news in await Since(fleet, name, at))
            {
                at = news.Bookmark;
                yield return news;
            }

            await Task.Delay(Pause, clock, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
