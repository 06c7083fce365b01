using System.Buffers.Binary;
using JointPm.Twin.Files.Cells;
using OpenMcdf;

namespace JointPm.Twin.Files.Sources;

/// <summary>
/// The error cells of an .xls workbook, which the library reads as empty. Records are as in Microsoft's [MS-XLS].
/// </summary>
internal sealed class XlsErrors
{
    private const int Formula = 0x0006;
    private const int EndOfPart = 0x000A;
    private const int DateSystem = 0x0022;
    private const int Encryption = 0x002F;
    private const int FlagOrError = 0x0205;
    private const int StartOfPart = 0x0809;
    private const byte Worksheet = 0x10;

    private readonly Dictionary<(int Sheet, int Line, int Column), Cell> _errors = [];
    private int _sheet = -1;
    private int _depth;

    public XlsErrors(string path)
    {
        using var file = RootStorage.OpenRead(path);
        using var stream = new BufferedStream(file.OpenStream(file.ContainsEntry("Workbook") ? "Workbook" : "Book"));
        var head = new byte[2 * sizeof(ushort)];
        var body = new byte[ushort.MaxValue];
        while (stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length)
        {
            var kind = ShortAt(head, 0);
            var record = body.AsSpan(0, ShortAt(head, sizeof(ushort)));
            if (kind == Encryption || stream.ReadAtLeast(record, record.Length, false) < record.Length)
            {
                return;
            }

            Take(kind, record);
        }
    }

    public bool CountsFrom1904 { get; private set; }

    /// <summary>Null if the cell holds none.</summary>
    public Cell? At(int sheet, int line, int column) =>
        _errors.TryGetValue((sheet, line, column), out var error) ? error : null;

    private static int ShortAt(ReadOnlySpan<byte> bytes, int at) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    /// <summary>A cell's record begins with its row, its column and its style, of two bytes each.</summary>
    private void Take(int kind, ReadOnlySpan<byte> record)
    {
        switch (kind)
        {
            case StartOfPart:
                // A chart on a sheet is a part within the sheet's.
                _sheet += _depth == 0 && record is [_, _, Worksheet, ..] ? 1 : 0;
                _depth++;
                break;
            case EndOfPart:
                _depth--;
                break;
            case DateSystem:
                CountsFrom1904 = record is [1, ..];
                break;
            case FlagOrError when _depth == 1 && record is [_, _, _, _, _, _, var code, 1, ..]:
                Note(record, code);
                break;
            case Formula when record is [_, _, _, _, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..]:
                Note(record, code);
                break;
        }
    }

    private void Note(ReadOnlySpan<byte> record, byte code) =>
        _errors[(_sheet, ShortAt(record, 0) + 1, ShortAt(record, sizeof(ushort)))] = CellFormat.OfError(code);
}
