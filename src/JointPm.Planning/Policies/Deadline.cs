using JointPm.Planning.Solver.Instances;

namespace JointPm.Planning.Policies;

/// <summary>
/// Ends a search when the user cancels, or in time for its plan to be finished within the time limit.
/// </summary>
internal sealed class Deadline : IDisposable
{
    // Proving, checking, explaining and writing a plan take about this long for each machine and period.
    private const double SecondsToFinishStep = 4e-6;

    // And this long for each product at each warehouse in each period, whose vehicles have yet to be loaded.
    private const double SecondsToFinishLine = 4e-5;

    // The share of the limit that is kept for all that, at the least and at the most.
    private const double LeastShareToFinish = 0.03;
    private const double MostShareToFinish = 0.5;

    private readonly CancellationTokenSource _timer;
    private readonly CancellationTokenSource _either;

    /// <param name="spent">The time that has gone already, as on reading the scenario.</param>
    public Deadline(Instance instance, TimeSpan spent, TimeProvider clock, CancellationToken user)
    {
        var limit = instance.Scenario.Planning.TimeLimitSeconds;
        var lines = instance.Scenario.Warehouses.Sum(warehouse => warehouse.Products?.Count ?? 0);
        var ofSteps =
            ((SecondsToFinishStep * instance.Machines.Length) + (SecondsToFinishLine * lines)) * instance.Horizon;
        var toFinish = Math.Min(MostShareToFinish * limit, (LeastShareToFinish * limit) + ofSteps);
        var left = TimeSpan.FromSeconds(Math.Max(0, limit - toFinish - spent.TotalSeconds));
        _timer = new CancellationTokenSource(left, clock);
        _either = CancellationTokenSource.CreateLinkedTokenSource(_timer.Token, user);
    }

    public CancellationToken Token => _either.Token;

    public void Dispose()
    {
        _either.Dispose();
        _timer.Dispose();
    }
}
