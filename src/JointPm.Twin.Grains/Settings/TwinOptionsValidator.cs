using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains.Settings;

internal sealed class TwinOptionsValidator : IValidateOptions<TwinOptions>
{
    private const int MostDays = 36_500;

    public ValidateOptionsResult Validate(string? name, TwinOptions options) =>
        Problems(options).ToList() is { Count: > 0 } problems
            ? ValidateOptionsResult.Fail(problems)
            : ValidateOptionsResult.Success;

    private static IEnumerable<string> Problems(TwinOptions options)
    {
        if (!IsSensible(options.ReplanDebounce, least: TimeSpan.Zero))
        {
            yield return "Twin:ReplanDebounce: use from 00:00:00 to an hour";
        }

        if (!IsSensible(options.AlertInterval, least: TimeSpan.FromMilliseconds(10)))
        {
            yield return "Twin:AlertInterval: use from 00:00:00.01 to an hour";
        }

        if (!IsSensible(options.StreamHeartbeat, least: TimeSpan.FromMilliseconds(10)))
        {
            yield return "Twin:StreamHeartbeat: use from 00:00:00.01 to an hour";
        }

        if (options.KeepPlansDays is not (null or (>= 0 and <= MostDays)))
        {
            yield return $"--keep-plans: use from 0 to {MostDays:N0} days, or leave it out to keep every plan";
        }

        var webhook = options.Webhook;
        if (!IsSensible(webhook.FirstRetry, least: TimeSpan.FromMilliseconds(1)))
        {
            yield return "Twin:Webhook:FirstRetry: use from 00:00:00.001 to an hour";
        }

        if (webhook.Url is not (null or { IsAbsoluteUri: true, Scheme: "http" or "https" }))
        {
            yield return "Twin:Webhook:Url: use an address that starts with http:// or https://";
        }

        if (webhook.Url is not null && WebhookOptions.KeyOf(webhook.Secret ?? "") is null or [])
        {
            yield return "Twin:Webhook:Secret: give a secret to sign with, as text or as whsec_ and Base64";
        }
    }

    private static bool IsSensible(TimeSpan wait, TimeSpan least) => wait >= least && wait <= TimeSpan.FromHours(1);
}
