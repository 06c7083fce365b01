using System.Globalization;
using System.Text.RegularExpressions;

namespace JointPm.EndToEnd.Tests.Golden;

/// <summary>
/// What users' programs read, held against the files beside this one. They guard against change, and say nothing of
/// what is right. To accept a change, put the <c>.received</c> file in place of the <c>.verified</c> one.
/// </summary>
public partial class GoldenTests(Bench bench)
{
    private static readonly string Plant = InFolder("plant.yaml");

    // Half a year of that plant, written once by jointpm simulate --emit.
    private static readonly string History = InFolder("history.ndjson");

    [Fact]
    public async Task Help()
    {
        string[] commands =
        [
            "",
            "demo",
            "serve",
            "init",
            "plan",
            "compare",
            "simulate",
            "fit",
            "study",
            "import",
            "imports",
            "export",
            "show",
            "replay",
            "keys",
            "keys create",
            "keys list",
            "keys revoke",
            "backup",
            "restore",
        ];
        var pages = new List<string>();
        foreach (var command in commands)
        {
            var words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            pages.Add(await Bench.Execute(TwinProcess.Program, [.. words, "--help"]));
        }

        await Verify(string.Concat(pages));
    }

    [Fact]
    public async Task OpenApi()
    {
        var document = await bench.Twin.Http.GetStringAsync("/openapi/v1.json");

        await Verify(document.Replace(bench.Twin.Url, "http://twin"), "json");
    }

    [Fact]
    public async Task Views()
    {
        var fleet = await FleetWithHistory();
        string[] routes =
        [
            "",
            "/machines",
            "/machines/P3?asOf=2027-03-03",
            "/warehouses",
            "/warehouses/North?asOf=2027-03-03",
            "/tools",
            "/learning",
            "/alerts",
        ];
        var answers = new List<string>();
        foreach (var route in routes)
        {
            answers.Add($"GET {route}\n{Readable(await bench.Twin.Get(fleet + route))}\n");
        }

        await Verify(string.Concat(answers).Replace($"\"{fleet}\"", "\"fleet\""));
    }

    private static string InFolder(string name) =>
        Path.Combine(Repository.Root, "tests", "JointPm.EndToEnd.Tests", "Golden", name);

    /// <summary>Indented, and with six significant digits, since the last ones differ between processors.</summary>
    private static string Readable(JsonElement json) =>
        Fraction()
            .Replace(JsonSerializer.Serialize(json, JointPm.Planning.Documents.JsonFormat.Indented), number =>
                $"{double.Parse(number.Value, CultureInfo.InvariantCulture):G6}"
            );

    [GeneratedRegex(@"(?<= )-?[0-9]+\.[0-9]+(E-?[0-9]+)?(?=,?\r?\n)")]
    private static partial Regex Fraction();

    private async Task<string> FleetWithHistory()
    {
        var fleet = await bench.Fleet(await File.ReadAllTextAsync(Plant));
        Assert.Equal(0, (await bench.On(fleet, "import", History)).Exit);
        return fleet;
    }
}
