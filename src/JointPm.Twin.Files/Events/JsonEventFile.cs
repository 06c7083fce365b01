using System.Text;
using System.Text.Json;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>A file of CloudEvents: one to a line, or any JSON that the events route takes.</summary>
internal static class JsonEventFile
{
    private const int CharsToJudgeBy = 1 << 18;

    /// <summary>Judged by how it starts, for its first line may be the whole of it.</summary>
    public static bool Holds(string path)
    {
        if (WorkbookRows.IsWorkbook(path))
        {
            return false;
        }

        using var reader = TextFile.Open(File.OpenRead(path));
        var buffer = new char[CharsToJudgeBy];
        var start = new string(buffer, 0, reader.ReadBlock(buffer));
        return Lines(() => new StringReader(start)).FirstOrDefault().Text is ['{' or '[', ..];
    }

    public static IEnumerable<ReadEvent> Read(string path)
    {
        FileLimits.CheckLines(path, Document.MostBytes);
        var lines = Lines(() => TextFile.Open(File.OpenRead(path)));

        // Line by line, one broken line costs one event and the file may be of any size. JSON that spans lines has to
        // be read whole.
        if (HasEventOnEachLine([.. lines.Take(2).Select(line => line.Text)]))
        {
            return lines.Select(line => One(line.Text) with { Line = line.Number });
        }

        var events = CloudEvents.ReadAll(Encoding.UTF8.GetBytes(Document.Load(path)));
        return events.Select((read, i) => read with { Line = -(i + 1) });
    }

    /// <summary>The first line may be the broken one, so a whole second one counts too.</summary>
    private static bool HasEventOnEachLine(string[] firstLines) =>
        firstLines is [['{', .., '}'], ..] or [['{', ..], ['{', .., '}']];

    private static ReadEvent One(string line)
    {
        try
        {
            using var document = JsonDocument.Parse(line, JsonTree.Shallow);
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
            var text = line.Trim().Trim('\uFEFF', '\u001A');
            if (text is not ([] or ['/', '/', ..] or ['#', ..] or ['`', '`', '`', ..]))
            {
                yield return (number, text);
            }
        }
    }
}
