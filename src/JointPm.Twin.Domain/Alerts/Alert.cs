using JointPm.Planning.Documents;

namespace JointPm.Twin.Domain.Alerts;

internal enum AlertKind
{
    PmOverdue,
    FailingMoreThanType,
    ServiceLevelAtRisk,
    LeaseNoticeNear,
    BehindPlan,
    SilentMachine,
    Doubt,
    LearningShock,
    LongDown,
    OrderOverdue,
    ReturnOverdue,
    PlanFailed,
    SessionLost,
}

/// <summary>Something that holds now and needs a person. It has one id for as long as it holds.</summary>
internal sealed record Alert(AlertKind Kind, string Subject, string Message)
{
    public string Id =>
        string.Join(
            ':',
            new object?[] { JsonFormat.NameOf(Kind), Doubt ?? Subject, Product, Occasion }.OfType<object>()
        );

    /// <summary>Set where the same trouble again is news, even while the last has not been dealt with.</summary>
    public int? Occasion { get; init; }

    /// <summary>Set where it is about one product at a warehouse.</summary>
    public string? Product { get; init; }

    /// <summary>The id of the doubt that it tells of, if it does.</summary>
    public string? Doubt { get; init; }
}

/// <summary>An alert at the moment that it began.</summary>
/// <param name="Number">From 1, for each fleet.</param>
internal sealed record RaisedAlert(long Number, string Fleet, DateTimeOffset RaisedAt, Alert Alert);

/// <summary>The alerts that held at the last look, by which the next one knows those that are new.</summary>
/// <param name="Raised">How many have begun so far.</param>
internal sealed record HeldAlerts(long Raised, string[] Ids)
{
    public static HeldAlerts None { get; } = new(0, []);

    public List<RaisedAlert> Begun(List<Alert> holding, string fleet, DateTimeOffset now) =>
        [
            .. holding
                .ExceptBy(Ids, alert => alert.Id)
                .Select((alert, i) => new RaisedAlert(Raised + i + 1, fleet, now, alert)),
        ];
}
