using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tests;

public class HeadingTests : TableTest
{
    [Theory]
    [InlineData("Run time (min)", "450"), InlineData("Hours [min]", "450"), InlineData("Run time in minutes", "450")]
    [InlineData("runtime_min", "450"), InlineData("durationSec", "27000"), InlineData("duration_s", "27000")]
    [InlineData("Minutes", "450"), InlineData("Run time (hh:mm)", "7:30"), InlineData("Duration (mm:ss)", "450:00")]
    [InlineData("Hours (h.mm)", "7.30"), InlineData("Hours (h.mm)", "7.3"), InlineData("Run time (min)", "7.5 h")]
    [
        InlineData("Run time （min）", "４５０"),
        InlineData("Running hours", "7.5"),
        InlineData("Run time (ms)", "27000000")
    ]
    public void A_unit_of_time_in_a_heading_is_honoured(string heading, string cell) =>
        Assert.Equal((7.5, ""), (Field(One(heading, cell), "hours"), Said));

    [Theory]
    [InlineData("Uptime (min)", "{columns: {hours: Uptime (min)}}", 7.5)]
    [InlineData("Uptime (min)", "{columns: {hours: Uptime}}", 7.5)]
    [InlineData("Mins worked", "{columns: {hours: Mins worked}}", 7.5)]
    [InlineData("hours", "{units: {hours: min}}", 7.5)]
    [InlineData("Hours (min)", "{units: {hours: h}}", 450)]
    [InlineData("P1000", "{columns: {hours: P1000}}", 450)]
    [InlineData("Line M", "{columns: {hours: Line M}}", 450)]
    [InlineData("Hours last 7 days", "{columns: {hours: Hours last 7 days}}", 450)]
    [InlineData("Hours this week", "{columns: {hours: Hours this week}}", 450)]
    public void So_is_one_in_a_mapped_heading_unless_the_user_says_otherwise(
        string heading,
        string mapping,
        double hours
    ) => Assert.Equal(hours, Field(One(heading, "450", mapping), "hours"));

    [Theory]
    [InlineData("Units (000s)", 2500), InlineData("Quantity (k)", 2500), InlineData("Units in thousands", 2500)]
    [InlineData("Pieces", 2.5), InlineData("Qty (dozen)", 30)]
    public void Thousands_and_dozens_are_multiplied_out(string heading, double units) =>
        Assert.Equal(units, Field(One(heading, "2.5"), "units"));

    [Theory]
    [InlineData("Cost (EUR)", "610", 610), InlineData("Cost (k€)", "0.61", 610), InlineData("cost", "610 €", 610)]
    [InlineData("Cost (EUR '000)", "€0.61", 610), InlineData("cost", "EUR 1,610.50", 1610.5)]
    public void The_fleets_currency_is_taken(string heading, string cell, double cost) =>
        Assert.Equal(cost, Field(One(heading, cell, type: "machine.serviced"), "cost"));

    [Theory]
    [
        InlineData("Cost (USD)", "610"),
        InlineData("cost_usd", "610"),
        InlineData("cost", "610 USD"),
        InlineData("cost", "$610")
    ]
    public void Another_is_refused_until_its_rate_is_given(string heading, string cell)
    {
        Assert.Contains("costs are in EUR", Refusal(() => One(heading, cell, type: "machine.serviced")));
        Assert.Equal(549, Field(One(heading, cell, "{units: {cost: 0.9 EUR}}", "machine.serviced"), "cost"));
    }

    [Fact]
    public void A_row_may_give_its_own_unit_and_currency()
    {
        const string Head = "time,type,subject,Duration,UoM,Cost,Currency\n";

        Assert.Equal(1.5, Field(Read($"{Head}2027-01-05,machine.serviced,A,90,MIN,5,EUR").Single(), "hours"));
        Assert.Contains("is in GBP", Refusal(() => Read($"{Head}2027-01-05,machine.serviced,A,90,MIN,5,GBP")));
    }

    [Theory]
    [InlineData("Hours (%)"), InlineData("Hours (EUR)"), InlineData("Units (pcs/h)")]
    public void A_unit_that_does_not_suit_is_refused(string heading) =>
        Assert.Contains("--unit", Refusal(() => One(heading, "80")));

    [Theory]
    [
        InlineData("Units (kg)", "'kg'"),
        InlineData("Run time (days)", "24 hours"),
        InlineData("Units (scrapped)", "not used")
    ]
    public void One_that_is_in_doubt_is_questioned(string heading, string warning)
    {
        One(heading, "2");

        Assert.Contains(warning, Said);
    }

