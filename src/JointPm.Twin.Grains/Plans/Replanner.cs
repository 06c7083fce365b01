using System.Data.Common;
using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Outlook;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Grains.Telemetry;
using JointPm.Twin.Storage.Plans;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains.Plans;

/// <summary>
/// Takes a fleet's state, solves it and stores the result, one fleet at a time and outside any grain's turn.
/// </summary>
internal sealed partial class Replanner(
    FleetReader reader,
    Estimates estimates,
    PlanStore plans,
    PlanRetention retention,
    IOptions<TwinOptions> options,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ServiceTelemetry telemetry,
    ILogger<Replanner> logger
) : IDisposable
{
    private readonly SemaphoreSlim _solver = new(1);

    public bool IsStopping => lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>
    /// Stores a plan or the reason for none under the version. It throws only if neither could be stored.
    /// </summary>
    /// <param name="id">Of the fleet that the version was promised to.</param>
    public async Task Run(string fleet, int id, int version, CancellationToken abandoned)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping, abandoned);
        using var turn = await _solver.TakeTurn(ending.Token);
        var at = await reader.Open(fleet);
        if (at.Id != id)
        {
            return;
        }

        var header = new PlanHeader(
            version,
            clock.GetUtcNow(),
            at.Now,
            at.Sequence,
            at.Terms.Grid.StartOf(at.Moment.NextPeriod)
        );

        var started = clock.GetTimestamp();
        Attempt attempt;
        try
        {
            attempt = await Plan(at, header, ending.Token);
        }
        catch (Exception error) when (!Outages.Explains(error) && error is not DbException)
        {
            LogFailed(logger, fleet, version, error.Message, error is InvalidInputException ? null : error);
            attempt = new Attempt(header with { Failure = error.Message }, Plan: null, Scenario: null);
        }

        // A search cut short by the shutdown is not worth putting in force; the planner starts again when it wakes.
        ending.Token.ThrowIfCancellationRequested();
        telemetry.Solved(fleet, planned: attempt.Header.Failure is null, clock.GetElapsedTime(started));
        await plans.Add(at.Id, attempt.Header, attempt.Plan, attempt.Scenario);
        if (options.Value.KeepPlansDays is { } days)
        {
            await retention.DeleteBefore(clock.GetUtcNow().AddDays(-days), at.Id, at.Moment);
        }
    }

    public void Dispose() => _solver.Dispose();

    [LoggerMessage(LogLevel.Information, "{Fleet}: plan {Version} costs {Cost:N0}, within {Gap:P2} of the optimum.")]
    private static partial void LogPlanned(ILogger logger, string fleet, int version, double cost, double gap);

    [LoggerMessage(LogLevel.Warning, "{Fleet}: plan {Version} failed, and the last plan stays in force: {Cause}")]
    private static partial void LogFailed(ILogger logger, string fleet, int version, string cause, Exception? error);

    private async Task<Attempt> Plan(FleetAt at, PlanHeader header, CancellationToken cancellation)
    {
        var opened = at.NotBeforeOpening();
        var estimate = await estimates.Of(opened, withTools: true);
        var doubts = await estimates.Doubts(opened, estimate);
        var latest = await plans.LoadLatest(at.Id, at.Point);
        var planning = new CheckedPlanning(estimate, latest, (scenario, previous, rough) =>
            Solve(scenario, previous, rough, cancellation)
        );
        return await Waiting.OnOwnThread(() => Plan(at.Name, header, planning, doubts), CancellationToken.None);
    }

    private Attempt Plan(string fleet, PlanHeader header, CheckedPlanning planning, List<Doubt> doubts)
    {
        var started = clock.GetTimestamp();
        var (scenario, found) = planning.Run();
        var plan = found with
        {
            Version = header.Version,
            CreatedAt = clock.GetUtcNow(),
            Start = header.Start,
            Sequence = header.Sequence,
            SolveSeconds = clock.GetElapsedTime(started).TotalSeconds,
            Warnings = [.. Doubt.AsWarnings(doubts, found.Shock?.ToDoubt(scenario.Currency)), .. found.Warnings],
        };
        LogPlanned(logger, fleet, plan.Version, plan.Cost.Total, plan.Gap);
        var solved = header with { CreatedAt = plan.CreatedAt, Cost = plan.Cost.Total, Gap = plan.Gap };
        return new Attempt(solved, PackedJson.Of(plan), PackedJson.Of(scenario));
    }

    /// <inheritdoc cref="CheckedPlanning.Solver"/>
    private Plan Solve(Scenario scenario, Plan? previous, bool rough, CancellationToken cancellation)
    {
        var settings = new PlannerOptions
        {
            Previous = previous,
            Explain = !rough,
            Clock = clock,
        };
        var input = rough ? scenario with { Planning = scenario.Planning with { Effort = 0 } } : scenario;
        return Planner.Solve(input, settings, cancellation);
    }

    private sealed record Attempt(PlanHeader Header, PackedJson? Plan, PackedJson? Scenario);
}
