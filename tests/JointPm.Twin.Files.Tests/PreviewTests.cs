using JointPm.Planning.Documents;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Imports;

namespace JointPm.Twin.Files.Tests;

public class PreviewTests : TableTest
{
    private const string Orders = """
        No,Tag,Class,Stage,Reported,Closed on,Duration (min)
        41,a,Unplanned stop,Done,2027-01-05 08:00,2027-01-05 09:30,90
        42,B,Preventive,Cancelled,2027-01-06 08:00,,
        43,B,Preventive,Done,2027-01-07 08:00,2027-01-07 08:30,30
        """;

    [Fact]
    public async Task A_table_that_cannot_be_read_yet_gets_a_mapping_under_which_it_can()
    {
        var first = await Preview("{}");
        var second = await Preview(JsonFormat.Write(first.Mapping));

        Assert.Contains("has no column time", first.Problems.Single().Cause);
        Assert.Equal([("Unplanned stop", 1), ("Preventive", 2)], first.Words.Select(word => (word.Word, word.Rows)));
        Assert.Equal(("hours", "min"), (first.Columns[6].Fields.Single(), first.Columns[6].Note));
        Assert.Empty(second.Problems);
        Assert.Equal(
            [("A", 1, null), ("A", 1, 1.5), ("B", 1, 0.5)],
            second.Totals.Select(total => (total.Subject, total.Events, total.Hours))
        );
        Assert.Equal((1, "09:30"), (second.LeftOutRows, $"{second.Rows[1].Time:HH:mm}"));
    }

    private Task<ImportPreview> Preview(string mapping)
    {
        var reading = ReadingOf(Save(Orders), mapping);
        return Previewer.Of(reading, Terms, TryOut, runOf: _ => null);

        Task<ImportTrial> TryOut()
        {
            var trial = new ImportTrial(new EventFile(reading, Terms), isLog: false);
            trial.Run(Terms, Sample.Start, progress: _ => { }, CancellationToken.None);
            return Task.FromResult(trial);
        }
    }
}
