using JointPm.Planning;
using JointPm.Planning.Documents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JointPm.Twin.Grains;

/// <summary>Takes a fleet's state, solves it and stores the result, one fleet at a time and outside any grain's turn.</summary>
internal sealed partial class Replanner(
    FleetReader reader, PlanStore plans, TimeProvider clock, IHostApplicationLifetime lifetime, ServiceTelemetry telemetry, ILogger<Replanner> logger) : IDisposable
{
    private readonly SemaphoreSlim _solver = new(1);

    public bool IsStopping => lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>Stores a plan or the reason for none under the version. It throws only if neither could be stored.</summary>
    public async Task Run(string fleet, int version)
    {
        await _solver.WaitAsync(lifetime.ApplicationStopping);
        try
        {
            var at = await reader.Open(fleet);
            var first = at.Calendar.Grid.FirstPeriodFrom(at.Now);
            var header = new PlanHeader(version, clock.GetUtcNow(), at.Now, at.Sequence, at.Calendar.StartOf(first));

            // The scenario's ages and stocks are those at its start, so until then they are all that there is to plan from.
            var snapshot = await FleetSnapshot.Take(at.Now < at.Terms.Opening ? at with { Now = at.Terms.Opening } : at);
            var (latest, running) = await PlanVersion.InForce(plans, at);
            var started = clock.GetTimestamp();
            var (outcome, plan, input) = await Task.Factory.StartNew(
                () => Solve(header, snapshot, running, latest), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

            // A search cut short by the shutdown is not worth putting in force; the planner starts again when it wakes.
            lifetime.ApplicationStopping.ThrowIfCancellationRequested();
            telemetry.Solved(fleet, outcome.Failure is null, clock.GetElapsedTime(started));
            await plans.Add(at.Id, outcome, plan, input);
        }
        finally
        {
            _solver.Release();
        }
    }

    public void Dispose() => _solver.Dispose();

    private (PlanHeader Header, PackedJson? Plan, PackedJson? Scenario) Solve(PlanHeader header, FleetSnapshot snapshot, PlanVersion? running, PlanVersion? latest)
    {
        try
        {
            var (scenario, started) = (new Outlook(snapshot).ToPlan(running, latest), clock.GetTimestamp());
            var solved = Planner.Solve(scenario, new PlannerOptions { Previous = latest?.Policy == scenario.Planning.Policy ? latest : null, Clock = clock }, lifetime.ApplicationStopping);
            var plan = new PlanVersion(solved)
            {
                Version = header.Version,
                CreatedAt = clock.GetUtcNow(),
                Start = header.Start,
                Sequence = header.Sequence,
                SolveSeconds = clock.GetElapsedTime(started).TotalSeconds,
            };
            LogPlanned(logger, snapshot.At.Name, plan.Version, plan.Cost.Total, plan.Gap);
            return (header with { CreatedAt = plan.CreatedAt, Cost = plan.Cost.Total, Gap = plan.Gap }, PackedJson.Of(plan, JsonFormat.Options), PackedJson.Of(scenario, JsonFormat.Options));
        }
        catch (Exception error)
        {
            LogFailed(logger, snapshot.At.Name, header.Version, error.Message, error is InvalidInputException ? null : error);
            return (header with { Failure = error.Message }, null, null);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Fleet}: plan {Version} costs {Cost:N0}, within {Gap:P2} of the optimum.")]
    private static partial void LogPlanned(ILogger logger, string fleet, int version, double cost, double gap);

    [LoggerMessage(LogLevel.Warning, "{Fleet}: plan {Version} failed, and the last plan stays in force: {Cause}")]
    private static partial void LogFailed(ILogger logger, string fleet, int version, string cause, Exception? error);
}
