using JointPm.Models.Reliability;
using JointPm.Twin.Files.Lives;

namespace JointPm.Twin.Files.Tests;

public class LifeTableTests : TableTest
{
    [Theory]
    [InlineData("hours,failed,quantity\n400,1,2\n700,0,20\n900,1,0")]
    [InlineData("hours,censored,Qty\n400,0,2\n700,1,20")]
    [InlineData("Number in State,State F or S,State End Time\n2,F,400\n20,s,700")]
    [InlineData("Time to failure (min),Censored,n\n24000,Failed,2\n42000,Suspended,20")]
    [InlineData("Age;Failure;Suspension;Count\n400:00;x;;2\n700:00;;x;20\nTotal;;;22")]
    public void Lives_are_read_as_reliability_tools_keep_them(string table) =>
        Assert.Equal([new Life(400, true) { Count = 2 }, new Life(700, false) { Count = 20 }], Lives(table));

    [Theory]
    [InlineData("hours,failed,censored\n400,1,1", "says both")]
    [InlineData("hours,status\n400,2", "write F for a failure")]
    [InlineData("hours,failed,quantity\n400,1,2.5", "whole number")]
    [InlineData("hours,failed,quantity\n400,1,", "has no value")]
    [InlineData("hours\n400", "--column failed=HEADING")]
    public void What_is_in_doubt_is_refused(string table, string cause) =>
        Assert.Contains(cause, Refusal(() => Lives(table)));

    [Fact]
    public void Repairs_at_one_age_may_share_a_row()
    {
        var history = LifeTable
            .Read(ReadingOf(Save("machine,hours,failed,quantity\nM,90,1,2\nM,400,0,1")))
            .Repairs.Single();

        Assert.Equal([90, 90, 400], history.FailureAges.Append(history.End));
    }

    private List<Life> Lives(string table) => LifeTable.Read(ReadingOf(Save(table))).Lives;
}
