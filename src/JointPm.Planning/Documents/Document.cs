using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>Reads a YAML or JSON document into a record, and gives every problem its file and line.</summary>
internal static class Document
{
    public const int MostBytes = 32 << 20;

    /// <param name="check">The record's own rules, run once it has the right shape.</param>
    /// <param name="basis">Supplies the keys that the document leaves out.</param>
    /// <param name="rewrite">Changes the document before it is read.</param>
    /// <param name="warn">Is told of numbers that may not be what their writer meant.</param>
    public static T Read<T>(
        string text,
        string? file,
        Func<T, IEnumerable<InputProblem>> check,
        T? basis = null,
        Func<Node, Node>? rewrite = null,
        Action<string>? warn = null
    )
        where T : class => Bind(() => rewrite is null ? Parse(text) : rewrite(Parse(text)), file, check, basis, warn);

    /// <summary>The same for a document that comes as nodes, such as a workbook's.</summary>
    public static T Bind<T>(
        Func<Node> root,
        string? file,
        Func<T, IEnumerable<InputProblem>> check,
        T? basis = null,
        Action<string>? warn = null
    )
        where T : class
    {
        var binder = new Binder();
        try
        {
            var value = (T?)binder.Bind(root(), typeof(T), "", basis);
            InvalidInputException.ThrowIfAny([.. binder.Problems, .. binder.Points.Refusals]);
            InvalidInputException.ThrowIfAny(check(value!));
            if (binder.Points.Doubt is { } doubt)
            {
                warn?.Invoke($"{Located(doubt)}");
            }

            return value!;
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(Located);
        }

        // A problem of a table that the document names has its own file already.
        InputProblem Located(InputProblem problem) =>
            problem.File is null
                ? problem with
                {
                    File = file,
                    Line = problem.Line ?? binder.LineOf(problem.Field),
                }
                : problem;
    }

    /// <param name="warn">Is told if its encoding had to be guessed.</param>
    public static string Load(string path, Action<string> warn)
    {
        using var stream = File.OpenRead(path);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var read)
        {
            bytes.Write(buffer, 0, read);
            if (bytes.Length > MostBytes)
            {
                throw InvalidInputException.InFile(
                    path,
                    $"is larger than {MostBytes >> 20} MiB; is it the right file?"
                );
            }
        }

        return TextFile.Decode(bytes.ToArray(), warn, path);
    }

    public static Node Parse(string text)
    {
        // Editors and web pages leave these behind, and neither means anything here.
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace('\u00A0', ' ');
        var root = LooksLikeJson(text.AsSpan().TrimStart()) ? new JsonTree(text).Parse() : new YamlTree(text).Parse();
        if (root is ScalarNode { Text: null })
        {
            throw new InvalidInputException("", "is empty; write keys and values in YAML or JSON");
        }

        return root;
    }

    /// <summary>YAML may begin with a brace too, but seldom quotes its first key.</summary>
    private static bool LooksLikeJson(ReadOnlySpan<char> text) =>
        text switch
        {
            ['/', '/' or '*', ..] => true,
            ['{', .. var rest] => rest.TrimStart() is ['"' or '/', ..],
            _ => false,
        };
}
