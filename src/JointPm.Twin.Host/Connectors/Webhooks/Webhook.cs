using System.Security.Cryptography;
using System.Text;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Settings;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host.Connectors.Webhooks;

/// <summary>Posts a message, signed as the Standard Webhooks specification says.</summary>
internal sealed class Webhook(IOptions<TwinOptions> options, TimeProvider clock) : IAlertOutlet, IDisposable
{
    // A redirect would send a signed message somewhere that the operator did not choose.
    private readonly HttpClient _client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) }
    )
    {
        Timeout = TimeSpan.FromSeconds(15),
    };

    public bool IsConfigured => options.Value.Webhook.Url is not null;

    public static string Sign(string secret, string id, long timestamp, string body)
    {
        var signed = Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}");
        return $"v1,{Convert.ToBase64String(HMACSHA256.HashData(WebhookOptions.KeyOf(secret)!, signed))}";
    }

    /// <summary>
    /// Null if the receiver took it; otherwise why not, without the address, which may hold a secret.
    /// </summary>
    public async Task<string?> Send(string name, string body)
    {
        // A full stop divides the parts that are signed, so an id must not hold one.
        var id = Uri.EscapeDataString(name).Replace(".", "%2E");
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds();
        var settings = options.Value.Webhook;
        using var request = new HttpRequestMessage(HttpMethod.Post, settings.Url)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", $"{timestamp}");
        request.Headers.Add("webhook-signature", Sign(settings.Secret!, id, timestamp, body));
        try
        {
            using var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            return response.IsSuccessStatusCode ? null : $"it answered {(int)response.StatusCode}";
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            return error is HttpRequestException failed ? $"{failed.HttpRequestError}" : "it did not answer in time";
        }
    }

    public void Dispose() => _client.Dispose();
}

internal static class WebhookRegistration
{
    public static IServiceCollection AddWebhooks(this IServiceCollection services) =>
        services.AddSingleton<IAlertOutlet, Webhook>();
}
