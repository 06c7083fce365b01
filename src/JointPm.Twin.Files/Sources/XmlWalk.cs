using System.Buffers;
using System.Globalization;
using System.Text;
using System.Xml;

namespace JointPm.Twin.Files.Sources;

/// <summary>Walks XML by local names, so that neither prefixes nor the Strict namespaces matter.</summary>
internal static class XmlWalk
{
    private const int ChunkChars = 4096;

    /// <summary>The name of each element still to come, with the reader standing on it.</summary>
    public static IEnumerable<string> Elements(this XmlReader xml)
    {
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.LocalName;
            }
        }
    }

    /// <summary>The same for the elements inside the present one, at any depth. It stops on that one's end.</summary>
    public static IEnumerable<string> Inside(this XmlReader xml)
    {
        var depth = xml.Depth;
        var isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.LocalName;
            }
        }
    }

    /// <summary>Goes to the end of the present element.</summary>
    public static void PassOver(this XmlReader xml) => _ = xml.Inside().Count();

    public static string? Attribute(this XmlReader xml, string name)
    {
        string? value = null;
        for (var more = xml.MoveToFirstAttribute(); more && value is null; more = xml.MoveToNextAttribute())
        {
            value = xml.LocalName == name && xml.Prefix != "xmlns" ? xml.Value : null;
        }

        xml.MoveToElement();
        return value;
    }

    public static int? Whole(this XmlReader xml, string attribute) =>
        xml.Attribute(attribute) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    public static bool IsSet(this XmlReader xml, string attribute) => xml.Attribute(attribute) is "1" or "true";

    /// <summary>Adds the text of the present element, and stops on its end.</summary>
    /// <param name="atElement">Is called on each element inside.</param>
    public static StringBuilder AddText(this XmlReader xml, StringBuilder text, Action? atElement = null)
    {
        var depth = xml.Depth;
        var isEmpty = xml.IsEmptyElement;
        var chunk = ArrayPool<char>.Shared.Rent(ChunkChars);
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                atElement?.Invoke();
                CheckLength(text);
                continue;
            }

            while (xml.HasValue && xml.ReadValueChunk(chunk, 0, chunk.Length) is > 0 and var read)
            {
                CheckLength(text.Append(chunk, 0, read));
            }
        }

        ArrayPool<char>.Shared.Return(chunk);
        return text;
    }

    private static void CheckLength(StringBuilder text)
    {
        if (text.Length > FileLimits.LongestCell)
        {
            throw new InvalidDataException("a cell is longer than 1 MiB");
        }
    }
}
