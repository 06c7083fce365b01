using System.Text;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using Json.Schema;

namespace JointPm.Planning.Tests;

public class ScenarioTests
{
    private static readonly string Clean = Scenario.Parse(Small.Yaml).ToJson();

    [Theory]
    [InlineData(
        "shiftHours: 40",
        "shiftHuors: 40",
        "s.yaml:7: machineTypes[0].shiftHuors: is not a known key; did you mean 'shiftHours'?"
    )]
    [InlineData(
        "unitsPerHour: 10",
        "unitsPerHour: -10",
        "s.yaml:6: machineTypes[0].unitsPerHour: is -10; use a number above 0"
    )]
    [InlineData(
        "unitsPerHour: 10",
        "unitsPerHour: 1,5",
        "s.yaml:6: machineTypes[0].unitsPerHour: '1,5' is not a number"
    )]
    [InlineData("unitsPerHour: 10", "unitsPerHour: .nan", "is not a number")]
    [InlineData(
        "type: press,",
        "type: pres,",
        "s.yaml:16: machines[0].type: 'pres' is not a machine type; did you mean 'press'?"
    )]
    [InlineData(
        "status: owned",
        "status: rented",
        "machines[0].status: 'rented' is not known; use one of: owned, leased, available"
    )]
    [InlineData(
        "Europe/Paris",
        "Europe/Pari",
        "s.yaml:3: calendar.timeZone: 'Europe/Pari' is not an IANA time zone; did you mean 'Europe/Paris'?"
    )]
    [InlineData("2027-01-04", "01/04/2027", "is not a date with a certain day and month")]
    [InlineData(
        "serviceLevel: 0.5",
        "serviceLevel: 95",
        "s.yaml:24: warehouses[0].serviceLevel: is 95; use a number above 0 and below 1"
    )]
    [InlineData("mean: 400", "mean: [400, -1]", "s.yaml:28: warehouses[0].demand.mean[1]: is -1")]
    [InlineData("horizon: 4", "horizon: 4.5", "is not a whole number")]
    [InlineData("horizon: 4", "horizon: 100000", "use a number from 1 to 366")]
    [InlineData("shiftHours: 40", "shiftHours: 0.001", "solver states")]
    [InlineData("currency: EUR", "currency: EUR\nname: again", "s.yaml:3: name: is also given on line 1")]
    [InlineData("currency: EUR\n", "", "currency: is missing; add it")]
    [InlineData("id: W", "id: store", "names the plant's own store")]
    [InlineData("    stock: 0\n", "\tstock: 0\n", "this is not valid YAML")]
    public void A_mistake_is_named_with_its_file_line_key_and_fix(string right, string wrong, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidInputException>(() => Scenario.Parse(Small.Yaml.Replace(right, wrong), "s.yaml"))
                .Message
        );

    [Fact]
    public void Json_has_its_lines_too()
    {
        var json = JsonSerializer
            .Serialize(Scenario.Parse(Small.Yaml), JsonFormat.Indented)
            .Replace("\"week\"", "\"weak\"");

        Assert.Equal(
            "s.json:6: calendar.period: 'weak' is not known; did you mean 'week'?",
            Assert.Throws<InvalidInputException>(() => Scenario.Parse(json, "s.json")).Message
        );
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void Any_usual_encoding_reads_alike(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. mark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Small.Yaml.Replace("small", "Müller").ReplaceLineEndings("\r\n")),
        ];

        Assert.Equal(Clean.Replace("small", "Müller"), Scenario.Parse(TextFile.Decode(bytes, warn: _ => { })).ToJson());
    }

    [Theory]
    [InlineData("unitsPerHour", "Units_Per_Hour")]
    [InlineData("period: week", "period: WEEK")]
    [InlineData("2027-01-04", "4 Jan 2027")]
    [InlineData("repairCost: 4000", "repairCost: '4e3'")]
    [InlineData("{mean: 400, stdDev: 0}", "{<<: {mean: 1, stdDev: 0}, mean: [400]}")]
    public void Other_spellings_read_alike(string usual, string other) =>
        Assert.Equal(Clean, Scenario.Parse(Small.Yaml.Replace(usual, other)).ToJson());

    [Fact]
    public void What_is_written_reads_back_and_fits_the_schema()
    {
        var schema = JsonSchema.FromText(ScenarioSchema.Json());
        foreach (var json in Enumerable.Range(1, 20).Select(seed => RandomScenarios.Make(seed, 4, 2, 6, 3).ToJson()))
        {
            Assert.Equal(json, Scenario.Parse(json).ToJson());
            Assert.True(schema.Evaluate(JsonElement.Parse(json)).IsValid);
            Assert.False(schema.Evaluate(JsonElement.Parse(json.Replace("\"horizon\"", "\"horizont\""))).IsValid);
        }
    }

    [Fact]
    public void Aliases_and_nesting_are_limited()
    {
        var bomb =
            "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n"
            + string.Concat(
                Enumerable
                    .Range(1, 12)
                    .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 8))}]\n")
            );

        Assert.Contains("aliases", Assert.Throws<InvalidInputException>(() => Scenario.Parse(bomb)).Message);
        Assert.Contains(
            "nested",
            Assert.Throws<InvalidInputException>(() => Scenario.Parse($"name: {new string('[', 5000)}")).Message
        );
    }

    [Fact, Trait(Seeds.Slow, "true")]
    public void Damaged_text_is_read_or_refused_and_never_crashes()
    {
        var random = new Random(1);
        var refused = 0;
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = trial % 2 == 0 ? Small.Yaml : Clean;
            var at = random.Next(text.Length - 12);
            var error = Record.Exception(() =>
                Scenario.Parse(
                    text.Remove(at, random.Next(12)).Insert(at, $"{"{}[]:,-&*\"'#\n \t!|>?%0e\0é"[random.Next(24)]}")
                )
            );
            Assert.True(error is null or InvalidInputException, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 2000, 2999);
    }

    [Theory]
    [InlineData("week", "2027-03-22", 167)]
    [InlineData("day", "2027-10-31", 25)]
    [InlineData("month", "2027-02-01", 672)]
    public void Periods_follow_the_calendar_in_its_zone(string period, string start, double hours)
    {
        var calendar = Scenario.Parse(Small.Yaml.Replace("week", period).Replace("2027-01-04", start)).Calendar;

        Assert.Equal(hours, (calendar.StartOf(1) - calendar.StartOf(0)).TotalHours);
        Assert.Equal(
            (0, 1, -1),
            (
                calendar.PeriodOf(calendar.StartOf(1).AddTicks(-1)),
                calendar.PeriodOf(calendar.StartOf(1)),
                calendar.PeriodOf(calendar.StartOf(0).AddTicks(-1))
            )
        );
    }
}
