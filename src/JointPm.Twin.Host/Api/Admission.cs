using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace JointPm.Twin.Host;

/// <summary>Bounds the work that one process holds at a time. What does not fit is answered with 429 before it costs memory.</summary>
internal sealed class Admission : IDisposable
{
    public const int MostRequests = 2000;

    private const int ReadsAtOnce = 16;
    private const int MostBodyBytes = 2 * Document.MostBytes;

    // A read builds its answer in memory, so a few run and the rest wait. Writes and streams mostly wait for something else anyway.
    private readonly ConcurrencyLimiter _reads = new(new() { PermitLimit = ReadsAtOnce, QueueLimit = MostRequests });
    private readonly ConcurrencyLimiter _others = new(new() { PermitLimit = MostRequests });
    private readonly ConcurrencyLimiter _bodyBytes = new(new() { PermitLimit = MostBodyBytes });
    private readonly ConcurrencyLimiter _unpacking = new(new() { PermitLimit = 1, QueueLimit = MostRequests });

    public async Task Admit(HttpContext context, RequestDelegate next)
    {
        var metadata = context.GetEndpoint()?.Metadata;
        var limiter = metadata?.GetMetadata<IAllowAnonymous>() is not null ? null
            : HttpMethods.IsGet(context.Request.Method) && metadata?.GetMetadata<Lasting>() is null ? _reads : _others;
        using var lease = limiter is null ? null : await limiter.AcquireAsync(1, context.RequestAborted);
        await (lease is { IsAcquired: false } ? throw new OverloadedException($"more than {MostRequests:N0} requests are under way; send again shortly") : next(context));
    }

    /// <summary>The whole body, which counts against the limit until the request ends. One of unknown length counts as it comes.</summary>
    public async Task<byte[]> Read(HttpRequest request)
    {
        if (request.ContentLength is { } length)
        {
            Hold(request, length > Document.MostBytes ? throw TooLarge() : (int)length);
            var bytes = GC.AllocateUninitializedArray<byte>((int)length);
            await request.Body.ReadExactlyAsync(bytes, request.HttpContext.RequestAborted);
            return bytes;
        }

        using var body = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; (read = await request.Body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, request.HttpContext.RequestAborted)) > 0;)
        {
            Hold(request, body.Length + read > Document.MostBytes ? throw TooLarge() : read);
            body.Write(buffer, 0, read);
        }

        return body.ToArray();
    }

    /// <summary>A workbook is far larger in memory than in its request, so uploads are read one at a time.</summary>
    public ValueTask<RateLimitLease> TurnToUnpack(CancellationToken cancellation) => _unpacking.AcquireAsync(1, cancellation);

    public void Dispose() => Array.ForEach([_reads, _others, _bodyBytes, _unpacking], limiter => limiter.Dispose());

    private static BadHttpRequestException TooLarge() =>
        new($"a request's body may hold {Document.MostBytes >> 20} MiB; send it in several, or load a file with jointpm import", StatusCodes.Status413PayloadTooLarge);

    private void Hold(HttpRequest request, int bytes) => request.HttpContext.Response.RegisterForDispose(_bodyBytes.AttemptAcquire(Math.Max(1, bytes)) is { IsAcquired: true } lease ? lease
        : throw new OverloadedException($"requests with {MostBodyBytes >> 20} MiB in all are under way; send again shortly"));
}

/// <summary>Marks a read that spends its time waiting, and so must not take the place of those that work.</summary>
internal sealed class Lasting;

internal static class AdmissionRegistration
{
    public static IServiceCollection AddAdmission(this IServiceCollection services) => services.AddSingleton<Admission>()
        .Configure<SocketTransportOptions>(sockets => sockets.MaxReadBufferSize = 64 << 10)
        .Configure<KestrelServerOptions>(kestrel => (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (2 * Document.MostBytes, 5 * Admission.MostRequests));

    public static void UseAdmission(this WebApplication app) => app.Use(app.Services.GetRequiredService<Admission>().Admit);
}
