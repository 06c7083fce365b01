namespace JointPm.Twin.Grains.Interfaces;

/// <summary>
/// The key of a grain that belongs to a fleet. A fleet's name holds no slash, so the first one divides it.
/// </summary>
internal static class SubjectKey
{
    public static string Of(string fleet, string subject) => $"{fleet}/{subject}";

    public static string FleetOf(string key) => key[..key.IndexOf('/')];

    public static string SubjectOf(string key) => key[(key.IndexOf('/') + 1)..];
}
