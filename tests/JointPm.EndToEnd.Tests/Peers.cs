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
        var folder = $"{path}-{format}";
        await RunOffice(path, "--convert-to", format, "--outdir", folder, path);
        return Directory.GetFiles(folder).Single();
    }

    /// <summary>Has LibreOffice open a workbook, take some entries as if they were typed, and save it.</summary>
    /// <param name="entries">Each like <c>Machines!A6=007</c>.</param>
    public static async Task TypeInLibreOffice(string path, params string[] entries)
    {
        var typing =
            from entry in entries
            let parts = entry.Split(['!', '='], 3)
            let cell = $"""book.Sheets.getByName("{parts[0]}").getCellRangeByName("{parts[1]}")"""
            select $"{cell}.FormulaLocal = \"{parts[2]}\"";
        var macro = $"""
            <script:module xmlns:script="http://openoffice.org/2000/script"
              script:name="Module1" script:language="StarBasic">
            Sub Main
            book = StarDesktop.loadComponentFromURL("{new Uri(path)}", "_blank", 0, Array())
            {string.Join('\n', typing)}
            book.store()
            book.close(True)
            End Sub
            </script:module>
            """;

        // Its first start makes the profile, with an empty module.
        await RunOffice(path, "--terminate_after_init");
        await File.WriteAllTextAsync(
            Path.Combine(ProfileBeside(path), "user", "basic", "Standard", "Module1.xba"),
            macro
        );
        await RunOffice(path, "macro:///Standard.Module1.Main");
    }

    private static string ProfileBeside(string path) => Path.Combine(Path.GetDirectoryName(path), "office");

    private static async Task RunOffice(string path, params string[] arguments)
    {
        var program = Outside.Program("soffice");
        await Office.WaitAsync();
        try
        {
            await Bench.Execute(
                program,
                [$"-env:UserInstallation={new Uri(ProfileBeside(path))}", "--headless", .. arguments]
            );
        }
        finally
        {
            Office.Release();
        }
    }
}
