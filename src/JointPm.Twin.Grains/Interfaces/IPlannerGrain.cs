using Orleans.Concurrency;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>Decides when one fleet is planned again, and numbers the attempts.</summary>
[Alias("jointpm.IPlannerGrain")]
internal interface IPlannerGrain : IGrainWithStringKey
{
    /// <summary>
    /// Returns the version that will reflect all that is acknowledged. The promise outlives the silo.
    /// </summary>
    [Alias("Request")]
    Task<int> Request();

    /// <summary>Something has happened. Once things are quiet, it plans if the log says that a plan is due.</summary>
    [Alias("Nudge")]
    Task Nudge();

    /// <summary>
    /// Routine reports have come. It looks in a while whether they matter, and puts no plan off for them.
    /// </summary>
    [Alias("Glance")]
    Task Glance();

    /// <summary>The fleet has been removed, so whatever is being solved for it can stop.</summary>
    [Alias("Forget")]
    Task Forget();

    /// <summary>The last version that is stored, being solved or waiting to be.</summary>
    [Alias("LastPromised")]
    Task<int> LastPromised();

    /// <summary>Returns when the version is no longer in the making, or after a while.</summary>
    [Alias("WaitFor"), AlwaysInterleave]
    Task WaitFor(int version);
}
