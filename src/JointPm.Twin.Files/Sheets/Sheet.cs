using System.Globalization;
using System.Text;
using CsvHelper;

namespace JointPm.Twin.Files.Sheets;

/// <summary>A number that a reader wants as a percentage.</summary>
internal readonly record struct Share(double Value);

/// <summary>A number whose decimals matter to a reader.</summary>
internal readonly record struct Precise(double Value, int Decimals);

/// <summary>
/// A table of texts, numbers, dates and flags, which a terminal, a CSV file or a workbook can each show in its own way.
/// </summary>
internal sealed record Sheet(string Title, IReadOnlyList<string> Headings, IEnumerable<object?[]> Rows)
{
    private const int DecimalsInCsv = 6;

    /// <summary>Set for a sheet of a workbook that people fill in.</summary>
    public Form? Form { get; init; }

    /// <summary>A row for each item, and a column for each heading with what it shows.</summary>
    public static Sheet Of<T>(
        string title,
        IEnumerable<T> items,
        params (string Heading, Func<T, object?> Value)[] columns
    ) =>
        new(
            title,
            Array.ConvertAll(columns, column => column.Heading),
            items.Select(item => Array.ConvertAll(columns, column => column.Value(item)))
        );

    /// <summary>Adding zero turns the −0 of a tiny negative number into 0.</summary>
    public static double Rounded(double value, int decimals) => Math.Round(value, decimals) + 0.0;

    public static double? NumberOf(object? cell) =>
        cell switch
        {
            double number => number,
            int whole => whole,
            long whole => whole,
            Share share => share.Value,
            Precise precise => precise.Value,
            _ => null,
        };

    /// <summary>Text beyond ASCII gets a byte-order mark, without which Excel does not read it as UTF-8.</summary>
    public byte[] ToCsv()
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, CultureInfo.InvariantCulture))
        {
            foreach (var row in Rows.Prepend([.. Headings]))
            {
                Array.ForEach(row, cell => csv.WriteField(Field(cell)));
                csv.NextRecord();
            }
        }

        var written = text.ToString();
        return [.. Ascii.IsValid(written) ? [] : Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(written)];
    }

    /// <summary>A spreadsheet would run text that begins like a formula, unless an apostrophe comes first.</summary>
    private static string Field(object? cell) =>
        cell switch
        {
            string text => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text,
            DateOnly date => $"{date:O}",
            bool flag => flag ? "true" : "false",
            _ => NumberOf(cell) is { } number ? $"{Rounded(number, DecimalsInCsv)}" : "",
        };
}
