using ClosedXML.Excel;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Sources;
using static JointPm.Twin.Files.Tests.RawWorkbook;

namespace JointPm.Twin.Files.Tests;

public class WorkbookTests : TableTest
{
    // 5 January 2027, as Excel for Windows counts.
    private const double Fifth = 46392;

    private static readonly string Head = Texts("time", "type", "subject", "hours");
    private static readonly string Start = Texts("2027-01-05 14:00", "machine.produced", "A");

    [Theory]
    [InlineData(1), InlineData(0)]
    public void A_workbook_may_count_from_1904_even_where_a_date_has_lost_its_format(int style)
    {
        var row = Number(Fifth - 1462 + 0.5, style) + Texts("machine.failed", "A");

        var e = ReadBook(new(Head, row) { Properties = "<x:workbookPr date1904='1'/>" }).Single();

        Assert.Equal("2027-01-05 11:00", Utc(e));
    }

    [Fact]
    public void A_strict_workbook_holds_dates_and_times_as_text()
    {
        var row =
            $"<c t='d'><v>2027-01-05T14:00:00</v></c>{Texts("machine.produced", "A")}<c t='d'><v>07:30:00</v></c>";

        var e = ReadBook(new(Head, row) { IsStrict = true }).Single();

        Assert.Equal(("2027-01-05 13:00", 7.5), (Utc(e), Field(e, "hours")));
    }

    [Theory]
    [InlineData(0.3125, 2, 7.5), InlineData(1.5625, 3, 37.5), InlineData(1.5625, 2, 37.5), InlineData(1.5625, 1, 37.5)]
    [InlineData(450, 6, 7.5)]
    public void A_format_says_what_a_number_is(double value, int style, double hours) =>
        Assert.Equal(hours, Field(ReadBook(new(Head, Start + Number(value, style))).Single(), "hours"));

    [Theory]
    [InlineData("<c t='e'><f>X1</f><v>#REF!</v></c>", "holds the error #REF!")]
    [InlineData("<c><f>D1*2</f></c>", "the formula =D1*2 with no saved result")]
    [InlineData("<c><f>D1*2</f><v/></c>", "the formula =D1*2")]
    [InlineData("<c s='4'><v>0.8</v></c>", "is in '%'")]
    [InlineData("<c s='7'><v>8</v></c>", "is in '$'")]
    [InlineData("<c s='1'><v>46392</v></c>", "holds the date or time 2027-01-05")]
    public void A_cell_that_is_not_what_it_seems_is_named(string cell, string cause) =>
        Assert.Contains(cause, Refusal(() => ReadBook(new(Head, Start + cell))));

    [Fact]
    public void A_formulas_zero_counts_only_if_something_has_calculated_it()
    {
        var book = new RawWorkbook(Head, $"{Start}<c><f>D1*2</f><v>0</v></c>");

        Assert.Equal(0, Field(ReadBook(book).Single(), "hours"));
        Assert.Contains(
            "formula",
            Refusal(() => ReadBook(book with { Properties = "<x:calcPr fullCalcOnLoad='1'/>" }))
        );
    }

    [Fact]
    public void An_id_keeps_the_zeros_that_its_format_shows() =>
        Assert.Equal("0041", ReadBook(new(Head + Texts("id"), Start + Number(8) + Number(41, style: 5))).Single().Id);

    [Fact]
    public void Hidden_rows_are_read_and_pointed_out()
    {
        Assert.Equal(2, ReadBook(new(Head, Start + Number(8), Start + Number(7)) { HiddenRow = 3 }).Count);
        Assert.Contains("1 row(s) are hidden, by a filter or by hand, from row 3", Said);
    }

    [Fact]
    public void A_merged_name_holds_for_all_its_rows_and_a_merged_amount_counts_once()
    {
        var book = new RawWorkbook(
            Head + Texts("units"),
            Start + Number(8) + Number(100),
            $"{Texts("2027-01-05 22:00")}<c r='E3'><v>90</v></c>"
        )
        {
            Tail = "<mergeCells><mergeCell ref='B2:B3'/><mergeCell ref='C2:C3'/><mergeCell ref='D2:D3'/></mergeCells>",
        };

        Assert.Equal(
            [("A", """{"hours":8,"units":100}"""), ("A", """{"units":90}""")],
            ReadBook(book).Select(e => (e.Subject, e.Data))
        );
    }

    [Fact]
    public void A_row_holds_only_its_data_however_far_its_formats_or_notes_reach()
    {
        var row = $"{Start}{Number(8)}<c r='XFC2' t='inlineStr'><is><t>note</t></is></c><c r='XFD2' s='1'/>";

        var rows = Books.Open(new RawWorkbook(Head, row).SaveAs(NewPath(".xlsx"))).Read(sheet: 0);

        Assert.Equal([4, 5], rows.Select(read => read.Filled.Length));
    }

    [Fact]
    public void Merged_headings_are_read_and_a_hidden_sheet_gives_way()
    {
        var path = NewPath(".xlsx");
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet("Data");
        sheet
            .Cell("A1")
            .InsertData(
                new object[][]
                {
                    ["Date", "Event", "Machine", "Production"],
                    [null, null, null, "Hours", "Units"],
                    [new DateTime(2027, 1, 5), "machine.produced", "A", 7.5, 310],
                }
            );
        Array.ForEach(["A1:A2", "B1:B2", "C1:C2", "D1:E1"], range => sheet.Range(range).Merge());
        sheet.CopyTo("Last year").Hide();
        workbook.SaveAs(path);

        Assert.Equal(Read("time,type,subject,hours,units\n2027-01-05,machine.produced,A,7.5,310"), ReadFile(path));
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 200, MemberType = typeof(Seeds))]
    public void A_damaged_workbook_is_read_or_refused_and_never_crashes(int seed)
    {
        string[] splinters =
        [
            "<",
            "'",
            "-9",
            "e400",
            "<c r='ZZZZ9'/>",
            "<c t='s'><v>7</v></c>",
            "<c t='d'><v>x</v></c>",
            "NaN",
        ];
        var random = new Random(seed);
        var row = Number(Fifth, 1) + Texts("machine.produced", "A") + Number(0.3, 3);
        row = row.Insert(random.Next(row.Length), splinters[random.Next(splinters.Length)]);

        Assert.True(Record.Exception(() => ReadBook(new(Head, row))) is null or InvalidInputException, row);
    }

    private List<FleetEvent> ReadBook(RawWorkbook book) => ReadFile(book.SaveAs(NewPath(".xlsx")));
}
