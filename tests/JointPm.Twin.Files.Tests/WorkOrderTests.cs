namespace JointPm.Twin.Files.Tests;

public class WorkOrderTests : TableTest
{
    private const string Types = "types: {Breakdown: [machine.failed, machine.repaired], PM: machine.serviced}";

    [Theory]
    [InlineData("Start,End", "2027-01-05 22:00,2027-01-06 03:30")]
    [InlineData("Date,Start time,End time", "2027-01-05,22:00,03:30")]
    [InlineData("Start date,Start time,End date,End time", "05.01.2027,220000,06.01.2027,33000")]
    public void A_row_may_hold_a_start_and_an_end(string headings, string cells) =>
        Assert.Equal(
            ["failed 2027-01-05 21:00", "repaired 2027-01-06 02:30"],
            Orders($"Asset,Kind,{headings}\nA,Breakdown,{cells}")
        );

    [Fact]
    public void An_open_order_has_no_repair_yet_and_keeps_its_id_when_it_closes()
    {
        const string Row = "id,Asset,Kind,Start,End\n41,A,Breakdown,2027-01-05 08:00,";

        var open = Read(Row, $"{{{Types}}}");
        var closed = Read($"{Row}2027-01-05 14:00", $"{{{Types}}}");

        Assert.Equal(closed[..1], open);
        Assert.Equal(2, closed.Count);
    }

    [Fact]
    public void Only_the_statuses_that_are_asked_for_are_read()
    {
        const string Table = """
            Asset,Kind,State,Start,End
            A,PM,closed,2027-01-05 08:00,2027-01-05 10:00
            nobody,Nonsense,Cancelled,never,
            B,Breakdown,OPEN,2027-01-07 08:00,
            """;

        Assert.Equal(
            ["serviced 2027-01-05 07:00", "failed 2027-01-07 07:00"],
            Orders(Table, "where: {state: [Closed, Open, Finnished]}")
        );
        Assert.Equal("No row has 'Finnished' in column 3 (State).", Said);
        Assert.Contains("did you mean 'State'?", Refusal(() => Orders(Table, "where: {Stat: Closed}")));
    }

    [Fact]
    public void A_service_that_is_only_planned_renews_no_machine()
    {
        Assert.Empty(Orders("Asset,Kind,Status,Start,End\nA,PM,Open,2027-01-05 08:00,"));
        Assert.Contains("1 service order(s) are still open", Said);
    }

    [Fact]
    public void Cancelled_orders_are_pointed_out()
    {
        Orders("Asset,Kind,Status,Start\nA,PM,Cancelled,2027-01-05 08:00");

        Assert.Contains("--where Status=VALUE", Said);
    }

    [Fact]
    public void An_end_before_its_start_is_refused_unless_it_is_only_that_day()
    {
        const string Row = "Asset,Kind,Start,End\nA,Breakdown,2027-01-05 08:00,";

        Assert.Contains("before the row's start", Refusal(() => Orders($"{Row}2027-01-05 07:00")));
        Assert.Equal(["failed 2027-01-05 07:00", "repaired 2027-01-05 07:00"], Orders($"{Row}2027-01-05"));
    }

    [Fact]
    public void A_shift_with_a_start_and_an_end_is_reported_at_its_end()
    {
        var shift = Read("Machine,type,Start,End,hours\nA,machine.produced,2027-01-05 06:00,2027-01-05 14:00,7")
            .Single();

        Assert.Equal("2027-01-05 13:00", Utc(shift));
        Assert.Contains("\"from\":\"2027-01-05T06:00:00", shift.Data);
    }

    private List<string> Orders(string table, string more = "") =>
        Read(table, $"{{{Types}, {more}}}").ConvertAll(e => $"{e.Type.Split('.')[^1]} {Utc(e)}");
}
