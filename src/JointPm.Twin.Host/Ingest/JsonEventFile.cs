using System.Text;
using System.Text.Json;

namespace JointPm.Twin.Host;

/// <summary>A file of CloudEvents: one to a line, or any JSON that the events route takes.</summary>
internal static class JsonEventFile
{
    /// <summary>Judged by how it starts, for its first line may be the whole of it.</summary>
    public static bool Holds(string path)
    {
        if (TableFile.IsWorkbook(path))
        {
            return false;
        }

        using var reader = TextFile.Open(File.OpenRead(path));
        var start = new char[1 << 18];
        return Lines(() => new StringReader(new string(start, 0, reader.ReadBlock(start)))).FirstOrDefault().Text is ['{' or '[', ..];
    }

    public static IEnumerable<ReadEvent> Read(string path)
    {
        FileLimits.CheckLines(path, Document.MostBytes);
        var lines = Lines(() => TextFile.Open(File.OpenRead(path)));

        // Line by line, one broken line costs one event and the file may be of any size. JSON that spans lines has to be read whole.
        var first = lines.First().Text;
        return first is ['{', .., '}'] || lines.Skip(1).Take(1).Any(line => line.Text is ['{', .., '}'] && first[0] == '{')
            ? lines.Select(line => One(line.Text) with { Line = line.Number })
            : CloudEvents.ReadAll(Encoding.UTF8.GetBytes(Document.Load(path))).Select((read, i) => read with { Line = -(i + 1) });
    }

    private static ReadEvent One(string line)
    {
        try
        {
            using var document = JsonDocument.Parse(line, new JsonDocumentOptions { MaxDepth = Node.MostDepth });
            return CloudEvents.Read(document.RootElement);
        }
        catch (JsonException error)
        {
            return ReadEvent.Bad("", JsonTree.Explain(error));
        }
    }

    /// <summary>Without empty lines, comments, and the fence round text that was copied from a page.</summary>
    private static IEnumerable<(int Number, string Text)> Lines(Func<TextReader> open)
    {
        using var reader = open();
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.Trim().Trim('\uFEFF', '\u001A') is { Length: > 0 } text and not (['/', '/', ..] or ['#', ..] or ['`', '`', '`', ..]))
            {
                yield return (number, text);
            }
        }
    }
}
