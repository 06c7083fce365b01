using System.ComponentModel;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage.News;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>All that a fleet's views depend on. When it changes, they are worth reading again.</summary>
/// <param name="Revision">That of the terms in force.</param>
/// <param name="Minute">The fleet's time, without its seconds.</param>
internal sealed record StateNotice(long Sequence, string Revision, PlannerView Planner, DateTimeOffset Minute);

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
            .WithSummary("New plans and alerts, as server-sent events.");
        return fleets;
    }

    private static async Task<ServerSentEventsResult<string>> Stream(
        [AsParameters] Listener listener,
        [Description("Also send a state event whenever the fleet's views have changed.")] bool? changes,
        HttpContext context,
        KeyRing keys
    )
    {
        var ending = context.Ending(keys.Changed);
        var id = (await listener.Reader.OpenLog(listener.Fleet)).Id;
        var from = Bookmark.Parse(context.Request.Headers["Last-Event-ID"].ToString()) ?? await listener.News.Now(id);
        var news = changes is true
            ? listener.NewsAndStates(id, from, ending)
            : listener.News.After(id, listener.Fleet, from, ending);
        return TypedResults.ServerSentEvents(
            news.Prepend(new Announcement("ready", "{}", from))
                .Select(item => new SseItem<string>(item.Json, item.Kind) { EventId = $"{item.Bookmark}" })
        );
    }

    internal sealed record Listener(
        [FromRoute(Name = "fleet")] string Fleet,
        FleetReader Reader,
        FleetViews Views,
        Announcements News,
        TimeProvider Clock
    )
    {
        public async IAsyncEnumerable<Announcement> NewsAndStates(
            int id,
            Bookmark at,
            [EnumeratorCancellation] CancellationToken ending
        )
        {
            StateNotice? told = null;
            while (!ending.IsCancellationRequested)
            {
                foreach (var news in await News.Since(id, Fleet, at))
                {
                    at = news.Bookmark;
                    yield return news;
                }

                var state = await State();
                if (state != told)
                {
                    told = state;
                    yield return new Announcement("state", JsonFormat.Write(state), at);
                }

                await Task.Delay(BetweenStates, Clock, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        private async Task<StateNotice> State()
        {
            var at = await Reader.OpenLog(Fleet);
            var minute = at.Now.AddTicks(-(at.Now.Ticks % TimeSpan.TicksPerMinute));
            return new(at.Sequence, at.Terms.Newest.Id, await Views.Planner(at), minute);
        }
    }
}
