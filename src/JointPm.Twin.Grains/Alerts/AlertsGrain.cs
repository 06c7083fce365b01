using JointPm.Planning.Documents;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains;

/// <summary>Notices when one fleet's alerts begin, files each beginning, and sees it delivered to the webhook.</summary>
[Alias("jointpm.IAlertsGrain")]
internal interface IAlertsGrain : IGrainWithStringKey
{
    /// <summary>Asks for a look at the fleet soon. The planner's reminder calls it too, so it outlives any activation.</summary>
    [Alias("Review")]
    Task Review();
}

/// <summary>An alert at the moment that it began.</summary>
/// <param name="Number">From 1, for each fleet.</param>
internal sealed record RaisedAlert(long Number, string Fleet, DateTimeOffset RaisedAt, Alert Alert)
{
    public const string Kind = "alert";

    public static string KeyOf(long number) => $"{number:D19}";
}

internal sealed partial class AlertsGrain(
    FleetReader reader, PlanStore plans, RecordStore records, Webhook webhook, IOptions<TwinOptions> options, TimeProvider clock, ILogger<AlertsGrain> logger)
    : Grain, IAlertsGrain
{
    private const string StateKind = "alerting";
    private const int MostAttempts = 16;
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromHours(1);

    private IGrainTimer? _review;
    private IGrainTimer? _retry;
    private int _attempts;
    private bool _delivering;

    private string Fleet => this.GetPrimaryKeyString();

    public Task Review()
    {
        _review ??= this.RegisterGrainTimer(Look, new GrainTimerCreationOptions(TimeSpan.Zero, options.Value.AlertInterval) { KeepAlive = true, Interleave = true });
        return Task.CompletedTask;
    }

    private async Task Look()
    {
        try
        {
            await FileNewAlerts();
        }
        catch (Exception error) when (Outages.Explains(error))
        {
            // The next look is only seconds away, and the outage is reported where it fails a request.
        }
    }

    private async Task FileNewAlerts()
    {
        var at = await reader.Open(Fleet);
        var holding = await Task.Run(async () => await AlertRules.Of(await FleetSnapshot.Take(at), plans));
        var known = await Read(at.Id, "holding", new Holding(0, []));
        var begun = holding.ExceptBy(known.Ids, alert => alert.Id).Select((alert, i) => new RaisedAlert(known.Raised + i + 1, Fleet, clock.GetUtcNow(), alert)).ToList();
        if (begun.Count > 0 || holding.Count != known.Ids.Length)
        {
            await records.Put(at.Id,
            [
                .. begun.Select(raised => (RaisedAlert.Kind, RaisedAlert.KeyOf(raised.Number), JsonFormat.Write(raised))),
                (StateKind, "holding", JsonFormat.Write(new Holding(known.Raised + begun.Count, [.. holding.Select(alert => alert.Id)]))),
            ]);
        }

        if (_retry is null)
        {
            await Deliver(at.Id);
        }
    }

    /// <summary>Sends what has not been sent, in order. The mark moves only after an answer, so a crash repeats a message and never loses one.</summary>
    private async Task Deliver(int fleet)
    {
        if (!webhook.IsConfigured || _delivering)
        {
            return;
        }

        _delivering = true;
        try
        {
            while (await records.List(fleet, RaisedAlert.Kind, RaisedAlert.KeyOf(await Read(fleet, "delivered", 0L)), limit: 1) is [var body])
            {
                var number = JsonFormat.Read<RaisedAlert>(body).Number;
                if (await webhook.Send($"{Fleet}-{number}", body) is { } failure)
                {
                    LogUndelivered(logger, Fleet, number, ++_attempts, MostAttempts, failure);
                    if (_attempts < MostAttempts)
                    {
                        RetryLater(fleet);
                        return;
                    }
                }

                _attempts = 0;
                await records.Put(fleet, [(StateKind, "delivered", JsonFormat.Write(number))]);
            }
        }
        finally
        {
            _delivering = false;
        }
    }

    private void RetryLater(int fleet)
    {
        var wait = options.Value.Webhook.FirstRetry * Math.Pow(2, _attempts - 1);
        _retry = this.RegisterGrainTimer(() =>
        {
            _retry?.Dispose();
            _retry = null;
            return Deliver(fleet);
        }, new GrainTimerCreationOptions(wait < LongestBackOff ? wait : LongestBackOff, Timeout.InfiniteTimeSpan) { KeepAlive = true, Interleave = true });
    }

    private async Task<T> Read<T>(int fleet, string id, T otherwise) => await records.Get(fleet, StateKind, id) is { } json ? JsonFormat.Read<T>(json) : otherwise;

    [LoggerMessage(LogLevel.Warning, "{Fleet}: alert {Number} did not reach the webhook (attempt {Attempt} of {Most}): {Cause}")]
    private static partial void LogUndelivered(ILogger logger, string fleet, long number, int attempt, int most, string cause);

    private sealed record Holding(long Raised, string[] Ids);
}
