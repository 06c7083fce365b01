using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;

namespace JointPm.EndToEnd.Tests.Wires;

public class HttpTests(Bench bench)
{
    private HttpClient Http => bench.Twin.Http;

    [Theory]
    [InlineData("gzip"), InlineData("deflate"), InlineData("br")]
    public async Task A_packed_body_is_taken_whole_or_not_at_all(string coding)
    {
        var fleet = await bench.Fleet();
        var events = Encoding.UTF8.GetBytes(
            string.Join('\n', Enumerable.Range(0, 50).Select(i => Sample.Event($"{i}", i)))
        );
        var packed = Packed(events, coding);

        Assert.Equal(HttpStatusCode.BadRequest, await Post(packed[..^4], coding));
        Assert.Equal(HttpStatusCode.BadRequest, await Post(events, coding));
        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge,
            await Post(Packed(new byte[(32 << 20) + 1], coding), coding)
        );
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, await Post(packed, "zstd"));
        Assert.Equal(0, (await bench.Twin.Get(fleet)).Number("events"));
        Assert.Equal(HttpStatusCode.OK, await Post(packed, coding));
        Assert.Equal(HttpStatusCode.OK, await Post(events, "utf-8"));
        Assert.Equal(50, (await bench.Twin.Get(fleet)).Number("events"));

        async Task<HttpStatusCode> Post(byte[] body, string named) =>
            (
                await Http.PostAsync(
                    $"{fleet}/events",
                    new ByteArrayContent(body) { Headers = { ContentEncoding = { named } } }
                )
            ).StatusCode;
    }

    [Theory]
    [
        InlineData(""),
        InlineData("/machines/A"),
        InlineData("/machines/Z"),
        InlineData("/stream"),
        InlineData("/scenario.xlsx")
    ]
    public async Task Head_answers_as_get_does_with_no_body(string route)
    {
        var fleet = await bench.Fleet();

        using var got = await Http.GetAsync(fleet + route, HttpCompletionOption.ResponseHeadersRead);
        using var head = await Http.SendAsync(new(HttpMethod.Head, fleet + route));

        Assert.Equal(
            (got.StatusCode, got.Content.Headers.ContentType),
            (head.StatusCode, head.Content.Headers.ContentType)
        );
        Assert.Empty(await head.Content.ReadAsByteArrayAsync());
    }

    [Theory]
    [
        InlineData("2027-01-10T23:59:59.999999999Z"),
        InlineData("2027-01-11T00:59:59.99999995+01:00"),
        InlineData("2027-01-10T23:59:60.5Z")
    ]
    public async Task The_last_instant_of_a_week_stays_in_it(string time)
    {
        var fleet = await bench.Fleet();

        await bench.Post($"{fleet}/events", Sample.Event("1", 0).Replace($"{Sample.Start:O}", time));

        Assert.Equal(Sample.Start.AddDays(7).AddTicks(-1), (await bench.Twin.Get(fleet)).At("now").GetDateTimeOffset());
    }

    /// <summary>The first and the last are the examples of the CloudEvents binding for HTTP.</summary>
    [Theory]
    [InlineData("Euro%20%E2%82%AC%20%F0%9F%98%80", "Euro € 😀")]
    [InlineData("%2541 100% %c3%a9", "%41 100% é")]
    [InlineData("\"a \\\"b\\\" \\\\ %22c%22\"", "a \"b\" \\ \"c\"")]
    [InlineData("%C0%A0", null)]
    public async Task A_header_is_unquoted_and_then_decoded_once(string header, string? id)
    {
        var fleet = await bench.Fleet();
        var content = new StringContent("{}");
        string[] attributes =
        [
            "specversion",
            "1.0",
            "id",
            header,
            "source",
            "/plc",
            "type",
            "jointpm.machine.failed",
            "subject",
            "A",
            "time",
            $"{Sample.Start:O}",
        ];
        Assert.All(attributes.Chunk(2), pair =>
            Assert.True(content.Headers.TryAddWithoutValidation($"ce-{pair[0]}", pair[1]))
        );

        var response = await Http.PostAsync($"{fleet}/events", content);

        Assert.Equal(id is not null, response.IsSuccessStatusCode);
        Assert.Equal(
            id,
            (await bench.Twin.Items($"{fleet}/entries")).Select(entry => entry.Text("id")).SingleOrDefault()
        );
    }

    [Fact]
    public async Task A_calendar_with_no_entries_still_has_the_component_that_RFC_5545_demands()
    {
        var idle = Sample
            .Yaml.Replace("status: leased, committedPeriods: 2", "status: owned")
            .Replace("mean: 700, stdDev: 50", "mean: 0, stdDev: 0");
        var fleet = await bench.Fleet(idle);
        await bench.Post($"{fleet}/plans?wait=true");

        var calendar = await Http.GetStringAsync($"{fleet}/plan.ics");

        Assert.DoesNotContain("VEVENT", calendar);
        Assert.Matches("(?s)BEGIN:VTIMEZONE\r\n.*BEGIN:STANDARD\r\n.*END:VTIMEZONE\r\nEND:VCALENDAR", calendar);
        Assert.All(["PRODID:", "VERSION:2.0", "TZID:", "DTSTART:", "TZOFFSETFROM:", "TZOFFSETTO:"], needed =>
            Assert.Contains(needed, calendar)
        );
    }

    [Fact]
    public async Task A_removed_fleet_leaves_no_row_and_no_stream_and_one_of_its_name_starts_afresh()
    {
        var fleet = await bench.Fleet();
        await bench.Post(
            $"{fleet}/events",
            string.Join('\n', Enumerable.Range(0, 300).Select(i => Sample.Event($"{i}", 300 - i)))
        );
        await bench.Post($"{fleet}/plans?wait=true");
        using var database = new SqliteConnection(
            $"Data Source={Path.Combine(bench.Data, "jointpm.db")};Mode=ReadOnly;Pooling=false"
        );
        database.Open();
        var id = Number($"SELECT id FROM fleets WHERE name = '{fleet}'");
        using var stream = await Http.GetAsync(
            $"{fleet}/stream?changes=true",
            HttpCompletionOption.ResponseHeadersRead
        );

        Assert.Equal(HttpStatusCode.BadRequest, (await Http.DeleteAsync($"{fleet}?confirm=other")).StatusCode);
        Assert.Equal(300, (await bench.Twin.Machine(fleet)).Hours);
        await bench.Post($"{fleet}/plans");
        Assert.Equal(HttpStatusCode.NoContent, (await Http.DeleteAsync($"{fleet}?confirm={fleet}")).StatusCode);

        await stream.Content.ReadAsStringAsync().WaitAsync(TimeSpan.FromSeconds(90));
        Assert.Equal(HttpStatusCode.NotFound, (await Http.GetAsync(fleet)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await Http.DeleteAsync($"{fleet}?confirm={fleet}")).StatusCode);
        await bench.Twin.Put(fleet);
        await bench.Post($"{fleet}/events", Sample.Event("0", 1));
        Assert.Equal(1, (await bench.Twin.Machine(fleet)).Hours);
        Assert.Equal(1, (await bench.Post($"{fleet}/plans?wait=true")).Body.Number("version"));
        Assert.All(["events", "checkpoints", "plans", "records", "late_arrivals", "hourly_counts", "senders"], table =>
            Assert.Equal(0, Number($"SELECT COUNT(*) FROM {table} WHERE fleet = {id}"))
        );

        long Number(string sql)
        {
            using var command = new SqliteCommand(sql, database);
            return (long)command.ExecuteScalar();
        }
    }

    private static byte[] Packed(byte[] body, string coding)
    {
        var packed = new MemoryStream();
        using (
            Stream packer = coding switch
            {
                "gzip" => new GZipStream(packed, CompressionLevel.Fastest),
                "deflate" => new ZLibStream(packed, CompressionLevel.Fastest),
                _ => new BrotliStream(packed, CompressionLevel.Fastest),
            }
        )
        {
            packer.Write(body);
        }

        return packed.ToArray();
    }
}
