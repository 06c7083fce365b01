using System.ComponentModel;
using JointPm.Planning;

namespace JointPm.Twin.Host;

/// <param name="Cost">Of that policy's plan for the same input.</param>
/// <param name="Saving">That cost less the plan's own.</param>
internal sealed record SavingView(Policy Policy, CostBreakdown Cost, double Saving);

internal static class SavingRoutes
{
    private static readonly SemaphoreSlim OneAtATime = new(1);

    public static RouteGroupBuilder MapSavings(this RouteGroupBuilder fleets)
    {
        fleets.MapGet("/{fleet}/plans/{version:int}/saving", Saving).WithMetadata(new Lasting()).WithSummary("What a plan saves on another policy, which is solved for the same input on request.");
        return fleets;
    }

    private static async Task<SavingView> Saving(
        string fleet, int version, [Description("reactive by default.")] string? policy, FleetReader reader, PlanStore plans, HttpContext context)
    {
        var cancellation = context.Ending();
        var (at, other) = (await reader.Open(fleet, streams: []), Words.Choice<Policy>(policy, "policy") ?? Policy.Reactive);
        var header = await plans.Find(at.Id, version) is { Failure: null } found ? found : throw PlanRoutes.NoSuch(version);
        await OneAtATime.WaitAsync(cancellation);
        try
        {
            var scenario = (await plans.Scenario(at.Id, version)).Read<Scenario>(JsonFormat.Options);
            var plan = await Task.Factory.StartNew(
                () => Planner.Solve(scenario with { Planning = scenario.Planning with { Policy = other } }, cancellationToken: cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            cancellation.ThrowIfCancellationRequested();
            return new SavingView(other, plan.Cost, plan.Cost.Total - header.Cost);
        }
        finally
        {
            OneAtATime.Release();
        }
    }
}
