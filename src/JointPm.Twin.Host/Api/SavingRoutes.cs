using System.ComponentModel;
using JointPm.Planning;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Input;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Host.Api;

/// <param name="Cost">Of that policy's plan for the same input.</param>
/// <param name="Saving">That cost less the plan's own.</param>
internal sealed record SavingView(Policy Policy, CostBreakdown Cost, double Saving);

internal static class SavingRoutes
{
    private static readonly SemaphoreSlim OneAtATime = new(1);

    public static RouteGroupBuilder MapSavings(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/plans/{version:int}/saving", Saving)
            .WithMetadata(new Lasting())
            .WithName("getSaving")
            .WithSummary("What a plan saves on another policy, which is solved for the same input on request.");
        return fleets;
    }

    private static async Task<SavingView> Saving(
        string fleet,
        int version,
        [Description("reactive by default.")] string? policy,
        FleetReader reader,
        PlanStore plans,
        HttpContext context
    )
    {
        var cancellation = context.Ending();
        var at = await reader.OpenLog(fleet);
        var other = Words.Choice<Policy>(policy, "policy") ?? Policy.Reactive;
        if (await plans.Find(at.Id, version) is not { Failure: null } header)
        {
            throw PlanRoutes.NoSuch(version);
        }

        using var turn = await OneAtATime.TakeTurn(cancellation);
        var input = (await plans.Scenario(at.Id, version)).Read<Scenario>();
        var scenario = input with { Planning = input.Planning with { Policy = other } };
        var plan = await Waiting.OnOwnThread(() => Planner.Solve(scenario, options: null, cancellation), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new SavingView(other, plan.Cost, plan.Cost.Total - header.Cost);
    }
}
