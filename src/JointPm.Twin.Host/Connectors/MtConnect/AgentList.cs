using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>The file that <c>--mtconnect</c> names.</summary>
internal sealed record AgentList
{
    public required IReadOnlyList<AgentSettings> Agents { get; init; }

    public IEnumerable<InputProblem> Check()
    {
        var problems = Agents.SelectMany((agent, i) => agent.Check().Within($"agents[{i}]")).ToList();
        if (problems.Count > 0)
        {
            return problems;
        }

        var twice = Agents.CountBy(agent => agent.ConnectionName).Where(name => name.Value > 1);
        return Agents.Count == 0
            ? [new("agents", "is empty; add one, with its url and fleet")]
            : twice.Select(name => new InputProblem("agents", $"has {name.Key} twice; give each a name of its own"));
    }
}

/// <summary>One agent, and whose its devices are.</summary>
internal sealed record AgentSettings
{
    public const string Protocol = "mtconnect";

    private static readonly string[] Requests = ["probe", "current", "sample"];

    public required string Url { get; init; }

    public required string Fleet { get; init; }

    /// <summary>Its place in the agent's stream is stored under this. Its host and port by default.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// For each device's name or uuid, its machine. With none, every device is the machine that has its name.
    /// </summary>
    public Dictionary<string, string[]> Machines { get; init; } = [];

    /// <summary>The ids or names of the data items that count parts, where a device has several.</summary>
    [OneOrMany]
    public IReadOnlyList<string> PartCount { get; init; } = [];

    /// <summary>The ids or names of the data items that say which product is being made.</summary>
    [OneOrMany]
    public IReadOnlyList<string> Product { get; init; } = [];

    /// <summary>For each of their values that is not a product's id, that id.</summary>
    public Dictionary<string, string[]> Products { get; init; } = [];

    /// <summary>The ids, names or types of conditions, and the native codes, that are no breakdown.</summary>
    [OneOrMany]
    public IReadOnlyList<string> IgnoreFaults { get; init; } = [];

    /// <summary>How much of a machine's time one report covers.</summary>
    public double ReportMinutes { get; init; } = 15;

    public double PollSeconds { get; init; } = 1;

    public string ConnectionName => $"{Protocol}-{Name ?? Plain($"{Address.IdnHost}-{Address.Port}")}";

    /// <summary>What each request's name is put after. A pasted address may end with one.</summary>
    public Uri Address
    {
        get
        {
            var given = new Uri(Url);
            var levels = given.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
            levels = levels is [.. var before, var last] && Requests.Contains(last) ? before : levels;
            return new UriBuilder(given) { Path = string.Concat(levels.Select(level => $"{level}/")), Query = "" }.Uri;
        }
    }

    /// <summary>Null if that device is not followed.</summary>
    public string? MachineOf(string name, string uuid) =>
        Machines.Count == 0
            ? name
            : (Machines.GetValueOrDefault(name) ?? Machines.GetValueOrDefault(uuid))?.FirstOrDefault();

    /// <summary>The address may hold a password, so no problem quotes it.</summary>
    public IEnumerable<InputProblem> Check()
    {
        if (!Uri.TryCreate(Url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            yield return new("url", "is not an agent's address; write it like http://agent.example:5000");
        }

        if (!FleetNames.IsValid(Fleet))
        {
            yield return new("fleet", $"is not a fleet's name; use {FleetNames.Rule}");
        }

        if (Name is not null && (Name.Length == 0 || Name != Plain(Name)))
        {
            yield return new("name", "is not a name; use letters, digits, '_' and '-'");
        }

        foreach (var machine in Machines.Values.SelectMany(ids => ids).CountBy(id => id).Where(id => id.Value > 1))
        {
            yield return new(
                "machines",
                $"gives {Spelling.Clip(machine.Key)} two devices, whose hours would add up; keep one"
            );
        }

        if (new WithinAttribute(0.01, TimeSpan.MinutesPerDay).Objection(ReportMinutes) is { } ofReports)
        {
            yield return new("reportMinutes", ofReports);
        }

        if (new WithinAttribute(0.01, TimeSpan.SecondsPerHour).Objection(PollSeconds) is { } ofPolls)
        {
            yield return new("pollSeconds", ofPolls);
        }
    }

    private static string Plain(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? letter : '-'));
}
