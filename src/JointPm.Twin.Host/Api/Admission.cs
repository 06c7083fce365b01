using System.Threading.RateLimiting;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Host.Access;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace JointPm.Twin.Host.Api;

/// <summary>
/// Bounds the work that one process holds at a time. What does not fit is answered with 429 before it costs memory.
/// </summary>
internal sealed class Admission : IDisposable
{
    public const int MostRequests = 2000;

    private const int ReadsAtOnce = 16;
    private const int MostBodyBytes = 2 * Document.MostBytes;
    private const int ChunkBytes = 1 << 14;

    // A read builds its answer in memory, so a few run and the rest wait. Writes and streams mostly wait for something
    // else anyway.
    private readonly ConcurrencyLimiter _reads = new(new() { PermitLimit = ReadsAtOnce, QueueLimit = MostRequests });
    private readonly ConcurrencyLimiter _others = new(new() { PermitLimit = MostRequests });
    private readonly ConcurrencyLimiter _bodyBytes = new(new() { PermitLimit = MostBodyBytes });
    private readonly ConcurrencyLimiter _unpacking = new(new() { PermitLimit = 1, QueueLimit = MostRequests });

    public async Task Admit(HttpContext context, RequestDelegate next)
    {
        if (context.IsOpenToAll())
        {
            await next(context);
            return;
        }

        var isLasting = context.GetEndpoint()?.Metadata.GetMetadata<Lasting>() is not null;
        var limiter = context.Request.IsRead() && !isLasting ? _reads : _others;
        using var lease = await limiter.AcquireAsync(1, context.RequestAborted);
        if (!lease.IsAcquired)
        {
            throw new OverloadedException($"more than {MostRequests:N0} requests are under way; send again shortly");
        }

        await next(context);
    }

    /// <summary>
    /// The whole body, unpacked, which counts against the limit until the request ends.
    /// </summary>
    public async Task<byte[]> Read(HttpRequest request)
    {
        RefuseIfTooLarge(request.ContentLength ?? 0);
        await using var unpacked = request.Unpacked();
        try
        {
            return await (
                unpacked is null && request.ContentLength is { } length
                    ? ReadAtOnce(request, (int)length)
                    : ReadAsItComes(request, unpacked ?? request.Body)
            );
        }
        catch (Exception error)
            when (unpacked is not null && error is InvalidDataException or InvalidOperationException)
        {
            throw ContentCodings.Damaged();
        }
    }

    /// <summary>A workbook is far larger in memory than in its request, so uploads are read one at a time.</summary>
    public ValueTask<RateLimitLease> TurnToUnpack(CancellationToken cancellation) =>
        _unpacking.AcquireAsync(1, cancellation);

    public void Dispose() => Array.ForEach([_reads, _others, _bodyBytes, _unpacking], limiter => limiter.Dispose());

    private static void RefuseIfTooLarge(long bytes)
    {
        if (bytes > Document.MostBytes)
        {
            throw new TooLargeException(
                $"a request's body may hold {Document.MostBytes >> 20} MiB once unpacked; "
                    + "send it in several, or load a file with jointpm import"
            );
        }
    }

    private async Task<byte[]> ReadAtOnce(HttpRequest request, int length)
    {
        Hold(request, length);
        var bytes = GC.AllocateUninitializedArray<byte>(length);
        await request.Body.ReadExactlyAsync(bytes, request.HttpContext.RequestAborted);
        return bytes;
    }

    private async Task<byte[]> ReadAsItComes(HttpRequest request, Stream source)
    {
        var hungUp = request.HttpContext.RequestAborted;
        using var body = new MemoryStream();
        var buffer = new byte[ChunkBytes];
        while (
            await source.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, hungUp) is > 0 and var read
        )
        {
            RefuseIfTooLarge(body.Length + read);
            Hold(request, read);
            body.Write(buffer, 0, read);
        }

        return body.ToArray();
    }

    private void Hold(HttpRequest request, int bytes)
    {
        var lease = _bodyBytes.AttemptAcquire(Math.Max(1, bytes));
        if (!lease.IsAcquired)
        {
            throw new OverloadedException(
                $"requests with {MostBodyBytes >> 20} MiB in all are under way; send again shortly"
            );
        }

        request.HttpContext.Response.RegisterForDispose(lease);
    }
}

/// <summary>Marks a read that spends its time waiting, and so must not take the place of those that work.</summary>
internal sealed class Lasting;

internal static class AdmissionRegistration
{
    // What each connection may buffer before the twin has admitted its request.
    private const int ReadBufferBytes = 64 << 10;

    // The server's own limits lie beyond the twin's, so that callers get its answers and not a closed connection.
    private const int MostRequestBytes = 2 * Document.MostBytes;
    private const int MostConnections = 5 * Admission.MostRequests;

    public static IServiceCollection AddAdmission(this IServiceCollection services) =>
        services
            .AddSingleton<Admission>()
            .Configure<SocketTransportOptions>(sockets => sockets.MaxReadBufferSize = ReadBufferBytes)
            .Configure<KestrelServerOptions>(kestrel =>
            {
                kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
            });

    public static void UseAdmission(this WebApplication app) =>
        app.Use(app.Services.GetRequiredService<Admission>().Admit);
}
