using System.Net.ServerSentEvents;
using System.Reflection;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Settings;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host.Api;

/// <summary>
/// Server-sent events that get through a proxy. ASP.NET Core's own result can write no comment, and a proxy closes a
/// stream that stays quiet.
/// </summary>
internal sealed class EventStream(IAsyncEnumerable<SseItem<string>> items) : IResult, IEndpointMetadataProvider
{
    public const string MediaType = "text/event-stream";

    private static readonly byte[] Heartbeat = [.. ": heartbeat\n\n"u8];

    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(string), [MediaType]));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.ContentType = MediaType;
        response.Headers.CacheControl = "no-cache,no-store";
        response.Headers["X-Accel-Buffering"] = "no";
        httpContext.Features.GetRequiredFeature<IHttpResponseBodyFeature>().DisableBuffering();
        if (HttpMethods.IsHead(httpContext.Request.Method))
        {
            return;
        }

        await using var item = items.GetAsyncEnumerator();
        while (await WithHeartbeats(item.MoveNextAsync().AsTask(), httpContext))
        {
            await SseFormatter.WriteAsync(new[] { item.Current }.ToAsyncEnumerable(), response.Body);
            await response.Body.FlushAsync();
        }
    }

    /// <summary>
    /// Kestrel drops what is written after the caller has hung up, and the items end by themselves then.
    /// </summary>
    private static async Task<bool> WithHeartbeats(Task<bool> next, HttpContext context)
    {
        var quiet = context.RequestServices.GetRequiredService<IOptions<TwinOptions>>().Value.StreamHeartbeat;
        while (!await next.EndsWithin(quiet))
        {
            await context.Response.Body.WriteAsync(Heartbeat);
            await context.Response.Body.FlushAsync();
        }

        return await next;
    }
}
