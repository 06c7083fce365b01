using System.Net.ServerSentEvents;
using System.Text;

namespace JointPm.EndToEnd.Tests;

public class ImportTests(Bench bench)
{
    static ImportTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("A", "result", "accepted", 20_000), InlineData("Z", "problem", "status", 400)]
    public async Task A_sender_who_accepts_a_stream_hears_of_the_progress_and_then_of_the_outcome(
        string machine,
        string outcome,
        string field,
        int value
    )
    {
        var rows = Enumerable.Range(0, 20_000).Select(i => Sample.Event($"{i}", i, subject: i == 9 ? machine : "A"));
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{await bench.Fleet()}/imports")
        {
            Content = new StringContent(string.Join('\n', rows)),
            Headers = { { "Accept", "text/event-stream" } },
        };

        using var response = await bench.Twin.Http.SendAsync(request);
        var told = SseParser.Create(await response.Content.ReadAsStreamAsync()).Enumerate().ToList();

        Assert.Equal((outcome, value), (told[^1].EventType, JsonElement.Parse(told[^1].Data).Number(field)));
        Assert.All(told[..^1], notice => Assert.InRange(JsonElement.Parse(notice.Data).Number("rows"), 0, 20_000));
    }

    [Fact]
    public async Task Overlapping_exports_add_nothing_and_identical_rows_both_count()
    {
        var fleet = await bench.Fleet();
        const string Head = "time,type,subject,hours\n",
            Row = "2027-01-05,machine.produced,A,2\n";

        await bench.On(fleet, "import", bench.Save(Head + Row + Row));
        var second = await bench.On(fleet, "import", bench.Save($"{Head}2027-01-06,machine.produced,A,1\n{Row}{Row}"));

        Assert.Equal(
            ("1 events accepted, 2 duplicates.\n", 5),
            (second.Output, (await bench.Twin.Get($"{fleet}/machines/A")).Number("totalHours"))
        );
    }

    [Theory]
    [InlineData("utf-8", "", false)]
    [InlineData("utf-16", "", false)]
    [InlineData("windows-1250", "windows-1250", false)]
    [InlineData("windows-1250", "", true)]
    public async Task A_code_page_is_never_guessed_silently(string saved, string told, bool warns)
    {
        var file = bench.Save(
            "time,type,subject,code\n2027-01-05,machine.failed,A,Łożysko",
            encoding: Encoding.GetEncoding(saved)
        );

        var trial = await bench.On(
            await bench.Fleet(),
            ["import", file, "--dry-run", .. told == "" ? [] : new[] { "--encoding", told }]
        );

        Assert.Equal((warns, !warns), (trial.Output.Contains("Windows-1252"), trial.Output.Contains("Łożysko")));
    }

    [Fact]
    public async Task Comments_and_a_fence_round_ndjson_are_passed_over() =>
        Assert.Equal(
            "2 events accepted, 0 duplicates.\n",
            (
                await bench.On(
                    await bench.Fleet(),
                    "import",
                    bench.Save($"```ndjson\n// Monday\n{Sample.Event("1", 1)}\n{Sample.Event("2", 2)}\n```\n")
                )
            ).Output
        );

    [Fact]
    public async Task Bad_rows_are_named_and_nothing_is_imported_unless_they_may_be_skipped()
    {
        var fleet = await bench.Fleet();
        var file = bench.Save(
            """
            time,type,subject,hours,machineType
            2027-01-06,machine.produced,N,2,
            2027-01-05,machine.produced,A,two,
            2027-01-05,machine.produced,Z,1,
            2027-01-05,machine.produced,A,1,5,x
            2027-01-05,machine.leased,N,,press
            """
        );

        var refused = await bench.On(fleet, "import", file);
        var trial = await bench.On(fleet, "import", file, "--dry-run", "--skip-bad-rows");

        Assert.Equal((2, 0, 0), (refused.Exit, trial.Exit, (await bench.Twin.Get(fleet)).Number("events")));
        Assert.All(
            [
                ":3: column 4 (hours): 'two' is not a number",
                ":4: subject: 'Z' is not a machine",
                ":5: has 6 cells under 5 headings",
            ],
            part => Assert.Contains(part, refused.Messages)
        );
        Assert.Contains("Separated by ','", trial.Output);
        Assert.Equal(
            "2 events accepted, 0 duplicates, 3 rows skipped.\n",
            (await bench.On(fleet, "import", file, "--skip-bad-rows")).Output
        );
    }

    [Fact]
    public async Task Fit_reads_repairs_as_people_save_them()
    {
        var fit = await Bench.Run(
            "fit",
            bench.Save("Repairs\nMachine;Hours;Failed\nM 1;90,5;yes\nm1;210;yes\nM1;400;no\n"),
            "--format",
            "json"
        );

        Assert.Equal(2 / (Math.Log(400 / 90.5) + Math.Log(400 / 210.0)), fit.Json.Number("shape"), 1e-8);
    }
}
