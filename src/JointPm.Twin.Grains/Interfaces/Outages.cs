using JointPm.Twin.Contracts;

namespace JointPm.Twin.Grains.Interfaces;

internal static class Outages
{
    /// <summary>
    /// Whether a failure comes from the database or a silo being away, so that the same call may work later.
    /// </summary>
    public static bool Explains(Exception error) =>
        error is StorageUnavailableException or OrleansException or TimeoutException or OperationCanceledException;
}
