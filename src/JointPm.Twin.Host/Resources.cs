namespace JointPm.Twin.Host;

/// <summary>The files that are built into the binary.</summary>
internal static class Resources
{
    public static string[] Names() => typeof(Resources).Assembly.GetManifestResourceNames();

    public static string Text(string name)
    {
        var content = typeof(Resources).Assembly.GetManifestResourceStream(name);
        using var reader = new StreamReader(content ?? throw new FileNotFoundException($"{name} is not built in."));
        return reader.ReadToEnd();
    }
}
