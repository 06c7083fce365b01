using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Alerts;
using JointPm.Twin.Storage.Plans;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains.Alerts;

/// <summary>It looks only when it is asked to, and weighs the fleet only if something has changed since.</summary>
/// <param name="outlet">Null in a silo that sends alerts nowhere.</param>
internal sealed partial class AlertsGrain(
    FleetReader reader,
    FleetViews views,
    PlanStore plans,
    LossStore losses,
    AlertStore store,
    IOptions<TwinOptions> options,
    TimeProvider clock,
    ILogger<AlertsGrain> logger,
    IAlertOutlet? outlet = null
) : Grain, IAlertsGrain
{
    private const int MostAttempts = 16;
    private const int IdDigits = 16;
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromHours(1);

    private IGrainTimer? _look;
    private IGrainTimer? _retry;
    private bool _isAsked;
    private long? _weighedAt;
    private Basis? _weighed;
    private int _failedAttempts;
    private bool _delivering;

    private string Fleet => this.GetPrimaryKeyString();

    public Task Review()
    {
        _isAsked = true;
        var rest = _weighedAt is { } last ? options.Value.AlertInterval - clock.GetElapsedTime(last) : TimeSpan.Zero;
        _look ??= Once(LookAsAsked, Longer(rest, TimeSpan.Zero));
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

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private IGrainTimer Once(Func<Task> work, TimeSpan due) =>
        this.RegisterGrainTimer(
            work,
            new GrainTimerCreationOptions(due, Timeout.InfiniteTimeSpan) { KeepAlive = true, Interleave = true }
        );

    private async Task LookAsAsked()
    {
        _isAsked = false;
        try
        {
            await Look();
        }
        catch (NotFoundException)
        {
            // The fleet has been removed.
        }
        catch (Exception error) when (Outages.Explains(error))
        {
            // The outage is reported where it fails a request.
            _isAsked = true;
            _weighedAt = clock.GetTimestamp();
        }
        finally
        {
            _look?.Dispose();
            _look = null;
        }

        if (_isAsked)
        {
            await Review();
        }
    }

    private async Task Look()
    {
        var basis = await BasisOf(await reader.OpenLog(Fleet));
        if (basis != _weighed)
        {
            var at = await reader.Open(Fleet);
            var holding = await Task.Run(() => views.Alerts(at));
            await store.Note(at.Id, Fleet, holding, clock.GetUtcNow());
            _weighed = basis;
            _weighedAt = clock.GetTimestamp();
        }

        if (_retry is null)
        {
            await Deliver(basis.Fleet);
        }
    }

    private async Task<Basis> BasisOf(FleetAt at) =>
        new(
            at.Id,
            at.Sequence,
            (await plans.Latest(at.Id, failedToo: true))?.Version,
            await losses.Stamp(at.Id),
            at.Moment.Period,
            Hour: at.Now.UtcTicks / TimeSpan.TicksPerHour
        );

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
            while (await store.NextToDeliver(fleet) is { } alert && await IsDoneWith(alert))
            {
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
        // A restored twin gives the same number to another alert, whose content holds another time.
        var id = $"{Fleet}-{alert.Number}-{Digest.Of(alert.Json)[..IdDigits]}";
        switch (await outlet!.Send(id, alert.Json))
        {
            case Sending.Failed(var cause, var asked):
                _failedAttempts++;
                LogUndelivered(logger, Fleet, alert.Number, _failedAttempts, MostAttempts, cause);
                RetryIn(_failedAttempts < MostAttempts ? Longer(BackOff(), asked) : null);
                return _failedAttempts >= MostAttempts;
            case Sending.Held(var wait):
                RetryIn(wait);
                return false;
            default:
                return true;
        }
    }

    private TimeSpan BackOff()
    {
        var doubled = options.Value.Webhook.FirstRetry * Math.Pow(2, _failedAttempts - 1);
        return doubled < LongestBackOff ? doubled : LongestBackOff;
    }

    /// <param name="wait">Null for no retry.</param>
    private void RetryIn(TimeSpan? wait)
    {
        _retry = wait is null ? null : Once(Retry, wait.Value);

        async Task Retry()
        {
            _retry?.Dispose();
            _retry = null;
            await Deliver(_weighed!.Fleet);
        }
    }

    /// <summary>
    /// All that a fleet's alerts depend on. Those that time alone brings are noticed within the hour.
    /// </summary>
    private sealed record Basis(int Fleet, long Sequence, int? Plan, string Losses, int Period, long Hour);
}