    [Theory]
    [InlineData("Time (UTC)", "14:00"), InlineData("timestamp_utc", "14:00"), InlineData("Time (UTC+05:30)", "08:30")]
    [InlineData("Time (America/Chicago)", "19:00"), InlineData("Time (CET)", "12:00"), InlineData("Time EST", "18:00")]
    [InlineData("Time (local)", "12:00"), InlineData("Time (yyyy-mm-dd hh:mm UTC)", "14:00")]
    public void A_zone_in_a_heading_is_honoured_in_summer_too(string heading, string utc) =>
        Assert.Equal(
            $"2027-07-05 {utc}",
            Utc(Read($"{heading},type,subject\n2027-07-05 14:00,machine.failed,A").Single())
        );

    [Fact]
    public void A_zone_that_could_be_several_is_refused_unless_the_fleet_lies_in_one()
    {
        const string Table = "Time (IST),type,subject\n2027-01-05 14:00,machine.failed,A";
        Assert.Contains("--time-zone", Refusal(() => Read(Table)));

        Fleet = Fleet.Replace("Europe/Paris", "Asia/Kolkata");
        Assert.Equal("2027-01-05 08:30", Utc(Read(Table).Single()));
    }

    [Theory]
    [InlineData("dd/mm/yyyy", 2), InlineData("MM/DD/YYYY", 1)]
    public void A_heading_may_settle_day_and_month(string pattern, int month) =>
        Assert.Equal(month, Read($"Date ({pattern}),type,subject\n01/02/2027,machine.failed,A").Single().Time.Month);

    [Theory]
    [InlineData("time,type,subject,Run time,Output\n,,,(min),pcs")]
    [InlineData("time,type,subject,Run time (min),Output\n-,,,minutes,-")]
    [InlineData("time,type,subject,Run time,Output\nhh:mm,,,min,")]
    [InlineData("Shift report\n\n,,,Minutes,\ntime,type,subject,Run time,units")]
    [InlineData("Date,Event,Machine,Production,\n,,,Minutes,Units")]
    [InlineData("Event,,Machine,Run,Good\ntime,type,,time (min),parts")]
    public void Two_rows_of_headings_read_as_one(string headings) =>
        Assert.Equal(
            Read("time,type,subject,hours,units\n2027-01-05,machine.produced,A,7.5,310"),
            Read($"{headings}\n2027-01-05,machine.produced,A,450,310")
        );

    [Fact]
    public void Equal_headings_under_two_groups_must_be_told_apart()
    {
        const string Table = ",,,Planned,Actual\ntime,type,subject,Hours,Hours\n2027-01-05,machine.produced,A,8,6";

        Assert.Contains("two columns called", Refusal(() => Read(Table)));
        Assert.Equal(6, Field(Read(Table, "{columns: {hours: Actual Hours}}").Single(), "hours"));
        Assert.Equal(8, Field(Read(Table, "{columns: {hours: column 4}}").Single(), "hours"));
    }

    [Fact]
    public void A_title_that_mentions_time_is_no_unit() =>
        Assert.Equal(
            8,
            Field(
                Read("Report for two weeks\ntime,type,subject,Run time\n2027-01-05,machine.produced,A,8").Single(),
                "hours"
            )
        );

    [Theory]
    [InlineData("time,type,subject,Shift\n2027-01-05,machine.failed,A,early", "not used: Shift")]
    [InlineData("time,type,subject,Status\n2027-01-05,machine.failed,A,Reversed", "whatever they have under 'Status'")]
    [InlineData(
        "time,type,subject,hours,UoM\n2027-01-05,machine.produced,A,2,shifts",
        "unit or a currency that is not known"
    )]
    [InlineData("time,,type,subject\n2027-01-05,310,machine.failed,A", "no heading are not used: 2")]
    [InlineData("time,type,subject,hours\n2027-01-05,machine.failed,A,3", "column 4 (hours)")]
    public void No_column_is_dropped_in_silence(string table, string warning)
    {
        Read(table);

        Assert.Contains(warning, Said);
    }

    [Fact]
    public void Machines_and_warehouses_may_each_have_a_column() =>
        Assert.Equal(
            ["A", "W"],
            Read("Date,Event,Machine,Depot,Qty\n2027-01-05,machine.produced,a,,5\n2027-01-05,demand.recorded,,w,5")
                .Select(e => e.Subject)
        );

    [Theory]
    [InlineData("Command", "give --column time=HEADING")]
    [InlineData("Upload", "put columns: {time: HEADING} in the mapping")]
    public void A_fix_is_worded_for_the_place_where_the_user_is(string venue, string fix)
    {
        var reading = ReadingOf(
            Save("when,type,subject\n2027-01-05,machine.failed,A"),
            venue: Enum.Parse<Venue>(venue)
        );

        Assert.EndsWith(fix, Refusal(() => _ = new EventTable(reading, Terms)));
    }
}
