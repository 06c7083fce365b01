using Orleans.Concurrency;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>
/// A long job, keyed by fleet and id. It only reads the fleet, and stores nothing but its own report.
/// </summary>
[Alias("jointpm.IJobGrain")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>The report as JSON, or null if there is no such job.</summary>
    /// <param name="patience">How long to wait for a running job to end first.</param>
    [Alias("Report"), AlwaysInterleave]
    Task<string?> Report(TimeSpan patience);

    [Alias("Cancel")]
    Task Cancel();
}
