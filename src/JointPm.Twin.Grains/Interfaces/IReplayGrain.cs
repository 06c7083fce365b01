using JointPm.Twin.Domain.Replays;
using Orleans.Concurrency;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>
/// One replay, keyed by fleet and id. It only reads the fleet, and stores nothing but its own report.
/// </summary>
[Alias("jointpm.IReplayGrain")]
internal interface IReplayGrain : IGrainWithStringKey
{
    /// <summary>A second call does nothing.</summary>
    [Alias("Start")]
    Task Start(ReplayRequest request);

    /// <summary>The report as JSON, or null if there is no such replay.</summary>
    /// <param name="patience">How long to wait for a running replay to end first.</param>
    [Alias("Report"), AlwaysInterleave]
    Task<string?> Report(TimeSpan patience);

    [Alias("Cancel")]
    Task Cancel();
}
