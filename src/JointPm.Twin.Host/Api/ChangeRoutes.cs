using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Storage;
using Microsoft.AspNetCore.Http.Extensions;

namespace JointPm.Twin.Host.Api;

/// <summary>A request that changed something, other than by sending events.</summary>
/// <param name="Route">With its query.</param>
/// <param name="By">Null in a twin with no keys.</param>
internal sealed record ChangeView(string Id, DateTimeOffset At, string Method, string Route, SenderView? By);

/// <summary>Marks a route that changes nothing, or whose sender the log records with each event.</summary>
internal sealed class Unlisted;

/// <summary>Keeps and lists who changed what. A new route's changes are kept unless it says otherwise.</summary>
internal static class ChangeRoutes
{
    private const string Kind = "change";
    private const int LongestRoute = 500;
    private const int UsualPage = 100;
    private const int LongestPage = 1000;

    public static void MapChanges(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/api/v1/changes", List)
            .WithName("listChanges")
            .WithSummary("Which key made each change, the latest first. The log itself says who sent each event.");

    public static RouteHandlerBuilder Unlisted(this RouteHandlerBuilder route) => route.WithMetadata(new Unlisted());

    /// <summary>A request that is refused throws, and so is not kept.</summary>
    public static RouteGroupBuilder ListingChanges(this RouteGroupBuilder routes) =>
        routes.AddEndpointFilter(
            async (call, next) =>
            {
                var result = await next(call);
                var context = call.HttpContext;
                if (!context.Request.IsRead() && context.GetEndpoint()!.Metadata.GetMetadata<Unlisted>() is null)
                {
                    await Keep(context);
                }

                return result;
            }
        );

    private static Task Keep(HttpContext context)
    {
        var now = context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow();
        var route = context.Request.GetEncodedPathAndQuery();
        var by = context.Key() is { } key ? new SenderView(key.AsSender(), key.Name) : null;

        // Ids fall with time, so that the latest is listed first.
        var id = $"{(DateTimeOffset.MaxValue - now).Ticks:D19}-{Random.Shared.Next():x8}";
        var change = new ChangeView(id, now, context.Request.Method, route[..Math.Min(route.Length, LongestRoute)], by);
        var records = context.RequestServices.GetRequiredService<RecordStore>();
        return records.Put(RecordStore.NoFleet, Kind, id, JsonFormat.Write(change));
    }

    private static async Task<Page<ChangeView>> List([AsParameters] Paging paging, RecordStore records)
    {
        var size = paging.Size(UsualPage, LongestPage);
        var stored = await records.List(RecordStore.NoFleet, Kind, paging.After ?? "", size + 1);
        return Paging.Cut(stored.ConvertAll(JsonFormat.Read<ChangeView>), size, change => change.Id);
    }
}
