using System.Text;
using ClosedXML.Excel;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Files.Tests;

public class EventTableTests : TableTest
{
    private const string Clean = """
        time,type,subject,hours,units,code
        2027-01-05 14:00,machine.produced,A,7.5,1250,
        2027-01-13 06:30,machine.failed,B,,,Öl
        """;

    [Fact]
    public void A_clean_table_reads_in_the_fleets_zone() =>
        Assert.Equal(
            [
                ("2027-01-05T13:00", EventTypes.MachineProduced, "A", """{"hours":7.5,"units":1250}"""),
                ("2027-01-13T05:30", EventTypes.MachineFailed, "B", """{"code":"Öl"}"""),
            ],
            ReadFile(Save(Clean)).Select(e => ($"{e.Time.UtcDateTime:yyyy-MM-ddTHH:mm}", e.Type, e.Subject, e.Data))
        );

    [Theory]
    [InlineData(
        "Shift report\r\n\r\n TIME ;Type;Subject;Hours (h);Units;Code\r\n05.01.2027 14:00;Machine Produced; "
            + "a ;7,5;1.250;\r\n;;;;;\r\n13.01.2027 06:30;MACHINE_FAILED;b;;;Öl\r\nTotal;;;7,5;1.250;\r\n",
        "windows-1252"
    )]
    [InlineData(
        "time\ttype\tsubject\thours\tunits\tcode\n1/5/27 2:00 "
            + "PM\tmachine.produced\tA\t7.5\t\"1,250\"\t\n1/13/27 6:30 AM\tmachine.failed\tB\t\t\tÖl",
        "utf-16"
    )]
    [InlineData(
        "sep=|\ndate|time|type|subject|hours|units|code\n5 Jan "
            + "2027|14:00:00|jointpm.machine.produced|A|7.50|1 250|n/a\n13-Jan-27|06:30|machine.failed|B|-|-|Öl",
        "utf-8"
    )]
    [InlineData(
        "code,subject,type,time,units,hours\n,A,machine.produced,46392.5833333333,1.25e3,7.5\n"
            + "Öl,B,machine.failed,2027-01-13T05:30:00Z",
        "utf-16BE"
    )]
    public void Any_usual_way_of_saving_it_gives_the_same_events_and_ids(string text, string encoding) =>
        Assert.Equal(ReadFile(Save(Clean)), ReadFile(Save(text, encoding: Encoding.GetEncoding(encoding))));

    [Fact]
    public void A_column_that_an_earlier_release_ignored_is_read_and_leaves_the_ids_as_they_were()
    {
        var without = ReadFile(Save("time,type,subject,units\n2027-01-31 18:00,demand.recorded,W,900"));

        var with = ReadFile(
            Save(
                "time;type;subject;units;From;Lost units;Stock out\n"
                    + "31.01.2027 18:00;demand.recorded;W;900;04.01.2027;25;yes"
            )
        );

        Assert.Equal(without.Single().Id, with.Single().Id);
        Assert.Equal(
            new DemandRecorded(
                900,
                new DateOrTime(Date: null, Sample.Start.AddHours(-1)),
                LostUnits: 25,
                StockOut: true,
                Product: null
            ),
            EventReader.Read(with.Single()).Event with
            {
                Envelope = null,
            }
        );
    }

    [Fact]
    public void So_does_a_workbook_with_a_cover_sheet_and_date_cells()
    {
        var path = NewPath(".xlsx");
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Cover").Cell("A1").Value = "Plant report";
        workbook
            .AddWorksheet("Data")
            .Cell("B3")
            .InsertData(
                new object[][]
                {
                    ["Date", "Time", "Type", "Subject", "Hours", "Units", "Code"],
                    [new DateTime(2027, 1, 5), TimeSpan.FromHours(14), "machine.produced", "A", 7.5, 1250],
                    [new DateTime(2027, 1, 13), TimeSpan.FromHours(6.5), "machine.failed", "B", null, null, "Öl"],
                }
            );
        workbook.SaveAs(path);

        Assert.Equal(ReadFile(Save(Clean)), ReadFile(path));
    }

    [Theory]
    [InlineData("time,type,subject\n01/02/2027,machine.failed,A", "--date-order")]
    [InlineData(
        "time,type,subject\n13/02/2027,machine.failed,A\n02/13/2027,machine.failed,A\n01/02/2027,machine.failed,A",
        "disagree"
    )]
    [InlineData("time;type;subject;units\n2027-01-05;machine.produced;A;1.250", "--decimal")]
    [InlineData("time,type,subject,units,Units\n2027-01-05,machine.produced,A,1,2", "two columns called")]
    [InlineData("when,type,subject\n2027-01-05,machine.failed,A", "has no column time")]
    public void An_ambiguous_table_asks_instead_of_guessing(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => ReadFile(Save(text))).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_repeated_hour_follows_the_rows_and_the_missing_one_moves_forward(bool newestFirst)
    {
        string[] local =
        [
            "2027-03-28 02:30",
            "2027-10-31 01:30",
            "2027-10-31 02:00",
            "2027-10-31 02:30",
            "2027-10-31 02:00",
            "2027-10-31 02:30",
            "2027-10-31 03:00",
        ];
        var rows = (newestFirst ? Enumerable.Reverse(local) : local).Select(time => $"\n{time},machine.failed,A");

        var times = ReadFile(Save($"time,type,subject{string.Concat(rows)}"))
            .Select(e => $"{e.Time.UtcDateTime:HH:mm}");

        Assert.Equal(
            ["01:30", "23:30", "00:00", "00:30", "01:00", "01:30", "02:00"],
            newestFirst ? times.Reverse() : times
        );
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void Damaged_tables_and_events_are_read_or_refused_and_never_crash()
    {
        var splinters = "\"|,|;|\n|-|/|.|:|9999|0|\\ud800|[|{|e400|\0|٣| PM|+99|(|)| min|h| CET|%|#|$".Split('|');
        var random = new Random(1);
        var path = NewPath(".csv");
        var terms = Terms;
        var refused = 0;
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = trial % 2 == 0 ? Clean : Sample.Event("1", 1);
            for (var cuts = random.Next(1, 4); cuts > 0; cuts--)
            {
                var at = random.Next(text.Length - 4);
                text = text.Remove(at, random.Next(3)).Insert(at, splinters[random.Next(splinters.Length)]);
            }

            File.WriteAllText(path, text);
            var error = Record.Exception(() =>
            {
                var read =
                    trial % 2 == 0
                        ? [.. new EventTable(ReadingOf(path), terms).Read()]
                        : CloudEvents.ReadAll(Encoding.UTF8.GetBytes(text)).ConvertAll(entry => FileRow.Of(entry, 1));
                refused +=
                    read.Exists(row => row.Problems.Count > 0)
                    || EventGate.Check([.. read.SelectMany(row => row.Events)], terms, default).Problems.Count > 0
                        ? 1
                        : 0;
            });
            Assert.True(error is null or InvalidInputException, $"{text}\n{error}");
        }

        Assert.InRange(refused, 1000, 2999);
    }
}
