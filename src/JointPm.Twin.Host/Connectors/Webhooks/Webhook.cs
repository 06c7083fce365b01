using System.Net;
using System.Security.Cryptography;
using System.Text;
using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Storage;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host.Connectors.Webhooks;

/// <summary>Posts a message, and takes the answer, as the Standard Webhooks specification says.</summary>
internal sealed class Webhook(IOptions<TwinOptions> options, RecordStore records, TimeProvider clock)
    : IAlertOutlet,
        IOutgoing,
        IDisposable
{
    private const string Name = "webhook";
    private const string PauseId = "pause";
    private const string GoneProblem = "it answered 410 Gone, so alerts wait; set another address, or resume it";

    private static readonly TimeSpan LongestPause = TimeSpan.FromDays(1);

    // A redirect would send a signed message somewhere that the operator did not choose.
    private readonly HttpClient _client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) }
    )
    {
        Timeout = TimeSpan.FromSeconds(15),
    };

    public bool IsConfigured => Settings.Url is not null;

    /// <summary>It counts as alive until a delivery fails.</summary>
    public Connection? Connection =>
        IsConfigured
            ? new(new(Name, "Webhook", Connection.Shown(Settings.Url!)) { Alive = true }, records, clock)
            : null;

    private WebhookOptions Settings => options.Value.Webhook;

    private string Receiver => Digest.Of(Settings.Url!.AbsoluteUri);

    public static string Sign(string secret, string id, long timestamp, string body)
    {
        var signed = Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}");
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(WebhookOptions.KeyOf(secret)!, signed))}";
    }

    /// <summary>No cause holds the address, which may hold a secret.</summary>
    public async Task<Sending> Send(string name, string body)
    {
        if (
            await records.Read<Pause>(RecordStore.NoFleet, Name, PauseId) is { } pause
            && pause.Receiver == Receiver
            && !(pause.Until <= clock.GetUtcNow())
        )
        {
            return new Sending.Held(pause.Until - clock.GetUtcNow());
        }

        var sending = await Post(name, body);
        await Remember(name, sending);
        return sending;
    }

    /// <summary>Ends a pause that the receiver asked for.</summary>
    public async Task Resume()
    {
        await records.Delete(RecordStore.NoFleet, Name, PauseId);
        await Show(connection => connection.Up(), isStopped: false);
    }

    public void Dispose() => _client.Dispose();

    private async Task<Sending> Post(string name, string body)
    {
        // A full stop divides the parts that are signed, so an id must not hold one.
        var id = Uri.EscapeDataString(name).Replace(".", "%2E");
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds();
        using var request = new HttpRequestMessage(HttpMethod.Post, Settings.Url)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", $"{timestamp}");
        request.Headers.Add("webhook-signature", Sign(Settings.Secret!, id, timestamp, body));
        try
        {
            using var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            return response switch
            {
                { IsSuccessStatusCode: true } => new Sending.Taken(),
                { StatusCode: HttpStatusCode.Gone } => new Sending.Held(Wait: null),
                _ => new Sending.Failed($"it answered {(int)response.StatusCode}", WaitAskedBy(response)),
            };
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            return new Sending.Failed(
                error is HttpRequestException failed ? $"{failed.HttpRequestError}" : "it did not answer in time"
            );
        }
    }

    private TimeSpan WaitAskedBy(HttpResponseMessage response)
    {
        var asked = response.Headers.RetryAfter;
        var wait = asked?.Delta ?? (asked?.Date - clock.GetUtcNow()) ?? TimeSpan.Zero;
        return TimeSpan.FromTicks(Math.Clamp(wait.Ticks, 0, LongestPause.Ticks));
    }

    /// <summary>A pause is stored, so that it holds for every fleet and silo, and through a restart.</summary>
    private async Task Remember(string name, Sending sending)
    {
        switch (sending)
        {
            case Sending.Held:
                await PauseUntil(null);
                await Show(connection => connection.Down(GoneProblem), isStopped: true);
                break;
            case Sending.Failed(var cause, var wait):
                if (wait > TimeSpan.Zero)
                {
                    await PauseUntil(clock.GetUtcNow() + wait);
                }

                await Show(connection => connection.Down(cause), isStopped: false);
                break;
            default:
                await Show(Delivered, isStopped: false);
                break;
        }

        void Delivered(Connection connection)
        {
            connection.Up();
            connection.Heard(name);
        }
    }

    private Task PauseUntil(DateTimeOffset? time) =>
        records.Put(RecordStore.NoFleet, Name, PauseId, JsonFormat.Write(new Pause(Receiver, time)));

    private async Task Show(Action<Connection> change, bool isStopped)
    {
        if (Connection is { } connection)
        {
            await connection.Load();
            change(connection);
            connection.Change(state => state with { Stopped = isStopped });
            await connection.Save(atOnce: true);
        }
    }

    /// <param name="Receiver">A digest of the address that asked for it.</param>
    /// <param name="Until">Null if it is gone.</param>
    private sealed record Pause(string Receiver, DateTimeOffset? Until);
}
