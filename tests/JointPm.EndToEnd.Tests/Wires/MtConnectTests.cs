namespace JointPm.EndToEnd.Tests.Wires;

public class MtConnectTests(Bench bench)
{
    [Fact]
    public async Task The_twin_resumes_after_either_side_is_killed_and_doubts_only_what_was_lost()
    {
        using var agent = await new StandInAgent().Start("50");
        var agents = $$"""agents: [{url: "{{agent.Url}}/probe", fleet: f, machines: {Mill: A}, pollSeconds: 0.05}]""";
        string[] serve = ["serve", "--data", bench.NewPath(""), "--mtconnect", bench.Save(agents, ".yaml")];
        using var first = await TwinProcess.Start(serve);
        await first.Put("f");
        await agent.Observe(6, "target|900", "parts|100", "system|Normal", "execution|ACTIVE");
        await agent.Observe(8, "parts|120", "execution|READY");
        await first.Reaches("f/machines/A", "totalHours", 2);

        // What the buffer still holds is all recovered.
        first.Dispose();
        await agent.Observe(9, "execution|ACTIVE");
        await agent.Observe(10, "parts|130", "execution|STOPPED", "system|Fault|E1|Jam", "system|Fault|E2|Heat");
        await agent.Observe(11, "system|Normal|E1");
        using var second = await TwinProcess.Start(serve);
        await Eventually.Holds(async () => await second.Machine("f") == ("down", 3, 30, 1));
        await agent.Observe(12, "system|Normal|E2", "execution|ACTIVE");
        await agent.Observe(13, "parts|140");
        await second.Reaches("f/machines/A", "totalHours", 4);

        // An overrun that took only what the twin does not follow loses nothing.
        await agent.Observe(14, StandInAgent.Noise);
        await second.Reaches("f/machines/A", "totalHours", 5);
        Assert.Empty(await second.Losses("f"));

        await agent.Observe(18, ["parts|190", "execution|READY", .. StandInAgent.Noise]);
        Assert.Contains("and 2027-01-04 18:00. The MTConnect agent's buffer ran over", await second.Loss("f"));
        await second.Http.DeleteAsync("f/losses");
        await agent.Observe(19, "execution|ACTIVE");
        await agent.Observe(20, "parts|200");
        await second.Reaches("f/machines/A", "units", 100);

        await agent.Start("50");
        Assert.Contains("started again", await second.Loss("f"));
        await agent.Observe(30, "parts|200", "execution|ACTIVE", "parts|lots");
        await agent.Observe(31, "parts|210", "execution|UNAVAILABLE", "system|Unavailable");
        await second.Reaches("f/machines/A", "units", 110);

        var hours = (await second.Items("f/events?subject=A")).Sum(e =>
            e.At("data").TryGetProperty("hours", out var own) ? own.GetDouble() : 0
        );
        Assert.Equal(7, hours, tolerance: 0.02);
        Assert.True(await second.Machine("f") is ("running", _, 110, 1));
        Assert.Contains("'lots', which is no count", (await second.Letter("Mill")).Text("reason"));
    }

    [Fact]
    public async Task The_examples_of_both_protocols_run()
    {
        var port = Computer.FreePort();
        var folder = Directory.CreateDirectory(bench.NewPath("")).FullName;
        Directory.CreateSymbolicLink(Path.Combine(folder, "node_modules"), Peers.Script("node_modules"));
        File.Copy(Example("sparkplug/edge-node.js"), Path.Combine(folder, "edge-node.mjs"));
        using var broker = await Broker.Start(bench, port);
        using var agent = await new StandInAgent().Start("--shift");
        var agents = File.ReadAllText(Example("mtconnect/agents.yaml")).Replace("http://127.0.0.1:5000", agent.Url);
        using var twin = await TwinProcess.Start([
            "serve",
            "--data",
            bench.NewPath(""),
            "--mqtt",
            $"mqtt://127.0.0.1:{port}",
            "--sparkplug",
            Example("sparkplug/mapping.yaml"),
            "--mtconnect",
            bench.Save(agents, ".yaml"),
        ]);
        await twin.Put("example", File.ReadAllText(Example("fleet.yaml")));
        await twin.IsAlive("sparkplug");

        await Bench.Execute(Outside.Program("node"), Path.Combine(folder, "edge-node.mjs"), $"mqtt://127.0.0.1:{port}");

        await Eventually.Holds(async () => await twin.Machine("example", "P1") == ("running", 7, 335, 1));
        await Eventually.Holds(async () => await twin.Machine("example", "P2") == ("running", 7, 335, 1));
        var failures = (await twin.Items("example/events")).Where(e => e.Text("type") == "jointpm.machine.failed");
        Assert.Equal(["E217", "E217 Spindle overload"], failures.Select(e => e.Text("data.code")).Order());

        static string Example(string name) => Path.Combine(Repository.Root, "examples", name);
    }

    [Theory]
    [InlineData(
        "--mtconnect",
        "agents: [{url: 'ftp://u:s3cret@x', fleet: f}]",
        "agents[0].url: is not an agent's address"
    )]
    [InlineData("--mtconnect", "agents: [{url: 'http://x', fleet: f, machines: {a: A, b: A}}]", "gives A two devices")]
    [InlineData(
        "--sparkplug",
        "rules: [{device: G, defaults: {fleet: f}}]",
        "rules[0].device: is not a Sparkplug device"
    )]
    [InlineData(
        "--sparkplug",
        "rules: [{device: G/N, fields: {hours: H}, defaults: {fleet: f}}]",
        "whose the metrics are"
    )]
    [InlineData(
        "--sparkplug",
        "rules: [{device: 'G/{subject}', fields: {hours: H}, defaults: {fleet: f}}]",
        "needs a broker"
    )]
    public async Task A_wrong_file_is_refused_at_the_start(string flag, string yaml, string message)
    {
        var ran = await Bench.Run(
            "serve",
            "--data",
            bench.NewPath(""),
            "--urls",
            "http://127.0.0.1:0",
            flag,
            bench.Save(yaml, ".yaml")
        );

        Assert.Equal(2, ran.Exit);
        Assert.Contains(message, ran.Messages);
        Assert.DoesNotContain("s3cret", ran.Messages);
    }
}
