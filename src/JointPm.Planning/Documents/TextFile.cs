using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace JointPm.Planning.Documents;

/// <summary>The one place where users' bytes become text.</summary>
internal static class TextFile
{
    private const int Windows1252 = 1252;
    private const int ChunkBytes = 1 << 16;

    /// <summary>
    /// Decodes by the byte-order mark; with none, as UTF-16 or UTF-8 if the bytes are that, and else as Windows-1252.
    /// </summary>
    /// <param name="warn">Is told of that last guess, under which accented letters may be wrong.</param>
    /// <param name="name">What the warning calls the bytes.</param>
    public static string Decode(byte[] bytes, Action<string> warn, string name = "The text")
    {
        // Reading to the end would hold the text twice.
        using var reader = Open(new MemoryStream(bytes), () => warn(CodePageWarning(name)));
        var encoding = reader.CurrentEncoding;
        var markLength = bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        return encoding.GetString(bytes.AsSpan(markLength));
    }

    /// <summary>As <see cref="Decode"/>, for a seekable stream of any length.</summary>
    /// <param name="whenGuessed">Is called if nothing shows the encoding.</param>
    public static StreamReader Open(Stream stream, Action whenGuessed)
    {
        var encoding = Detect(stream);
        stream.Position = 0;
        var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true);

        // The first look finds a byte-order mark.
        if (reader.Peek() >= 0 && reader.CurrentEncoding.CodePage == Windows1252)
        {
            whenGuessed();
        }

        return reader;
    }

    /// <param name="otherFix">Goes on from "save it as UTF-8".</param>
    public static string CodePageWarning(string name, string otherFix = "") =>
        $"{name} is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8{otherFix}.";

    private static Encoding Detect(Stream stream)
    {
        var bytes = new byte[ChunkBytes];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);

        // Keys and headings are ASCII, so in UTF-16 every other byte of them is zero.
        var start = bytes.AsSpan(0, length);
        if (start.Count((byte)0) > length / 4)
        {
            return start.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        return IsUtf8(stream, bytes, length)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;
    }

    /// <param name="bytes">
    /// Holds the first <paramref name="length"/> bytes of the stream, which are read already.
    /// </param>
    private static bool IsUtf8(Stream stream, byte[] bytes, int length)
    {
        var chars = new char[bytes.Length];
        while (true)
        {
            var isLast = length < bytes.Length;
            var status = Utf8.ToUtf16(
                bytes.AsSpan(0, length),
                chars,
                out var read,
                out _,
                replaceInvalidSequences: false,
                isLast
            );
            if (status == OperationStatus.InvalidData || isLast)
            {
                return status != OperationStatus.InvalidData;
            }

            // A letter may straddle two chunks, so its first bytes go ahead of the next one.
            bytes.AsSpan(read..length).CopyTo(bytes);
            length -= read;
            length += stream.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, throwOnEndOfStream: false);
        }
    }
}
