using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client;

// What a planner does: terms, re-plans, pins and what-ifs, and the lists that follow from them.
public sealed partial class FleetClient
{
    /// <summary>The terms as they were last put or changed.</summary>
    public Task<Scenario> GetScenarioAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Ask<Scenario>(() => _twin.Scenario(asOf, knownAt), cancellationToken);

    /// <summary>Creates the fleet, or revises its terms from now on. The same terms again change nothing.</summary>
    /// <exception cref="InvalidInputException">They are not valid, or no fleet may have this name.</exception>
    public Task PutScenarioAsync(Scenario scenario, CancellationToken cancellationToken = default)
    {
        var json = scenario.ToJson();
        return Ask<Receipt>(() => _twin.PutScenario(json), cancellationToken);
    }

    /// <summary>Revises some of the terms, and returns them all.</summary>
    /// <param name="change">A merge patch in YAML or JSON, such as <c>{maintenance: {visitCost: 900}}</c>.</param>
    /// <exception cref="InvalidInputException">It is not a valid change.</exception>
    public Task<Scenario> ChangeScenarioAsync(string change, CancellationToken cancellationToken = default) =>
        Ask<Scenario>(() => _twin.ChangeScenario(change), cancellationToken);

    /// <summary>Plans again, with every event that has been acknowledged, and waits for that plan.</summary>
    /// <exception cref="PlanningFailedException">No plan could be made. The last one stays in force.</exception>
    public async Task<Plan> ReplanAsync(CancellationToken cancellationToken = default)
    {
        var version = await Retry(_twin.RequestPlan, cancellationToken).ConfigureAwait(false);
        while (true)
        {
            switch (await Retry(() => _twin.AwaitPlan(version), cancellationToken).ConfigureAwait(false))
            {
                case { Problems: { } problems }:
                    throw new PlanningFailedException(Refusal(problems).Message);
                case { Json: { } plan }:
                    return JsonFormat.Read<Plan>(plan);
            }
        }
    }

    public Task<IReadOnlyList<PinView>> GetPinsAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Ask<IReadOnlyList<PinView>>(() => _twin.Pins(asOf, knownAt), cancellationToken);

    /// <summary>Fixes a decision, and has the rest planned around it.</summary>
    /// <exception cref="InvalidInputException">It is not valid, or no plan can keep it.</exception>
    public Task<PinView> PinAsync(Pin pin, CancellationToken cancellationToken = default)
    {
        var json = JsonFormat.Write(pin);
        return Ask<PinView>(() => _twin.Pin(json), cancellationToken);
    }

    /// <summary>False if there is no such pin.</summary>
    public Task<bool> UnpinAsync(string id, CancellationToken cancellationToken = default) =>
        Retry(() => _twin.Unpin(id), cancellationToken);

    /// <summary>What is still to do in the period that holds now. Null before the first plan.</summary>
    public async Task<WorkList?> GetWorkAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    )
    {
        var answer = await Retry(() => _twin.Work(asOf, knownAt), cancellationToken).ConfigureAwait(false);
        return answer.Json is null ? null : Read<WorkList>(answer);
    }

    /// <summary>What the twin did not believe, or had to assume.</summary>
    /// <param name="subject">Null for the whole fleet's.</param>
    public Task<IReadOnlyList<DoubtView>> GetDoubtsAsync(
        string? subject = null,
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Ask<IReadOnlyList<DoubtView>>(() => _twin.Doubts(subject, asOf, knownAt), cancellationToken);

    public Task<IReadOnlyList<AlertView>> GetAlertsAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Ask<IReadOnlyList<AlertView>>(() => _twin.Alerts(asOf, knownAt), cancellationToken);

    /// <summary>
    /// Plans today's state under a change of terms, and leaves the fleet alone. Cancelling stops it in the twin too.
    /// </summary>
    /// <param name="change">As for <see cref="ChangeScenarioAsync"/>, alone or as <c>{name, change}</c>.</param>
    /// <exception cref="InvalidInputException">It is not a valid change.</exception>
    /// <exception cref="PlanningFailedException">It was stopped in the twin, or no plan could be made.</exception>
    public async Task<WhatIfReport> WhatIfAsync(string change, CancellationToken cancellationToken = default)
    {
        var id = Guid.CreateVersion7(_clock.GetUtcNow());
        await Ask<Guid>(() => _twin.StartWhatIf(id, change), cancellationToken).ConfigureAwait(false);
        try
        {
            WhatIfReport report;
            do
            {
                report = await Ask<WhatIfReport>(() => _twin.AwaitWhatIf(id), cancellationToken).ConfigureAwait(false);
            } while (report.Status == WhatIfStatus.Running);

            return report.Status == WhatIfStatus.Done
                ? report
                : throw new PlanningFailedException(report.Failure ?? "someone cancelled the what-if");
        }
        catch (OperationCanceledException)
        {
            _twin.CancelWhatIf(id).Ignore();
            throw;
        }
    }

    private static InvalidInputException Refusal(string problems) => new(JsonFormat.Read<InputProblem[]>(problems));

    private static T Read<T>(Answer answer) =>
        answer.Problems is { } problems ? throw Refusal(problems) : JsonFormat.Read<T>(answer.Json!);

    private async Task<T> Ask<T>(Func<Task<Answer>> call, CancellationToken cancellation) =>
        Read<T>(await Retry(call, cancellation).ConfigureAwait(false));
}

/// <summary>The twin could make no plan of the fleet as it stands. The message says why.</summary>
public sealed class PlanningFailedException(string message) : Exception(message);
