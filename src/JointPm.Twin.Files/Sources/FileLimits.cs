using System.IO.Compression;
using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Sources;

/// <summary>Turns away, before it is parsed, a file that would cost far more than its data does.</summary>
internal static class FileLimits
{
    /// <summary>As many as a spreadsheet has.</summary>
    public const int MostColumns = 16_384;

    /// <summary>Those that hold something.</summary>
    public const int MostCells = 64_000_000;

    public const int LongestCell = 1 << 20;
    public const int LongestRow = 4 << 20;

    // Sheets are read a row at a time. Shared texts and styles are held whole.
    private const long MostSheetBytes = 1L << 30;
    private const long MostOtherBytes = 128 << 20;

    // Excel's workbooks unpack to ten or twenty times their size, and OpenDocument is wordier. A small one may do as it
    // likes.
    private const int MostExpansion = 100;
    private const int MostOpenDocumentExpansion = 300;
    private const long Harmless = 16 << 20;

    public static void CheckLines(string path, int mostBytes)
    {
        using var stream = File.OpenRead(path);
        if (stream.Length <= mostBytes)
        {
            return;
        }

        var buffer = new byte[1 << 16];
        var unbroken = 0;
        while (stream.Read(buffer) is > 0 and var read)
        {
            var lastBreak = buffer.AsSpan(0, read).LastIndexOfAny("\r\n"u8);
            unbroken = lastBreak < 0 ? unbroken + read : read - lastBreak - 1;
            if (unbroken > mostBytes)
            {
                throw InvalidInputException.InFile(
                    path,
                    $"has a line longer than {mostBytes >> 20} MiB; give each row or event a line of its own"
                );
            }
        }
    }

    /// <summary>
    /// A zip's directory can be trusted for this, because no entry is unpacked past the length that it states.
    /// </summary>
    /// <param name="mostBytes">A lower limit on all that it unpacks to.</param>
    public static void CheckPacking(string path, long mostBytes = MostSheetBytes)
    {
        using var stream = File.OpenRead(path);
        if (PartsOf(stream) is not [_, ..] parts)
        {
            return;
        }

        var expansion = parts.Exists(part => part.Name == OdsBook.Content) ? MostOpenDocumentExpansion : MostExpansion;
        var most = Math.Clamp(expansion * stream.Length, Harmless, mostBytes);
        if (parts.Sum(part => part.Bytes) > most)
        {
            throw TooLarge(path, $"unpacks to more than {most >> 20} MiB");
        }

        if (parts.Where(part => IsHeldWhole(part.Name)).Sum(part => part.Bytes) > MostOtherBytes)
        {
            throw TooLarge(path, $"holds more than {MostOtherBytes >> 20} MiB of texts and styles");
        }
    }

    private static bool IsHeldWhole(string part) =>
        part != OdsBook.Content
        && !part.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
        && !part.Contains("pivotCache/", StringComparison.OrdinalIgnoreCase);

    private static InvalidInputException TooLarge(string path, string cause) =>
        InvalidInputException.InFile(
            path,
            $"{cause}, which is the limit for a workbook of its size; save the sheet as CSV"
        );

    /// <summary>None if it is not a zip. Whoever reads it next says what is wrong with it.</summary>
    private static List<(string Name, double Bytes)> PartsOf(Stream stream)
    {
        try
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            return [.. zip.Entries.Select(entry => (entry.FullName, (double)entry.Length))];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
