using ClosedXML.Excel;

namespace JointPm.EndToEnd.Tests;

/// <summary>Workbooks that real spreadsheets have saved, and ours in their hands.</summary>
public class SpreadsheetTests(Bench bench)
{
    private const int HiddenRow = 7;

    private const string Clean = """
        id,time,type,subject,hours,units,code
        0041,2027-01-05 14:00,machine.produced,A,7.5,1250.5,
        0042,2027-01-08 22:00,machine.produced,A,37.5,2501,
        0043,2027-01-13 06:30,machine.failed,B,,,Öl  leak
        """;

    [Theory]
    [InlineData("xlsx", false), InlineData("xlsx", true), InlineData("ods", false), InlineData("xls", true)]
    [InlineData("xlsb", false)]
    public async Task A_workbook_reads_like_its_csv_and_its_faults_are_named(string format, bool countsFrom1904)
    {
        var fleet = await bench.Fleet();
        var path = await Peers.SavedByLibreOffice(Shifts(countsFrom1904), format == "xlsb" ? "xlsx" : format);
        if (format == "xlsb")
        {
            await Peers.Node("save-binary.js", path, $"{path}.xlsb", $"{HiddenRow}");
            path += ".xlsb";
        }

        await bench.On(fleet, "import", bench.Save(Clean));
        var again = await bench.On(fleet, "import", path, "--sheet", "Shifts", "--format", "json");
        var broken = await bench.On(fleet, "import", path, "--sheet", "Broken");

        Assert.Equal((0, 3), (again.Json.Number("accepted"), again.Json.Number("duplicates")));
        Assert.StartsWith("1 row(s) are hidden", Assert.Single(again.Json.At("warnings").EnumerateArray()).GetString());
        Assert.Contains(":2: column 4 (units): holds the error #DIV/0!", broken.Messages);
    }

    [Fact]
    public async Task Our_workbook_opens_in_LibreOffice_and_in_ExcelJS_with_its_text_as_text()
    {
        const string Name = "=1+1 _x0041_ <é>";
        var scenario = bench.Save(Sample.Yaml.Replace("id: A,", $"id: '{Name}',"), ".yaml");
        var path = bench.NewPath(".xlsx");
        await Bench.Run("plan", scenario, "--output", path);
        var hours = (await Bench.Run("plan", scenario, "--format", "json")).Json.Number("machines.0.periods.0.hours");

        using var saved = new XLWorkbook(await Peers.SavedByLibreOffice(path, "xlsx"));
        var read = JsonElement.Parse(await Peers.Node("read-workbook.js", path));

        var sheet = saved.Worksheet("Hours");
        var column = sheet.Row(1).Cells().Single(cell => cell.GetString() == "hours").Address.ColumnNumber;
        Assert.False(sheet.Row(2).Cells().Single(cell => cell.GetString() == Name).HasFormula);
        Assert.Equal((hours, hours), (sheet.Cell(2, column).GetDouble(), read.Number($"Hours.1.{column - 1}")));
        Assert.Equal(saved.Worksheets.Select(each => each.Name), read.EnumerateObject().Select(each => each.Name));
    }

    [Theory]
    [InlineData("xlsx"), InlineData("ods")]
    public async Task A_fleets_terms_go_through_LibreOffice_and_come_back_unchanged(string format)
    {
        var path = bench.NewPath(".xlsx");
        await Bench.Run("init", path, "--products");
        var fleet = Path.GetFileNameWithoutExtension(path);
        await bench.Twin.Http.PutAsync(fleet, new ByteArrayContent(await File.ReadAllBytesAsync(path)));
        await File.WriteAllBytesAsync(path, await bench.Twin.Http.GetByteArrayAsync($"{fleet}/scenario.xlsx"));

        var saved = await File.ReadAllBytesAsync(await Peers.SavedByLibreOffice(path, format));
        var response = await bench.Twin.Http.PutAsync(fleet, new ByteArrayContent(saved));

        // The same terms again are no revision.
        Assert.Equal((HttpStatusCode.OK, 1), (response.StatusCode, (await bench.Twin.Get(fleet)).Number("sequence")));
        Assert.Equal("Clip", (await bench.Twin.Get($"{fleet}/scenario")).Text("products.2.id"));
        Assert.Contains("Bracket", await Peers.Node("read-workbook.js", path));
    }

    /// <summary>With a title, headings in two rows, merged cells, a formula, a note and a hidden row.</summary>
    private string Shifts(bool countsFrom1904)
    {
        using var workbook = new XLWorkbook { Use1904DateSystem = countsFrom1904 };
        var zero = countsFrom1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30);
        var sheet = workbook.AddWorksheet("Shifts");
        sheet
            .Cell("A1")
            .InsertData(
                new object[][]
                {
                    ["Shift report"],
                    [],
                    ["Id", "Time", "Event", "Machine", "Production", null, "Fault code"],
                    [null, null, null, null, "Hours", "Units"],
                    [41, Days(5, 14), "machine.produced", "A", 7.5 / 24, 1250.5],
                    [42, Days(8, 22), "machine.produced", null, 37.5 / 24],
                    [43, Days(13, 6.5), "machine.failed", "B", null, null, "Öl  leak"],
                }
            );
        Array.ForEach(["A3:A4", "B3:B4", "C3:C4", "D3:D4", "E3:F3", "G3:G4", "D5:D6"], range =>
            sheet.Range(range).Merge()
        );
        sheet.Cell("F6").FormulaA1 = "F5*2";
        sheet.Cell("D7").CreateComment().AddText("Checked");
        sheet.Range("A5:A7").Style.NumberFormat.Format = "0000";
        sheet.Range("B5:B7").Style.NumberFormat.Format = "dd.mm.yy hh:mm";
        sheet.Range("E5:E7").Style.NumberFormat.Format = "[h]:mm";
        sheet.Row(HiddenRow).Hide();

        var broken = workbook.AddWorksheet("Broken");
        broken
            .Cell("A1")
            .InsertData(
                new[] { new[] { "time", "type", "subject", "units" }, ["2027-01-05", "machine.produced", "A"] }
            );
        broken.Cell("D2").FormulaA1 = "1/0";
        var path = bench.NewPath(".xlsx");
        workbook.SaveAs(path);
        return path;

        double Days(int day, double hour) => (new DateTime(2027, 1, day).AddHours(hour) - zero).TotalDays;
    }
}
