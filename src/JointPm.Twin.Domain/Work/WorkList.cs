namespace JointPm.Twin.Domain.Work;

/// <summary>What is still to do in the period that holds now.</summary>
/// <param name="Plan">The version of the plan in force.</param>
/// <param name="Leases">The orders and notices whose deadlines fall by the period's end.</param>
/// <param name="Visits">Those that have to be booked by then.</param>
internal sealed record WorkList(
    DateTimeOffset Start,
    DateTimeOffset End,
    int Plan,
    IReadOnlyList<MachineTask> Machines,
    IReadOnlyList<ShippingTask> Warehouses,
    IReadOnlyList<LeaseTask> Leases,
    IReadOnlyList<VisitTask> Visits,
    IReadOnlyList<string> Warnings
);

internal sealed record MachineTask(string Id, double Hours, bool Pm)
{
    /// <summary>Units by product, in a fleet that lists products.</summary>
    public IReadOnlyDictionary<string, double>? Make { get; init; }
}

internal sealed record ShippingTask(string Id, double Ship)
{
    /// <inheritdoc cref="MachineTask.Make"/>
    public IReadOnlyDictionary<string, double>? Cargo { get; init; }
}

internal enum LeaseAction
{
    Order,
    Notice,
}

/// <param name="From">The day on which the machine is to come, or to be gone.</param>
internal sealed record LeaseTask(string Machine, LeaseAction Action, DateOnly From, DateOnly DecideBy);

internal sealed record VisitTask(DateOnly Date, DateOnly DecideBy, IReadOnlyList<string> Machines);
