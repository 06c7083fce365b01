using System.Runtime.CompilerServices;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client;

/// <summary>
/// One fleet. Calls are retried for about a minute while the twin is away or busy, which is safe because a repeated
/// event is a duplicate. Reads take <c>asOf</c> and <c>knownAt</c> as the routes do, and throw
/// <see cref="NotFoundException"/> where those answer 404.
/// </summary>
public sealed partial class FleetClient
{
    /// <summary>Events are sent in batches of this many. Each batch is stored whole or not at all.</summary>
    public const int BatchSize = 1000;

    private const int MostAttempts = 16;
    private const double FirstWaitSeconds = 0.2;
    private const double LongestWaitSeconds = 5;

    private readonly ITwinGrain _twin;
    private readonly TimeProvider _clock;

    internal FleetClient(ITwinGrain twin, TimeProvider clock)
    {
        _twin = twin;
        _clock = clock;
    }

    /// <summary>
    /// Returns once every event is on disk. After a retry, some that were new may be counted as duplicates.
    /// </summary>
    /// <exception cref="EventsRefusedException">An event is not valid.</exception>
    public async Task<Receipt> SendAsync(IEnumerable<FleetEvent> events, CancellationToken cancellationToken = default)
    {
        var total = new Receipt(Accepted: 0, Duplicates: 0, Sequence: 0);
        var checkedEvents = events.Select(e => e ?? throw new ArgumentException("An event is null.", nameof(events)));

        // With no events, an empty batch still fetches the log's sequence.
        foreach (var batch in checkedEvents.Chunk(BatchSize).DefaultIfEmpty([]))
        {
            var outcome = await Retry(() => _twin.Send(batch), cancellationToken).ConfigureAwait(false);
            if (outcome.Receipt is null)
            {
                var sent = total.Accepted + total.Duplicates;
                throw new EventsRefusedException(
                    [.. outcome.Problems.Select(problem => problem with { Index = sent + problem.Index })],
                    total
                );
            }

            total = total.And(outcome.Receipt);
        }

        return total;
    }

    public Task<FleetView> GetAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Retry(() => _twin.Fleet(asOf, knownAt), cancellationToken);

    public Task<MachineView> GetMachineAsync(
        string id,
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => Retry(() => _twin.Machine(id, asOf, knownAt), cancellationToken);

    public async Task<IReadOnlyList<MachineView>> GetMachinesAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => await Retry(() => _twin.Machines(asOf, knownAt), cancellationToken).ConfigureAwait(false);

    public async Task<IReadOnlyList<WarehouseView>> GetWarehousesAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => await Retry(() => _twin.Warehouses(asOf, knownAt), cancellationToken).ConfigureAwait(false);

    public async Task<IReadOnlyList<ToolView>> GetToolsAsync(
        DateTimeOffset? asOf = null,
        DateTimeOffset? knownAt = null,
        CancellationToken cancellationToken = default
    ) => await Retry(() => _twin.Tools(asOf, knownAt), cancellationToken).ConfigureAwait(false);

    /// <summary>That version, or else the plan in force. Null if there is none.</summary>
    public async Task<Plan?> GetPlanAsync(int? version = null, CancellationToken cancellationToken = default) =>
        await Retry(() => _twin.Plan(version), cancellationToken).ConfigureAwait(false) is { } json
            ? JsonFormat.Read<Plan>(json)
            : null;

    /// <summary>Each plan after a version, in order and as it comes, until cancelled.</summary>
    public async IAsyncEnumerable<PlanNotice> WatchPlansAsync(
        int afterVersion,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        while (true)
        {
            foreach (
                var plan in await Retry(() => _twin.PlansAfter(afterVersion), cancellationToken).ConfigureAwait(false)
            )
            {
                afterVersion = plan.Version;
                yield return plan;
            }
        }
    }

    private static bool MayPass(Exception error) =>
        error is OrleansException or TimeoutException or StorageUnavailableException or OverloadedException;

    private async Task<T> Retry<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (attempt < MostAttempts && MayPass(error))
            {
                var seconds = Math.Min(LongestWaitSeconds, FirstWaitSeconds * Math.Pow(2, attempt - 1));
                await Task.Delay(TimeSpan.FromSeconds(seconds), _clock, cancellation).ConfigureAwait(false);
            }
        }
    }
}
