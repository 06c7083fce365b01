using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.Events;

/// <summary>A file of CloudEvents: one to a line, or any JSON that the events route takes.</summary>
internal static partial class JsonEventFile
{
    private const int CharsToJudgeBy = 1 << 18;

    /// <summary>Judged by how it starts, for its first line may be the whole of it.</summary>
    public static bool Holds(Reading reading)
    {
        if (Books.IsWorkbook(reading.Path))
        {
            return false;
        }

        // Whichever reader follows speaks of the encoding.
        using var reader = TextFile.Open(File.OpenRead(reading.Path), whenGuessed: () => { });
        var buffer = new char[CharsToJudgeBy];
        var start = new string(buffer, 0, reader.ReadBlock(buffer));
        return Lines(() => new StringReader(start)).FirstOrDefault().Text is { } first && Start().IsMatch(first);
    }

    public static IEnumerable<FileRow> Read(Reading reading)
    {
        var path = reading.Path;
        FileLimits.CheckLines(path, Document.MostBytes);
        var lines = Lines(() => TextFile.Open(File.OpenRead(path), () => reading.WarnOfCodePage(takesEncoding: false)));

        // Line by line, one broken line costs one event and the file may be of any size. JSON that spans lines has to
        // be read whole.
        if (HasEventOnEachLine([.. lines.Take(2).Select(line => line.Text)]))
        {
            return lines.Select(line => FileRow.Of(One(line.Text), line.Number));
        }

        var text = Document.Load(path, warn: _ => reading.WarnOfCodePage(takesEncoding: false));
        return CloudEvents.ReadAll(Encoding.UTF8.GetBytes(text)).Select((read, i) => FileRow.Of(read, -(i + 1)));
    }

    /// <summary>A table's first heading may be in brackets too.</summary>
    [GeneratedRegex(@"^(\{|\[\s*([{\[\]""/0-9]|$))")]
    private static partial Regex Start();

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
