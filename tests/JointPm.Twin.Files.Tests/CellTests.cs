namespace JointPm.Twin.Files.Tests;

public class CellTests : TableTest
{
    [Theory]
    [InlineData("7:30", 7.5), InlineData("1h30", 1.5), InlineData("45 min", 0.75), InlineData("71:45:00", 71.75)]
    [
        InlineData("8 h", 8),
        InlineData("7,5 h", 7.5),
        InlineData("1h 30m", 1.5),
        InlineData("2 hours and 15 minutes", 2.25)
    ]
    [
        InlineData("PT7H30M", 7.5),
        InlineData("P1DT6H", 30),
        InlineData("1 day, 6:00:00", 30),
        InlineData("1.06:00:00", 30)
    ]
    [InlineData("1d 6h", 30), InlineData("0:00:36", 0.01), InlineData("90m", 1.5), InlineData("07:30 h", 7.5)]
    public void Durations_are_read_as_people_type_them(string cell, double hours) =>
        Assert.Equal(hours, Field(One("hours", cell), "hours"));

    [Theory]
    [
        InlineData("hours", "7:75"),
        InlineData("hours", "80%"),
        InlineData("hours", "P1M"),
        InlineData("hours", "8 shifts")
    ]
    [InlineData("Hours (min)", "7:30"), InlineData("Hours (h.mm)", "7.75"), InlineData("units", "7:30")]
    [InlineData("units", "45 min"), InlineData("units", "12%"), InlineData("hours", "7-8"), InlineData("hours", "1h5")]
    public void What_could_be_misread_is_refused(string heading, string cell) =>
        Assert.Contains($"'{cell}'", Refusal(() => One(heading, cell)));

    [Theory]
    [InlineData("2027-01-05 14:00 CET", "13:00"), InlineData("2027-01-05 14:00:00 EST", "19:00")]
    [InlineData("2027-01-05 2:00 PM PST", "22:00"), InlineData("2027-01-05 14:00 (UTC)", "14:00")]
    [InlineData("2027-01-05 14:00 Asia/Tokyo", "05:00"), InlineData("2027-01-05T14:00+09:00[Asia/Tokyo]", "05:00")]
    [InlineData("Tue Jan 05 14:00:00 JST 2027", "05:00"), InlineData("5. Jan. 2027 14:00 Uhr", "13:00")]
    [InlineData("Tue Jan 05 2027 14:00:00 GMT+0200 (Eastern European Standard Time)", "12:00")]
    [InlineData("5 janvier 2027 14h00", "13:00"), InlineData("2027-01-05 14:00 America/New_York", "19:00")]
    public void A_zone_may_follow_a_time(string time, string utc) =>
        Assert.Equal($"2027-01-05 {utc}", Utc(Read($"time,type,subject\n{time},machine.failed,A").Single()));

    [Fact]
    public void Its_name_settles_the_repeated_hour() =>
        Assert.Equal(
            ["2027-10-31 01:30", "2027-10-31 00:30"],
            Read("time,type,subject\n2027-10-31 02:30 CET,machine.failed,A\n2027-10-31 02:30 CEST,machine.failed,A")
                .Select(Utc)
        );

    [Fact]
    public void A_month_is_no_day() =>
        Assert.Contains("is not a time", Refusal(() => Read("time,type,subject\nJan 2027,machine.failed,A")));

    [Fact]
    public void A_name_that_several_zones_share_is_refused() =>
        Assert.Contains("'CST'", Refusal(() => Read("time,type,subject\n2027-01-05 14:00 CST,machine.failed,A")));

    [Theory]
    [
        InlineData("'0042'", "42"),
        InlineData("'0042'", "42.0"),
        InlineData("'42'", "00042"),
        InlineData("Fräse", "FRA\u0308SE")
    ]
    [
        InlineData("Fra\u0308se", "fräse"),
        InlineData("ポンプ", "ホ\u309Aンフ\u309A"),
        InlineData("한", "\u1112\u1161\u11AB")
    ]
    [InlineData("Máy-ậ", "Ma\u0301y-a\u0323\u0302")]
    public void An_id_is_found_however_it_was_mangled(string id, string written)
    {
        Fleet = Fleet.Replace("id: A,", $"id: {id},");

        Assert.Equal(id.Trim('\''), Read($"time,type,subject\n2027-01-05,machine.failed,{written}").Single().Subject);
    }

    [Fact]
    public void Ids_that_differ_only_in_zeros_or_accents_stay_apart()
    {
        Fleet = Fleet.Replace("id: A,", "id: '07',").Replace("id: B,", "id: '007',").Replace("id: C,", "id: Côte,");

        var events = Read(
            "time,type,subject\n2027-01-05,machine.failed,007\n2027-01-05,machine.failed,7\n"
                + "2027-01-05,machine.failed,Cote"
        );

        Assert.Equal(["007", "7", "Cote"], events.Select(e => e.Subject));
    }

    [Fact]
    public void An_id_that_a_spreadsheet_has_rounded_is_refused() =>
        Assert.Contains("rounded", Refusal(() => One("id", "4.00123E+11", type: "machine.failed")));

    [Theory]
    [
        InlineData("#REF!"),
        InlineData("#N/A"),
        InlineData("#DIV/0!"),
        InlineData("#WERT!"),
        InlineData("#####"),
        InlineData("Err:502")
    ]
    public void An_error_is_named_where_it_is_used_and_nowhere_else(string error)
    {
        Assert.Contains(
            $"column 4 (units): holds {(error == "#####" ? "" : "the error ")}{error}",
            Refusal(() => One("units", error))
        );
        Assert.Equal("{}", One("units", error, type: "machine.failed").Data);
    }

    [Fact]
    public void A_row_is_no_comment_or_total_just_for_how_it_begins()
    {
        var events = Read(
            "code,time,type,subject,hours,units\n#41,2027-01-05,machine.failed,A\n# a remark\n"
                + "Total loss of pressure,2027-01-06,machine.failed,A\nTotal,,,,8,310\nTotal for January,,,,8,310"
        );

        Assert.Equal(2, events.Count);
    }

    [Theory]
    [InlineData("\t"), InlineData(",")]
    public void Units_with_a_needless_zero_are_in_doubt_under_any_separator(string separator)
    {
        var table = "time,type,subject,units\n2027-01-05,machine.produced,A,1.250".Replace(",", separator);

        Assert.Contains("--decimal", Refusal(() => Read(table)));
        Assert.Equal(1250, Field(Read(table, "{decimal: comma}").Single(), "units"));
    }

    [Fact]
    public void A_web_page_under_a_workbooks_name_is_refused_as_that() =>
        Assert.Contains(
            "web page",
            Refusal(() => ReadFile(Save("<html><table><tr><td>time</td></tr></table>", ".xls")))
        );
}
