using System.Text.RegularExpressions;

namespace JointPm.Tests;

/// <summary>Holds what a cluster has stored against what it told its users.</summary>
internal static partial class DrillAudit
{
    private const string Fleet = DrillLoad.Fleet;

    public static async Task<(int Plans, List<string> Breaches)> Of(DrillLoad load, TwinProcess[] silos)
    {
        var log = await All(silos[0], $"{Fleet}/events");
        var promised = load.PromisedPlans.DefaultIfEmpty().Max();
        while ((await silos[0].Http.GetAsync($"{Fleet}/plans/{promised}")).StatusCode == HttpStatusCode.Accepted)
        {
            await Task.Delay(100);
        }

        var versions = (await All(silos[0], $"{Fleet}/plans")).ConvertAll(plan =>
            plan.GetProperty("version").GetInt32()
        );
        var stored = log.CountBy(e => e.GetProperty("id").GetString()).ToDictionary();
        var hours = (await All(silos[0], $"{Fleet}/machines")).Sum(machine =>
            machine.GetProperty("totalHours").GetDouble()
        );
        (bool Holds, string Otherwise)[] promises =
        [
            (load.Acknowledged.All(stored.ContainsKey), "An acknowledged event is missing."),
            (stored.Values.All(count => count == 1), "An event is there twice."),
            (
                load.Batches.All(batch => batch.All(stored.ContainsKey) || !batch.Any(stored.ContainsKey)),
                "A batch is there in part."
            ),
            (
                log.Select(e => e.GetProperty("sequence").GetInt32()).SequenceEqual(Enumerable.Range(1, log.Count)),
                "The log has a gap."
            ),
            (
                hours == 0.25 * log.Count(e => e.GetProperty("type").ValueEquals("jointpm.machine.produced")),
                "The machines' hours are not those of the log."
            ),
            (await EqualsFreshFold(log, silos), "A silo's state is not that of a fresh fold."),
            (
                versions.SequenceEqual(Enumerable.Range(1, versions.Count)) && versions.Count >= promised,
                $"{promised} plans were promised, and these exist: {string.Join(' ', versions)}"
            ),
            (
                await load
                    .SeenPlans.ToAsyncEnumerable()
                    .AllAsync(
                        async (seen, _) => (await silos[0].Get($"{Fleet}/plans/{seen.Key}")).GetRawText() == seen.Value
                    ),
                "A plan has changed."
            ),
        ];
        return (versions.Count, [.. promises.Where(promise => !promise.Holds).Select(promise => promise.Otherwise)]);
    }

    /// <summary>Another twin, on SQLite and with no checkpoints, is given the log and nothing else.</summary>
    private static async Task<bool> EqualsFreshFold(List<JsonElement> log, TwinProcess[] silos)
    {
        var folder = Directory.CreateTempSubdirectory("jointpm-drill-");
        try
        {
            using var fresh = await TwinProcess.Start(["serve", "--data", folder.FullName]);
            foreach (var part in log.Chunk(20_000))
            {
                (
                    await fresh.Http.PostAsync($"{Fleet}/log", new StringContent(string.Join('\n', part)))
                ).EnsureSuccessStatusCode();
            }

            var states = await Task.WhenAll(silos.Append(fresh).Select(StateOf));
            return states.Distinct().Count() == 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Without the estimates, which rest on plans too, and the log holds none.</summary>
    private static async Task<string> StateOf(TwinProcess twin)
    {
        var store = (await twin.Get(Fleet)).GetProperty("store");
        var state = $"{await twin.Get($"{Fleet}/machines")}{await twin.Get($"{Fleet}/warehouses")}{store}";
        return Estimates().Replace(state, "");
    }

    [GeneratedRegex("\"estimated\\w+\":[^,}]+")]
    private static partial Regex Estimates();

    private static async Task<List<JsonElement>> All(TwinProcess twin, string route)
    {
        var items = new List<JsonElement>();
        for (var query = ""; query is not null; )
        {
            var page = await twin.Get($"{route}?limit=10000{query}");
            items.AddRange(page.GetProperty("items").EnumerateArray());
            query =
                page.TryGetProperty("next", out var next) && next.GetString() is { } after ? $"&after={after}" : null;
        }

        return items;
    }
}
