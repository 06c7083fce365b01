using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>
/// What a table's reader needs of the scenario that names it, which has not been read as a whole yet.
/// </summary>
/// <param name="Products">Empty in a fleet of one product.</param>
internal sealed record Surroundings(
    PlanCalendar Calendar,
    string? Currency,
    List<string> MachineTypes,
    List<string> Warehouses,
    List<string> Products
);
