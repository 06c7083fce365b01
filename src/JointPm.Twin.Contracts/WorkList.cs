namespace JointPm.Twin.Contracts;

/// <summary>What is still to do in the period that holds now.</summary>
/// <param name="Plan">The version of the plan in force.</param>
/// <param name="Leases">The orders and notices whose deadlines fall by the period's end.</param>
/// <param name="Visits">Those that have to be booked by then.</param>
public sealed record WorkList(
    DateTimeOffset Start,
    DateTimeOffset End,
    int Plan,
    IReadOnlyList<MachineTask> Machines,
    IReadOnlyList<ShippingTask> Warehouses,
    IReadOnlyList<LeaseTask> Leases,
    IReadOnlyList<VisitTask> Visits,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The orders and notices with later deadlines, the earliest first.</summary>
    public IReadOnlyList<LeaseTask> LaterLeases { get; init; } = [];

    /// <summary>The same of visits.</summary>
    public IReadOnlyList<VisitTask> LaterVisits { get; init; } = [];

    /// <summary>The machines that have been ordered and have not come, or are under notice and have not gone.</summary>
    public IReadOnlyList<MoveTask> Moves { get; init; } = [];

    public IReadOnlyList<ArrivalTask> Arrivals { get; init; } = [];

    public IReadOnlyList<SalesTask> Sales { get; init; } = [];

    /// <summary>The time up to which <see cref="MachineProgress.ToReport"/> reaches.</summary>
    public DateTimeOffset ReportUntil { get; init; }
}

public sealed record MachineTask(string Id, double Hours, bool Pm)
{
    /// <summary>Units by product, in a fleet that lists products.</summary>
    public IReadOnlyDictionary<string, double>? Make { get; init; }

    public MachineProgress? Progress { get; init; }
}

/// <summary>How far a machine has come in the period. The hours are those of the whole period.</summary>
/// <param name="Since">From when its work is not on record.</param>
public sealed record MachineProgress(
    MachineCondition State,
    double PlannedHours,
    double ReportedHours,
    DateTimeOffset Since
)
{
    /// <summary>What it has done since then, if it kept to the plan.</summary>
    public IReadOnlyList<RunToReport> ToReport { get; init; } = [];

    /// <summary>When the plan had that work begin. It is later than <see cref="Since"/> if the plan is newer.</summary>
    public DateTimeOffset? PlannedFrom { get; init; }

    /// <summary>Whether the machine can have done that work only ahead of the plan.</summary>
    public bool IsEarly { get; init; }
}

/// <param name="Product">Null in a fleet that lists none.</param>
public sealed record RunToReport(string? Product, double Hours, double Units);

public sealed record ShippingTask(string Id, double Ship)
{
    /// <inheritdoc cref="MachineTask.Make"/>
    public IReadOnlyDictionary<string, double>? Cargo { get; init; }
}

public enum LeaseAction
{
    Order,
    Notice,
}

/// <param name="From">The day on which the machine is to come, or to be gone.</param>
public sealed record LeaseTask(string Machine, LeaseAction Action, DateOnly From, DateOnly DecideBy);

/// <param name="Action">What has been done already.</param>
/// <param name="From">The day on which the machine is to come, or to be gone.</param>
public sealed record MoveTask(string Machine, LeaseAction Action, DateOnly From, bool IsOverdue);

public sealed record VisitTask(DateOnly Date, DateOnly DecideBy, IReadOnlyList<string> Machines)
{
    /// <summary>Whether a pin holds the visit in its period.</summary>
    public bool IsBooked { get; init; }
}

/// <param name="Shipment">Null for what the scenario had on the road.</param>
/// <param name="Due">The first day of the period in which it should come.</param>
public sealed record ArrivalTask(string Warehouse, string? Product, string? Shipment, double Units, DateOnly Due);

/// <param name="Sold">In this period. Null if no sale is on record in it.</param>
/// <param name="LastAt">Of the latest sale on record.</param>
public sealed record SalesTask(string Warehouse, string? Product, double? Sold, DateTimeOffset? LastAt);
