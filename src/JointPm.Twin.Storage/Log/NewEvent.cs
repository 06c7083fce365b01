using JointPm.Twin.Contracts;

namespace JointPm.Twin.Storage.Log;

/// <summary>An event to append.</summary>
/// <param name="Defines">Whether it changes the fleet's terms or introduces a subject.</param>
internal sealed record NewEvent(FleetEvent Event, DateTimeOffset RecordedAt, string Stream, bool Defines)
{
    public string Sender { get; init; } = Senders.Unknown;

    /// <summary>Where folds meet it: for the shop floor's events, its time.</summary>
    public long Position =>
        Event.Type switch
        {
            EventTypes.EventVoided => EventLog.Always,
            _ when EventTypes.IsTerms(Event.Type) => EventLog.Aside,
            _ => Event.Time.UtcTicks,
        };

    /// <summary>A value for each column of the events table.</summary>
    public object?[] ToRow(int fleet, long sequence) =>
        [
            fleet,
            sequence,
            RecordedAt.UtcTicks,
            Event.Source,
            Event.Id,
            Event.Type,
            Event.Subject,
            Event.Time.UtcTicks,
            Event.Time.TotalOffsetMinutes,
            Event.Data,
            Stream,
            Position,
            Defines ? 1 : 0,
        ];
}

/// <summary>Where an appended event went.</summary>
internal readonly record struct Placed(string Stream, long Sequence, long Position);
