using JointPm.Models.Inputs;

namespace JointPm.Twin.Files.Sources;

/// <summary>Tells a workbook's format by what it holds, whatever its name says.</summary>
internal static class Books
{
    private static ReadOnlySpan<byte> StartOfZip => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> StartOfXls => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool IsWorkbook(ReadOnlySpan<byte> start) =>
        start.StartsWith(StartOfZip) || start.StartsWith(StartOfXls);

    /// <exception cref="InvalidInputException">It is a pipe.</exception>
    public static bool IsWorkbook(string path) => IsWorkbook(StartOf(path));

    /// <summary>Null if the file is not a workbook.</summary>
    public static Book? Open(string path)
    {
        var start = StartOf(path);
        if (!IsWorkbook(start))
        {
            return null;
        }

        FileLimits.CheckPacking(path);
        return Book.Explained(path, () => start.StartsWith(StartOfXls) ? new XlsBook(path) : Unpack(path));
    }

    private static Book Unpack(string path)
    {
        using var package = new Package(path);
        if (package.Has(OdsBook.Content))
        {
            return new OdsBook(path);
        }

        var main = package.LinksOf("").Find(link => link.Kind == "officeDocument")?.Target
            ?? throw new InvalidDataException("it is a zip file of something else");
        return main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase)
            ? new XlsbBook(path, package, main)
            : new XlsxBook(path, package, main);
    }

    private static byte[] StartOf(string path)
    {
        using var stream = File.OpenRead(path);
        if (!stream.CanSeek)
        {
            throw InvalidInputException.InFile(path, "is a pipe, and has to be read more than once; save it as a file");
        }

        var start = new byte[StartOfZip.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start;
    }
}
