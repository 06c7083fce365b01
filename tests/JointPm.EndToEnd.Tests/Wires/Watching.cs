namespace JointPm.EndToEnd.Tests.Wires;

/// <summary>What the tests of connectors ask a twin again and again.</summary>
internal static class Watching
{
    public static async Task<List<JsonElement>> Items(this TwinProcess twin, string route) =>
        [.. (await twin.Get(route)).At("items").EnumerateArray()];

    public static async Task Put(this TwinProcess twin, string fleet, string yaml = Sample.Yaml) =>
        (await twin.Http.PutAsync(fleet, new StringContent(yaml))).EnsureSuccessStatusCode();

    /// <summary>Waits until a figure of a view has a value.</summary>
    public static Task Reaches(this TwinProcess twin, string route, string path, double value) =>
        Eventually.Holds(
            async () => Math.Abs((await twin.Get(route)).Number(path) - value) < 1e-4,
            $"{route} has {path} {value}"
        );

    public static async Task<JsonElement> Connection(this TwinProcess twin, string name) =>
        (await twin.Items("/api/v1/connections")).Single(item =>
            item.Text("name").StartsWith(name, StringComparison.Ordinal)
        );

    public static Task IsAlive(this TwinProcess twin, string name, bool alive = true) =>
        Eventually.Holds(
            async () => (await twin.Connection(name)).At("alive").GetBoolean() == alive,
            $"{name} alive: {alive}"
        );

    /// <summary>Waits until a node or device behind a connection is so.</summary>
    public static Task HasPeer(this TwinProcess twin, string connection, string peer, bool alive) =>
        Eventually.Holds(
            async () =>
                (await twin.Connection(connection))
                    .At("peers")
                    .EnumerateArray()
                    .Any(own => own.Text("name") == peer && own.At("alive").GetBoolean() == alive),
            $"{peer} alive: {alive}"
        );

    /// <summary>The doubts that tell of lost reports.</summary>
    public static async Task<List<JsonElement>> Losses(this TwinProcess twin, string fleet) =>
        (await twin.Items($"{fleet}/doubts")).FindAll(doubt =>
            doubt.Text("kind").EndsWith("Lost", StringComparison.Ordinal)
        );

    /// <summary>Waits for one, and returns its message.</summary>
    public static async Task<string> Loss(this TwinProcess twin, string fleet)
    {
        await Eventually.Holds(async () => (await twin.Losses(fleet)).Count > 0);
        return Assert.Single(await twin.Losses(fleet)).Text("message");
    }

    /// <summary>Waits for a dead letter whose topic holds some text.</summary>
    public static async Task<JsonElement> Letter(this TwinProcess twin, string topic)
    {
        await Eventually.Holds(async () => (await twin.Letters(topic)).Count > 0, $"a dead letter of {topic}");
        return (await twin.Letters(topic))[0];
    }

    public static async Task<List<JsonElement>> Letters(this TwinProcess twin, string topic) =>
        (await twin.Items("/api/v1/dead-letters")).FindAll(letter => letter.Text("topic").Contains(topic));

    public static async Task<HttpStatusCode> Retry(this TwinProcess twin, JsonElement letter) =>
        (await twin.Http.PostAsync($"/api/v1/dead-letters/{letter.Text("id")}/retry", null)).StatusCode;

    public static async Task<(string State, double Hours, double Units, double Failures)> Machine(
        this TwinProcess twin,
        string fleet,
        string id = "A"
    )
    {
        var machine = await twin.Get($"{fleet}/machines/{id}");
        return (
            machine.Text("state"),
            Math.Round(machine.Number("totalHours"), 4),
            Math.Round(machine.Number("units"), 2),
            machine.Number("failures")
        );
    }
}
