using JointPm.Models.Inputs;
using JointPm.Planning;
using JointPm.Planning.Documents;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.WhatIfs;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Grains.WhatIfs;

/// <summary>
/// Answers a silo's what-ifs one at a time. They have a turn of their own and leave a core free, so that no live
/// re-plan waits for one.
/// </summary>
internal sealed class WhatIfRunner(Estimates estimates, PlanStore plans, RecordStore records, TimeProvider clock)
    : IDisposable
{
    /// <summary>Of the stored reports.</summary>
    public const string Kind = "what-if";

    public const int MostKept = 100;
    public const int MostWaiting = 16;

    private readonly SemaphoreSlim _turns = new(1);
    private int _waiting;

    /// <summary>
    /// Refuses a question that could not be answered, which is better said at once than in its report.
    /// </summary>
    /// <exception cref="InvalidInputException">The change is not valid, or no plan could keep to it.</exception>
    public Task Check(FleetAt at, Question question) => Prepare(at, question);

    /// <summary>Drops a fleet's oldest reports, so that one more can be kept.</summary>
    /// <exception cref="OverloadedException">Too many are waiting.</exception>
    public async Task MakeRoom(int fleet)
    {
        if (Volatile.Read(ref _waiting) >= MostWaiting)
        {
            throw new OverloadedException(
                $"{MostWaiting} what-ifs are waiting already; ask again later, or cancel one"
            );
        }

        var surplus = (int)Math.Max(0, await records.Count(fleet, Kind) + 1 - MostKept);
        foreach (var oldest in await records.List(fleet, Kind, limit: surplus))
        {
            await records.Delete(fleet, Kind, JsonFormat.Read<WhatIfReport>(oldest).Id);
        }
    }

    public async Task<WhatIfReport> Run(
        FleetAt at,
        Question question,
        WhatIfReport asked,
        CancellationToken cancellation
    )
    {
        Interlocked.Increment(ref _waiting);
        try
        {
            using var turn = await _turns.TakeTurn(cancellation);
            var (whatIf, doubts) = await Prepare(at, question);
            var options = new PlannerOptions { Clock = clock };
            options = options with { Threads = Math.Max(1, options.Threads - 1) };
            var report = await Waiting.OnOwnThread(() => whatIf.Answer(asked, options, cancellation), cancellation);
            return report with { Warnings = [.. Doubt.AsWarnings(doubts, null), .. report.Warnings!] };
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task<(FleetWhatIf WhatIf, List<Doubt> Doubts)> Prepare(FleetAt at, Question question)
    {
        var opened = at.NotBeforeOpening();
        var estimate = await estimates.Of(opened, withTools: true);
        var latest = await plans.LoadLatest(at.Id, at.Point);
        return (new FleetWhatIf(estimate, latest, question), await estimates.Doubts(opened, estimate));
    }
}
