using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>One thread's tables for making and revising plans from prices, and the work that it has done.</summary>
internal sealed class Workbench(Instance instance, int seed, int threads, CancellationToken cancellation)
{
    private long _otherWork;

    public Instance Instance => instance;

    public CancellationToken Cancellation => cancellation;

    public Random Random { get; } = new(seed);

    public MachineProgramme Machines { get; } = new(instance.Horizon);

    public ShipmentProgramme Shipments { get; } = new(instance.Horizon);

    public Pricer Pricer { get; } = new(instance, threads, cancellation);

    public HourSearch Hours { get; } = new(instance, cancellation);

    public Polisher Polisher { get; } = new(instance, cancellation);

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _otherWork + Machines.Work + Shipments.Work + Pricer.Work + Hours.Work + Polisher.Work;

    public void Count(long work) => _otherWork += work;

    /// <summary>In a random order, but those with pinned hours first, since they may need the crew.</summary>
    public int[] InTurn(IEnumerable<int> machines)
    {
        var order = machines.ToArray();
        Random.Shuffle(order);
        return [.. order.OrderByDescending(m => instance.Rules.Machines[m].DemandHours())];
    }
}
