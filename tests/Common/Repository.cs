namespace JointPm.Tests;

internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The folder of example scenarios and public data, which is not part of the repository.</summary>
    public static string Shared =>
        Environment.GetEnvironmentVariable("JOINTPM_SHARED") ?? Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "JointPm.Twin.sln")) ? folder.FullName : Find(folder.Parent);
}
