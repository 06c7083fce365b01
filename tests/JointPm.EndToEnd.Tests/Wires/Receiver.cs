using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace JointPm.EndToEnd.Tests.Wires;

internal sealed record WebhookCall(string Id, long Timestamp, string Signature, string Body);

/// <summary>A webhook's receiver on loopback.</summary>
internal sealed class Receiver(WebApplication app) : IAsyncDisposable
{
    public const string Secret = "s3cret";

    public ConcurrentQueue<WebhookCall> Calls { get; } = new();

    /// <summary>For a twin that posts here, and retries at once.</summary>
    public (string, string)[] Settings =>
        [
            ("Twin__Webhook__Url", app.Urls.Single()),
            ("Twin__Webhook__Secret", Secret),
            ("Twin__Webhook__FirstRetry", "00:00:00.05"),
            ("Twin__AlertInterval", "00:00:00.05"),
        ];

    /// <param name="answer">Gives the status of the call with some number, from 1.</param>
    public static async Task<Receiver> Start(Func<int, HttpResponse, int> answer)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        var app = builder.Build();
        var receiver = new Receiver(app);
        app.Urls.Add("http://127.0.0.1:0");
        app.MapPost("/", async (HttpRequest request, HttpResponse response) =>
        {
            var headers = request.Headers;
            var body = await new StreamReader(request.Body).ReadToEndAsync();
            receiver.Calls.Enqueue(
                new(
                    headers["webhook-id"],
                    long.Parse(headers["webhook-timestamp"], null),
                    headers["webhook-signature"],
                    body
                )
            );
            return Results.StatusCode(answer(receiver.Calls.Count, response));
        });
        await app.StartAsync();
        return receiver;
    }

    public Task HasCalls(int count) => Eventually.Holds(() => Task.FromResult(Calls.Count >= count));

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
