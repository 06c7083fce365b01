using System.Buffers.Binary;
using System.Text;

namespace JointPm.Twin.Files.Sources;

/// <summary>The records that matter here, by their numbers in Microsoft's [MS-XLSB].</summary>
internal enum XlsbKind
{
    Row = 0,
    Blank = 1,
    PackedNumber = 2,
    Error = 3,
    Flag = 4,
    Number = 5,
    Text = 6,
    SharedText = 7,
    FormulaText = 8,
    FormulaNumber = 9,
    FormulaFlag = 10,
    FormulaError = 11,

    /// <summary>From here come the first seven kinds of cell again, each without its column.</summary>
    NextBlank = 12,
    NextSharedText = 18,
    SharedTextItem = 19,
    Format = 44,
    Style = 47,
    RichText = 62,
    WorkbookProperties = 153,
    Sheet = 156,
    Merge = 176,
    BeginCellStyles = 617,
    EndCellStyles = 618,
}

/// <summary>One record of an .xlsb part. It is good until the next one is read.</summary>
internal readonly record struct XlsbRecord(XlsbKind Kind, ReadOnlyMemory<byte> Bytes)
{
    private const int LongestRecord = 4 * FileLimits.LongestCell;

    public static IEnumerable<XlsbRecord> AllOf(Package package, string? part)
    {
        if (part is null || !package.Has(part))
        {
            yield break;
        }

        using var stream = new BufferedStream(package.Open(part));
        using var reader = new BinaryReader(stream);
        var buffer = Array.Empty<byte>();
        while (stream.ReadByte() is >= 0 and var first)
        {
            // A record's kind and its length come seven bits to a byte.
            var kind = first < 0x80 ? first : (first & 0x7F) | (reader.ReadByte() << 7);
            var length = reader.Read7BitEncodedInt();
            if (length is < 0 or > LongestRecord)
            {
                throw new InvalidDataException("a cell is longer than 1 MiB");
            }

            buffer = length > buffer.Length ? new byte[length] : buffer;
            stream.ReadExactly(buffer, 0, length);
            yield return new XlsbRecord((XlsbKind)kind, buffer.AsMemory(0, length));
        }
    }

    public byte Byte(int at) => Bytes.Span[at];

    public int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(Bytes.Span[at..]);

    public int Whole(int at) => BinaryPrimitives.ReadInt32LittleEndian(Bytes.Span[at..]);

    public double Number(int at) => BinaryPrimitives.ReadDoubleLittleEndian(Bytes.Span[at..]);

    /// <summary>
    /// Thirty bits of a whole number or of a double, and two that say which, and whether it is hundredths.
    /// </summary>
    public double PackedNumber(int at)
    {
        var bits = Whole(at);
        var value = (bits & 2) != 0 ? bits >> 2 : BitConverter.Int64BitsToDouble((long)(bits & ~3) << 32);
        return (bits & 1) != 0 ? value / 100 : value;
    }

    /// <summary>Its length in characters comes first, and is −1 for none.</summary>
    public string Text(int at) =>
        Encoding.Unicode.GetString(Bytes.Span.Slice(at + sizeof(int), checked(Math.Max(0, Whole(at)) * sizeof(char))));
}
