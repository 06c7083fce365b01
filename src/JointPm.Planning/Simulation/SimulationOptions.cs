using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Simulation;

public sealed record SimulationOptions
{
    internal const int MostRuns = 1000;
    internal const int MostPeriods = 2000;

    [Within(1, MostRuns)]
    public int Runs { get; init; } = 8;

    [Within(1, MostPeriods), Description("The scenario's horizon if left out.")]
    public int? Periods { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Called, from any thread, with the share of the work that is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Receives the first run's events, in order of time.</summary>
    public Action<FloorEvent>? Emit { get; init; }
}
