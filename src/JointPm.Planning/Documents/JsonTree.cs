using System.Text;
using System.Text.Json;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>Parses JSON into nodes. Comments and trailing commas are allowed, as editors allow them.</summary>
internal sealed class JsonTree(string text)
{
    private readonly byte[] _bytes = Encoding.UTF8.GetBytes(text);

    // Judged by the first key, since a later text may hold anything.
    private readonly bool _isCompact =
        text.AsSpan(Math.Max(0, text.IndexOf("\":", StringComparison.Ordinal))) is not ['"', ':', ' ', ..];
    private int _line = 1;
    private int _scanned;
    private int _values;

    /// <summary>The same limit of nesting, for JSON that is read with no tree.</summary>
    public static JsonDocumentOptions Shallow => new() { MaxDepth = Node.MostDepth };

    public Node Parse()
    {
        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Node.MostDepth,
        };
        var reader = new Utf8JsonReader(_bytes, options);
        try
        {
            reader.Read();
            var root = Read(ref reader);
            reader.Read();
            return root;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var line = error is JsonException { LineNumber: { } number } ? (int)number + 1 : _line;
            throw new InvalidInputException([new InputProblem("", Explain(error)) { Line = line }]);
        }
    }

    /// <summary>The parser's complaint, without the position that it counts from 0.</summary>
    public static string Explain(Exception error)
    {
        var complaint = error.Message.Split(" LineNumber:")[0].TrimEnd('.');
        var fix = complaint.Contains("leading zero", StringComparison.Ordinal)
            ? "write numbers with no thousands separator, and ids in quotes"
            : "check the commas, quotes and brackets";
        return $"this is not valid JSON ({complaint}); {fix}";
    }

    private Node Read(ref Utf8JsonReader reader)
    {
        var line = LineOf(reader);
        if (++_values > Node.MostValues)
        {
            throw new InvalidInputException(
                "",
                $"the document holds more than {Node.MostValues:N0} values; make it smaller"
            );
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartArray => ReadList(ref reader, line),
            JsonTokenType.StartObject => ReadMap(ref reader, line),
            JsonTokenType.String or JsonTokenType.Null => new ScalarNode(line, reader.GetString()),
            _ => new ScalarNode(line, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    private ListNode ReadList(ref Utf8JsonReader reader, int line)
    {
        var items = new List<Node>();
        var commas = new CommaWatch();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var isNumber = reader.TokenType == JsonTokenType.Number;
            items.Add(Read(ref reader));
            commas.Observe(isNumber ? items[^1] : null, reader.TokenStartIndex);
        }

        commas.Check(_isCompact);
        return new ListNode(line, items);
    }

    private MapNode ReadMap(ref Utf8JsonReader reader, int line)
    {
        var entries = new List<MapEntry>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var keyLine = LineOf(reader);
            var key = reader.GetString()!;
            reader.Read();
            entries.Add(new MapEntry(keyLine, key, Read(ref reader)));
        }

        return new MapNode(line, entries);
    }

    private int LineOf(in Utf8JsonReader reader)
    {
        var position = (int)reader.TokenStartIndex;
        _line += _bytes.AsSpan(_scanned..position).Count((byte)'\n');
        _scanned = position;
        return _line;
    }
}
