namespace JointPm.EndToEnd.Tests;

/// <summary>The work list and changes of terms, as a planner meets them.</summary>
public class TodayTests(Bench bench)
{
    [Fact]
    public async Task The_work_list_is_served_and_shown_once_there_is_a_plan()
    {
        var fleet = await bench.Fleet(Sample.Yaml.Replace("mean: 700", "mean: 1500"));
        Assert.Equal(HttpStatusCode.NotFound, (await bench.Twin.Http.GetAsync($"{fleet}/work")).StatusCode);
        await bench.Post($"{fleet}/events", Sample.Event("1", 9, data: """{"hours": 8}"""));
        await bench.Post($"{fleet}/plans?wait=true");

        var work = await bench.Twin.Get($"{fleet}/work");
        var shown = (await bench.On(fleet, "show")).Output;

        Assert.Equal(
            ("A", 48, 56, 0),
            (
                work.Text("machines.0.id"),
                work.Number("machines.0.hours"),
                work.Number("machines.1.hours"),
                work.Number("machines.2.hours")
            )
        );
        Assert.Equal(
            """[{"machine":"C","action":"order","from":"2027-01-11","decideBy":"2027-01-04"}]""",
            work.At("leases").GetRawText()
        );
        Assert.Contains("Still to do from 2027-01-04 until 2027-01-10", shown);
        Assert.Contains("Order C by 2027-01-04, for 2027-01-11.", shown);
    }

    [Fact]
    public async Task A_visit_is_one_calendar_entry_as_it_moves_and_on_its_own_day()
    {
        var fleet = await bench.Fleet();
        var entries = new List<(string Uid, DateOnly Day)>();
        foreach (var (period, hour) in new[] { (3, 1), (2, 50), (2, 169) })
        {
            var visits = period == 3 ? "[0, 0, 1, 0]" : "[0, 1, 0]";
            await Patch(
                fleet,
                $$"""{maintenance: {maxVisits: {{visits}}}, pins: [{machine: A, period: {{period}}, pm: true}]}"""
            );
            await bench.Post($"{fleet}/events", Sample.Event($"{hour}", hour, subject: "B"));
            await bench.Post($"{fleet}/plans?wait=true");

            var calendar = Ical.Net.Calendar.Load(await bench.Twin.Http.GetStringAsync($"{fleet}/plan.ics"));
            var visit = Assert.Single(calendar.Events, entry =>
                entry.Summary.StartsWith("Service", StringComparison.Ordinal)
            );
            Assert.Equal(-3, Assert.Single(visit.Alarms).Trigger.Duration.Value.Days);
            entries.Add((visit.Uid, visit.Start.Date));
        }

        Assert.Single(entries.DistinctBy(entry => entry.Uid));
        Assert.Equal([18, 11, 11], entries.Select(entry => entry.Day.Day));
    }

    [Fact]
    public async Task A_bad_change_is_refused_by_its_field_and_leaves_the_terms_as_they_were()
    {
        var fleet = await bench.Fleet();
        var before = (await bench.Twin.Get($"{fleet}/scenario")).GetRawText();

        var answer = await Patch(
            fleet,
            """{"name": "other", "machineTypes": [{"id": "press", "lease": {"fees": 1}}]}"""
        );

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Contains(
            "machineTypes[0].lease.fees: is not a known key; did you mean 'fee'?",
            await answer.Content.ReadAsStringAsync()
        );
        Assert.Equal(before, (await bench.Twin.Get($"{fleet}/scenario")).GetRawText());
        Assert.Equal(HttpStatusCode.NotFound, (await Patch("nobody", "{}")).StatusCode);
    }

    [Fact]
    public async Task Changes_that_come_at_once_all_count()
    {
        var fleet = await bench.Fleet();

        var answers = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(n => Patch(fleet, $"machines: [{{id: N{n}, type: press, status: available}}]"))
        );

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer.StatusCode));
        Assert.Equal(3 + 8, (await bench.Twin.Get($"{fleet}/scenario")).At("machines").GetArrayLength());
    }

    private Task<HttpResponseMessage> Patch(string fleet, string change) =>
        bench.Twin.Http.PatchAsync(
            $"{fleet}/scenario",
            new StringContent(change, null, "application/merge-patch+json")
        );
}
