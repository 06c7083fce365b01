namespace JointPm.EndToEnd.Tests;

public class WhatIfTests(Bench bench)
{
    private const string Cheaper =
        """{"name": "An offer", "change": {"machines": [{"id": "B", "lease": {"fee": 60}}]}}""";

    // So much effort on so fine a gap that it runs until it is cancelled.
    private const string Endless =
        """{"change": {"planning": {"lookAhead": 300, "effort": 10000, "gap": 0, "timeLimitSeconds": 600}}}""";

    private static readonly string Committed = Sample.Yaml.Replace("committedPeriods: 2", "committedPeriods: 6");

    [Fact]
    public async Task A_what_if_is_answered_kept_and_listed_and_the_fleet_stays_as_it_was()
    {
        var fleet = await bench.Fleet(Committed);
        await bench.Post($"{fleet}/plans?wait=true");

        var (status, answer) = await bench.Post($"{fleet}/what-ifs?wait=true", Cheaper);

        Assert.Equal(HttpStatusCode.Created, status);
        Assert.InRange(6 * 40, answer.Number("saving.low") - 1e-6, answer.Number("saving.high") + 1e-6);
        Assert.Equal(6 * 40, answer.Number("base.cost.lease") - answer.Number("changed.cost.lease"), 1e-6);
        Assert.Equal(answer.GetRawText(), (await bench.Twin.Get($"{fleet}/what-ifs/{answer.Text("id")}")).GetRawText());
        Assert.Equal("An offer", (await bench.Twin.Get($"{fleet}/what-ifs")).Text("items.0.name"));
        Assert.Equal(
            (1, 1),
            (
                (await bench.Twin.Get(fleet)).Number("sequence"),
                (await bench.Twin.Get($"{fleet}/plan")).Number("version")
            )
        );
    }

    [Fact]
    public async Task A_live_plan_is_made_while_one_runs_and_it_can_be_cancelled()
    {
        var fleet = await bench.Fleet(Sample.Yaml.Replace("mean: 700", "mean: 950"));
        var (status, started) = await bench.Post($"{fleet}/what-ifs", Endless);

        var (planned, _) = await bench.Post($"{fleet}/plans?wait=true");
        var listed = await bench.Twin.Get($"{fleet}/what-ifs");
        var cancelled = await bench.Twin.Http.DeleteAsync($"{fleet}/what-ifs/{started.Text("id")}");

        Assert.Equal((HttpStatusCode.Accepted, HttpStatusCode.Created), (status, planned));
        Assert.Equal("running", listed.Text("items.0.status"));
        Assert.Equal("cancelled", (await cancelled.Content.ReadFromJsonAsync<JsonElement>()).Text("status"));
    }

    [Theory]
    [InlineData("""{"change": {"machines": [{"id": "B", "lease": {"fe": 60}}]}}""", "fee")]
    [InlineData("""{"change": {"pins": [{"machine": "B", "period": 3, "onSite": false}]}}""", "committedPeriods")]
    [InlineData("""{"name": "Nothing"}""", "change")]
    public async Task One_that_cannot_be_answered_is_refused_at_once_and_not_kept(string body, string words)
    {
        var fleet = await bench.Fleet(Committed);

        var (status, problem) = await bench.Post($"{fleet}/what-ifs", body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(words, problem.Text("detail"));
        Assert.Equal(0, (await bench.Twin.Get($"{fleet}/what-ifs")).At("items").GetArrayLength());
    }

    [Fact]
    public async Task The_command_weighs_files_and_changes_in_braces()
    {
        var (scenario, offer) = (bench.NewPath(".yaml"), bench.NewPath(".json"));
        await File.WriteAllTextAsync(scenario, Committed);
        await File.WriteAllTextAsync(offer, Cheaper);
        string[] command = ["what-if", scenario, offer, "{warehouses: [{id: W, demand: {mean: 1300}}]}"];

        var answers = (await Bench.Run([.. command, "--format", "json"])).Json;
        var table = (await Bench.Run(command)).Output;

        Assert.Equal(("An offer", "change 2"), (answers.Text("items.0.name"), answers.Text("items.1.name")));
        Assert.Equal(6 * 40, answers.Number("items.0.saving.expected"), 1e-6);
        Assert.Equal(
            ("lease", "C"),
            (answers.Text("items.1.differences.0.kind"), answers.Text("items.1.differences.0.subject"))
        );
        Assert.Contains("change 2: it costs about", table);
    }
}
