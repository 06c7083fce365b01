namespace JointPm.Twin.Grains;

internal static class Outages
{
    /// <summary>Whether a failure comes from the database or a silo being away, so that the same call may work later.</summary>
    public static bool Explains(Exception error) => error is StorageUnavailableException or OrleansException or TimeoutException or OperationCanceledException;
}
