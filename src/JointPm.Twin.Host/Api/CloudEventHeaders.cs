using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Host.Api;

/// <summary>
/// The attributes of a CloudEvent in HTTP's binary mode, decoded as section 3.1.3.2 of that binding says.
/// </summary>
internal static partial class CloudEventHeaders
{
    private const string Prefix = "ce-";

    public static bool HasAttributes(this IHeaderDictionary headers) =>
        headers.Keys.Any(name => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase));

    /// <summary>Null if it is not there.</summary>
    /// <exception cref="InvalidInputException">It is there twice, or is not UTF-8.</exception>
    public static string? Attribute(this IHeaderDictionary headers, string name) =>
        headers[Prefix + name] switch
        {
            [] => null,
            [var value] => PercentDecoded(Unquoted(value!), name),
            _ => throw Refusal(name, $"is given more than once; send one {Prefix}{name} header"),
        };

    private static string Unquoted(string value) =>
        Quoted().Replace(value, quoted => Escaped().Replace(quoted.Groups[1].Value, "$1"));

    /// <summary>Once only. A per cent sign that begins no byte stands for itself.</summary>
    private static string PercentDecoded(string value, string name) =>
        EncodedBytes()
            .Replace(value, run =>
            {
                var bytes = Convert.FromHexString(run.Value.Replace("%", ""));
                return Utf8.IsValid(bytes)
                    ? Encoding.UTF8.GetString(bytes)
                    : throw Refusal(
                        name,
                        $"holds {Spelling.Clip(run.Value)}, which is not UTF-8; encode its text as that, and % as %25"
                    );
            });

    private static InvalidInputException Refusal(string name, string cause) =>
        new([new InputProblem(name, cause) { Index = 0 }]);

    [GeneratedRegex(
        """
            "((?:[^"\\]|\\.)*)"
            """,
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escaped();

    [GeneratedRegex("(%[0-9A-Fa-f]{2})+")]
    private static partial Regex EncodedBytes();
}
