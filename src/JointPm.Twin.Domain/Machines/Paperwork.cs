using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Machines;

/// <summary>A machine's open order and notice. Each gives the day from which it is here, or gone.</summary>
/// <param name="CancelledAt">The last time that one was withdrawn, whether or not any was on record.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Paperwork")]
internal sealed record Paperwork(
    [property: Id(0)] DateOnly? Order,
    [property: Id(1)] DateOnly? Notice,
    [property: Id(2)] DateTimeOffset? CancelledAt
)
{
    public static Paperwork None { get; } = new(null, null, null);

    public bool TakesOrder(bool isOnSite) => !isOnSite || Notice is not null;

    public bool TakesNotice(bool isOnSite) => isOnSite || Order is not null;

    /// <summary>A second order or notice moves the date of the first.</summary>
    public Paperwork After(LeaseEvent e, bool isOnSite) =>
        e switch
        {
            LeaseOrdered order when TakesOrder(isOnSite) => this with { Order = order.From },
            LeaseNoticeGiven notice when TakesNotice(isOnSite) => this with { Notice = notice.From },
            LeaseCancelled => WithoutLastMove(isOnSite) with { CancelledAt = e.Time },
            _ => this,
        };

    public Paperwork AfterArrival(DateOnly today) => this with { Order = null, Notice = IfStillAhead(Notice, today) };

    public Paperwork AfterReturn(DateOnly today) => this with { Notice = null, Order = IfStillAhead(Order, today) };

    private static DateOnly? IfStillAhead(DateOnly? day, DateOnly today) => day > today ? day : null;

    /// <summary>Of two moves the second depends on the first, so it is the one that is withdrawn.</summary>
    private Paperwork WithoutLastMove(bool isOnSite) =>
        this switch
        {
            { Order: null } or { Notice: null } => None,
            _ when isOnSite => this with { Order = null },
            _ => this with { Notice = null },
        };
}
