using System.ComponentModel;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.News;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>All that a fleet's views depend on. When it changes, they are worth reading again.</summary>
/// <param name="Revision">That of the terms in force.</param>
/// <param name="Minute">The fleet's time, without its seconds.</param>
/// <param name="Losses">Changes with what connections have lost.</param>
internal sealed record StateNotice(
    long Sequence,
    string Revision,
    PlannerView Planner,
    DateTimeOffset Minute,
    string Losses
);

internal static class StreamRoutes
{
    // A busy floor changes the state at every event, and a page needs to hear of it only now and then.
    private static readonly TimeSpan BetweenStates = TimeSpan.FromSeconds(1);

    public static RouteGroupBuilder MapStream(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/stream", Stream)
            .WithMetadata(new Lasting())
            .WithTags(nameof(FleetRoutes))
            .WithName("followFleet")
            .WithSummary("New plans and alerts, as server-sent events.");
        return fleets;
    }

    private static async Task<EventStream> Stream(
        [AsParameters] Listener listener,
        [Description("Also send a state event whenever the fleet's views have changed.")] bool? changes,
        [FromHeader(Name = "Last-Event-ID"), Description("Send what has come after this event.")] string? lastEventId,
        HttpContext context,
        KeyRing keys
    )
    {
        var id = (await listener.Reader.OpenLog(listener.Fleet)).Id;
        var from = await (
            Bookmark.Parse(lastEventId ?? "") is { } last ? listener.News.Resume(id, last) : listener.News.Now(id)
        );
        var news = listener.After(id, from, withStates: changes is true, context.Ending(keys.Changed));
        return new(
            news.Prepend(new Announcement("ready", "{}", from))
                .Select(item => new SseItem<string>(item.Json, item.Kind) { EventId = $"{item.Bookmark}" })
        );
    }

    internal sealed record Listener(
        [FromRoute(Name = "fleet")] string Fleet,
        FleetReader Reader,
        FleetViews Views,
        EventLog Log,
        LossStore Losses,
        Announcements News,
        TimeProvider Clock
    )
    {
        /// <summary>Everything after a bookmark, as it comes, until it is cancelled or the fleet is removed.</summary>
        public async IAsyncEnumerable<Announcement> After(
            int id,
            Bookmark at,
            bool withStates,
            [EnumeratorCancellation] CancellationToken ending
        )
        {
            StateNotice? told = null;
            while (!ending.IsCancellationRequested && (await Log.Fleet(Fleet))?.Id == id)
            {
                foreach (var news in await News.Since(id, Fleet, at))
                {
                    at = news.Bookmark;
                    yield return news;
                }

                if (withStates && await State() is { } state && state != told)
                {
                    told = state;
                    yield return new Announcement("state", JsonFormat.Write(state), at);
                }

                var pause = withStates ? BetweenStates : Announcements.Pause;
                await Task.Delay(pause, Clock, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        /// <summary>Null if the fleet has just been removed.</summary>
        private async Task<StateNotice?> State()
        {
            try
            {
                var at = await Reader.OpenLog(Fleet);
                var minute = at.Now.AddTicks(-(at.Now.Ticks % TimeSpan.TicksPerMinute));
                return new(at.Sequence, at.Terms.Newest.Id, await Views.Planner(at), minute, await Losses.Stamp(at.Id));
            }
            catch (NotFoundException)
            {
                return null;
            }
        }
    }
}
