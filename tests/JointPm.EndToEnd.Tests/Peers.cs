namespace JointPm.EndToEnd.Tests;

/// <summary>Other people's programs, for files and wires that we did not make ourselves.</summary>
internal static class Peers
{
    // A second LibreOffice with the same profile would hand its work to the first and return at once.
    private static readonly SemaphoreSlim Office = new(1);

    private static string Folder => Path.Combine(Repository.Root, "tests", "peers");

    public static string Script(string name)
    {
        Outside.Need(Path.Combine(Folder, "node_modules", ".package-lock.json"), "run npm ci in tests/peers");
        return Path.Combine(Folder, name);
    }

    public static Task<string> Node(string script, params string[] arguments) =>
        Bench.Execute(Outside.Program("node"), [Script(script), .. arguments]);

    /// <summary>Has LibreOffice open a file and save it in a format, and returns the new file's path.</summary>
    public static async Task<string> SavedByLibreOffice(string path, string format)
    {
        var program = Outside.Program("soffice");
        var folder = $"{path}-{format}";
        var profile = new Uri(Path.Combine(Path.GetDirectoryName(path), "office"));
        await Office.WaitAsync();
        try
        {
            await Bench.Execute(
                program,
                $"-env:UserInstallation={profile}",
                "--headless",
                "--convert-to",
                format,
                "--outdir",
                folder,
                path
            );
            return Directory.GetFiles(folder).Single();
        }
        finally
        {
            Office.Release();
        }
    }
}
