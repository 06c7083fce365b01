using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Storage.Alerts;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains.Alerts;

/// <param name="outlet">Null in a silo that sends alerts nowhere.</param>
internal sealed partial class AlertsGrain(
    FleetReader reader,
    FleetViews views,
    AlertStore store,
    IOptions<TwinOptions> options,
    TimeProvider clock,
    ILogger<AlertsGrain> logger,
    IAlertOutlet? outlet = null
) : Grain, IAlertsGrain
{
    private const int MostAttempts = 16;
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromHours(1);

    private IGrainTimer? _review;
    private IGrainTimer? _retry;
    private int _failedAttempts;
    private bool _delivering;

    private string Fleet => this.GetPrimaryKeyString();

    public Task Review()
    {
        _review ??= StartTimer(Look, TimeSpan.Zero, options.Value.AlertInterval);
        return Task.CompletedTask;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Fleet}: alert {Number} did not reach the webhook (attempt {Attempt} of {Most}): {Cause}"
    )]
    private static partial void LogUndelivered(
        ILogger logger,
        string fleet,
        long number,
        int attempt,
        int most,
        string cause
    );

    private IGrainTimer StartTimer(Func<Task> work, TimeSpan due, TimeSpan period) =>
        this.RegisterGrainTimer(
            work,
            new GrainTimerCreationOptions(due, period) { KeepAlive = true, Interleave = true }
        );

    private async Task Look()
    {
        try
        {
            var at = await reader.Open(Fleet);
            var holding = await Task.Run(() => views.Alerts(at));
            await store.Note(at.Id, Fleet, holding, clock.GetUtcNow());
            if (_retry is null)
            {
                await Deliver(at.Id);
            }
        }
        catch (Exception error) when (Outages.Explains(error))
        {
            // The next look is only seconds away, and the outage is reported where it fails a request.
        }
    }

    /// <summary>
    /// Sends what has not been sent, in order. The mark moves after an answer, so a crash repeats and never loses.
    /// </summary>
    private async Task Deliver(int fleet)
    {
        if (outlet is not { IsConfigured: true } || _delivering)
        {
            return;
        }

        _delivering = true;
        try
        {
            while (await store.NextToDeliver(fleet) is { } alert)
            {
                if (!await IsDoneWith(alert))
                {
                    RetryLater(fleet);
                    return;
                }

                _failedAttempts = 0;
                await store.MarkDelivered(fleet, alert.Number);
            }
        }
        finally
        {
            _delivering = false;
        }
    }

    /// <summary>Sends an alert. It is done with once it is taken, or has failed so often that it is given up.</summary>
    private async Task<bool> IsDoneWith(FiledAlert alert)
    {
        if (await outlet!.Send($"{Fleet}-{alert.Number}", alert.Json) is not { } failure)
        {
            return true;
        }

        _failedAttempts++;
        LogUndelivered(logger, Fleet, alert.Number, _failedAttempts, MostAttempts, failure);
        return _failedAttempts >= MostAttempts;
    }

    private void RetryLater(int fleet)
    {
        var wait = options.Value.Webhook.FirstRetry * Math.Pow(2, _failedAttempts - 1);
        _retry = StartTimer(Retry, wait < LongestBackOff ? wait : LongestBackOff, Timeout.InfiniteTimeSpan);

        Task Retry()
        {
            _retry?.Dispose();
            _retry = null;
            return Deliver(fleet);
        }
    }
}
