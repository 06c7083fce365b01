using JointPm.Planning.Documents;
using JointPm.Twin.Storage.Alerts;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Storage.News;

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
internal sealed class Announcements(PlanStore plans, AlertStore alerts)
{
    public const int PageSize = 100;

    /// <summary>Between two looks for news.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public Task<Bookmark> Now(int fleet) => Resume(fleet, new(int.MaxValue, long.MaxValue, DateTimeOffset.MaxValue));

    /// <summary>
    /// A listener's bookmark in this database. After a restore, that is the last news which both histories share.
    /// </summary>
    public async Task<Bookmark> Resume(int fleet, Bookmark given)
    {
        var at = default(Bookmark);
        if (await plans.LastMadeBy(fleet, given.Plan, given.Time) is { } plan)
        {
            at = at.AfterPlan(plan.Version, plan.CreatedAt);
        }

        return await alerts.LastRaisedBy(fleet, given.Alert, given.Time) is { } alert
            ? at.AfterAlert(alert.Number, alert.RaisedAt)
            : at;
    }

    /// <summary>What has come since a bookmark, in one page.</summary>
    public async Task<List<Announcement>> Since(int fleet, string name, Bookmark at)
    {
        var news = new List<Announcement>();
        foreach (var plan in await plans.List(fleet, at.Plan, PageSize))
        {
            at = at.AfterPlan(plan.Version, plan.CreatedAt);
            news.Add(new Announcement(Announcement.Plan, JsonFormat.Write(plan.ToNotice(name)), at));
        }

        foreach (var alert in await alerts.After(fleet, at.Alert, PageSize))
        {
            at = at.AfterAlert(alert.Number, alert.RaisedAt);
            news.Add(new Announcement(Announcement.Alert, alert.Json, at));
        }

        return news;
    }
}
