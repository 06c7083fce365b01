namespace JointPm.Tests;

/// <summary>
/// Things that a test needs from outside the repository. Without one it skips, except in CI, where it fails.
/// </summary>
internal static class Outside
{
    public static string SharedFile(string name) =>
        Need(Path.Combine(Repository.Shared, name), $"{name} is not in ../shared or JOINTPM_SHARED");

    public static string Program(string name) => Need(Computer.Find(name), $"{name} is not installed");

    public static string Need(string path, string reason)
    {
        if (!File.Exists(path))
        {
            Assert.SkipUnless(Environment.GetEnvironmentVariable("JOINTPM_NO_SKIPS") == "1", reason);
            Assert.Fail(reason);
        }

        return path;
    }
}
