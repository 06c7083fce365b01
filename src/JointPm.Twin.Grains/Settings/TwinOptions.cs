using System.Text;

namespace JointPm.Twin.Grains.Settings;

/// <summary>The configuration section <c>Twin</c>.</summary>
internal sealed class TwinOptions
{
    public const string Section = "Twin";

    /// <summary>How long things must be quiet after a failure, forecast or revision before a re-plan.</summary>
    public TimeSpan ReplanDebounce { get; set; } = TimeSpan.FromSeconds(3);

    /// <summary>The least time between two checks of a changing fleet for alerts that have begun.</summary>
    public TimeSpan AlertInterval { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>Plans that are older are deleted after each new one. Null keeps them all.</summary>
    public double? KeepPlansDays { get; set; }

    /// <summary>
    /// How long a stream of server-sent events may be quiet before a comment keeps proxies from closing it.
    /// </summary>
    public TimeSpan StreamHeartbeat { get; set; } = TimeSpan.FromSeconds(15);

    public WebhookOptions Webhook { get; } = new();
}

internal sealed class WebhookOptions
{
    private const string SecretPrefix = "whsec_";

    /// <summary>Where alerts are posted. None are if this is not set.</summary>
    public Uri? Url { get; set; }

    public string? Secret { get; set; }

    /// <summary>The wait after a first failed delivery. It doubles with each further one, up to an hour.</summary>
    public TimeSpan FirstRetry { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>A secret with the Standard Webhooks prefix is Base64, and any other is used as it is typed.</summary>
    /// <returns>Null if it has the prefix and is not Base64.</returns>
    public static byte[]? KeyOf(string secret)
    {
        if (!secret.StartsWith(SecretPrefix, StringComparison.Ordinal))
        {
            return Encoding.UTF8.GetBytes(secret);
        }

        var encoded = secret[SecretPrefix.Length..];
        return System.Buffers.Text.Base64.IsValid(encoded) ? Convert.FromBase64String(encoded) : null;
    }
}
