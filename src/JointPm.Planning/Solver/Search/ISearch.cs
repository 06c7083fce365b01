using JointPm.Planning.Plans;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;

namespace JointPm.Planning.Solver.Search;

/// <summary>The search for one instance, of one product or of several. The policies are written against it.</summary>
internal interface ISearch
{
    Instance Instance { get; }

    /// <summary>There is one from the start, unless pins stand in the way.</summary>
    Draft? Best { get; }

    /// <inheritdoc cref="Findings.Bound"/>
    double Bound { get; }

    /// <inheritdoc cref="Findings.Prices"/>
    Prices Prices { get; }

    /// <inheritdoc cref="Findings.Value"/>
    double Value { get; }

    /// <summary>Solves the relaxation as closely as a search that aims at some gap needs it.</summary>
    /// <param name="cutoff">It stops once the value reaches this.</param>
    void Relax(double gap, double cutoff = double.PositiveInfinity);

    /// <summary>What the relaxation's prices prove about another instance of the same scenario.</summary>
    double BoundOf(Instance other);

    /// <summary>
    /// Makes a plan of the relaxation, then improves it until the gap is reached or the rounds are spent.
    /// </summary>
    StopReason Solve(double gap, int rounds);

    /// <summary>
    /// Searches with the hint's leases and services kept for some periods, to keep what an earlier search won.
    /// </summary>
    void Follow(int periods);

    /// <summary>Improves plan and bound until the gap is reached or the rounds are spent.</summary>
    /// <param name="enough">A gap at which the plan so far is not worth improving.</param>
    StopReason Improve(double gap, int rounds, double enough = 0);
}
