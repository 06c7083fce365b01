namespace JointPm.Twin.Grains.Cluster;

/// <summary>
/// A job that one silo at a time should do, keyed by its name. Two may overlap for a moment, so the job must bear that.
/// </summary>
[Alias("jointpm.IRoleGrain")]
internal interface IRoleGrain : IGrainWithStringKey
{
    /// <summary>
    /// Whether the silo has the role. It keeps it while it is in the cluster and asks again within each term.
    /// </summary>
    [Alias("Claim")]
    Task<bool> Claim(SiloAddress silo, TimeSpan term);
}

internal sealed class RoleGrain(IClusterMembershipService membership, TimeProvider clock) : Grain, IRoleGrain
{
    private SiloAddress? _holder;
    private long _claimedAt;

    public Task<bool> Claim(SiloAddress silo, TimeSpan term)
    {
        var isGranted = silo.Equals(_holder) || IsVacant(term);
        if (isGranted)
        {
            _holder = silo;
            _claimedAt = clock.GetTimestamp();
        }

        return Task.FromResult(isGranted);
    }

    private bool IsVacant(TimeSpan term) =>
        _holder is null
        || clock.GetElapsedTime(_claimedAt) > term
        || membership.CurrentSnapshot.GetSiloStatus(_holder).IsTerminating();
}

/// <summary>Claims roles for this silo.</summary>
internal sealed class Roles(IGrainFactory grains, ILocalSiloDetails silo)
{
    public Task<bool> Claim(string role, TimeSpan term) =>
        grains.GetGrain<IRoleGrain>(role).Claim(silo.SiloAddress, term);
}
