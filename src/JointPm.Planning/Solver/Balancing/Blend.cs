using System.Runtime.CompilerServices;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>A weighted mean of one machine's schedules. Only its means by period are kept.</summary>
internal sealed class Blend
{
    public Blend(Schedule schedule)
    {
        Output = new double[schedule.Steps.Length];
        Services = new double[Output.Length];
        Shifts = new double[Output.Length];
        Presence = new double[Output.Length];
        MoveToward(schedule, share: 1);
    }

    public Blend(Blend other)
    {
        Cost = other.Cost;
        Output = [.. other.Output];
        Services = [.. other.Services];
        Shifts = [.. other.Shifts];
        Presence = [.. other.Presence];
    }

    public double Cost { get; private set; }

    public double[] Output { get; }

    public double[] Services { get; }

    public double[] Shifts { get; }

    public double[] Presence { get; }

    /// <summary>Gives a schedule a share of the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToward(Schedule schedule, double share)
    {
        Cost += share * (schedule.Cost - Cost);
        for (var k = 0; k < Output.Length; k++)
        {
            var step = schedule.Steps[k];
            Output[k] += share * (schedule.Output[k] - Output[k]);
            Services[k] += share * (step.Services - Services[k]);
            Shifts[k] += share * (step.Shifts - Shifts[k]);
            Presence[k] += share * ((step.OnSite ? 1 : 0) - Presence[k]);
        }
    }
}
