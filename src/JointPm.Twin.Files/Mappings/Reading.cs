using System.Text.Json;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Files.Mappings;

/// <summary>Where a file was named, which decides how its user can say more about it.</summary>
internal enum Venue
{
    /// <summary>By flags.</summary>
    Command,

    /// <summary>By the mapping that is sent with it.</summary>
    Upload,

    /// <summary>By keys beside its name.</summary>
    Scenario,
}

/// <summary>
/// One file on its way in. Every reader takes this, so that each says what it had to assume, and words its fixes for
/// the place where the user is.
/// </summary>
/// <param name="warn">Is told each warning once, however often the file is read.</param>
internal sealed class Reading(string path, TableMapping mapping, Venue venue, Action<string> warn)
{
    private readonly List<string> _said = [];

    public string Path => path;

    public TableMapping Mapping => mapping;

    /// <summary>All that it has said so far.</summary>
    public IReadOnlyList<string> Warnings => _said;

    public void Warn(string sentence) => Say(venue == Venue.Scenario ? $"{path}: {sentence}" : sentence);

    /// <summary>For <see cref="TextFile"/> to call.</summary>
    /// <param name="takesEncoding">Whether the user can name another.</param>
    public void WarnOfCodePage(bool takesEncoding)
    {
        var otherFix = takesEncoding ? $", or {Setting("encoding", "NAME")}" : "";
        Say(TextFile.CodePageWarning(venue == Venue.Scenario ? path : "The file", otherFix));
    }

    /// <summary>How to give one of a mapping's plain settings, such as "give --decimal comma".</summary>
    public string Setting(string key, string value) =>
        Worded($"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)} {Quoted(value)}", $"{key}: {value}");

    /// <summary>How to give an entry of one of a mapping's groups, such as "give --column hours=HEADING".</summary>
    public string Entry(string group, string key, string value) =>
        Worded($"--{group.TrimEnd('s')} {Quoted($"{key}={value}")}", $"{group}: {{{key}: {value}}}");

    /// <summary>How to give an option of the import itself, which is no part of the mapping.</summary>
    public string Option(string key, string value) =>
        venue == Venue.Command ? Setting(key, value) : $"send it with {key}={value}, or choose that on the page,";

    private static string Quoted(string argument) => argument.Contains(' ') ? $"\"{argument}\"" : argument;

    private string Worded(string flag, string key) =>
        venue switch
        {
            Venue.Command => $"give {flag}",
            Venue.Upload => $"put {key} in the mapping",
            _ => $"name the table as {{file: {System.IO.Path.GetFileName(path)}, {key}}}",
        };

    private void Say(string warning)
    {
        if (!_said.Contains(warning))
        {
            _said.Add(warning);
            warn(warning);
        }
    }
}
