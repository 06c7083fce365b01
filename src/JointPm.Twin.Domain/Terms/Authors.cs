namespace JointPm.Twin.Domain.Terms;

/// <summary>Who revised the terms is part of the revision's source, and so goes wherever the log goes.</summary>
internal static class Authors
{
    /// <summary>In characters. Once escaped, the longest name still fits a source.</summary>
    public const int LongestName = 48;

    public const string Nobody = "/jointpm/terms";

    private const string Named = $"{Nobody}?by=";

    public static string SourceOf(string? author)
    {
        var name = string.Concat((author ?? "").Trim().Where(letter => !char.IsControl(letter)).Take(LongestName));
        return name.Length == 0 ? Nobody : Named + Uri.EscapeDataString(name);
    }

    /// <summary>Null if it names nobody.</summary>
    public static string? Of(string source) =>
        source.StartsWith(Named, StringComparison.Ordinal) ? Uri.UnescapeDataString(source[Named.Length..]) : null;
}
