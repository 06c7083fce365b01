using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Models.Studies;
using JointPm.Twin.Files.Sheets;

namespace JointPm.Twin.Host.Studies;

/// <summary>A study, solved once for each of several values of one key.</summary>
internal sealed class Sweep
{
    public const string Option = "--sweep";

    private const int MostValues = 200;

    private readonly string _study;
    private readonly string _key;
    private readonly Case[] _cases;

    private Sweep(string study, string key, Case[] cases)
    {
        _study = study;
        _key = key;
        _cases = cases;
    }

    /// <summary>Of the headlines, which are the same in every case that has a solution.</summary>
    private string[] Names =>
        [
            .. Array.Find(_cases, solved => solved.Headlines is not null)?.Headlines!.Select(headline => headline.Name)
                ?? [],
        ];

    /// <param name="sweep">Like KEY=A,B,C.</param>
    public static Sweep Run(Study study, object basis, string sweep)
    {
        var parts = sweep.Split('=', 2, StringSplitOptions.TrimEntries);
        var key = parts[0];
        var values = parts
            .ElementAtOrDefault(1)
            ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        if (key.Length == 0 || values.Length is 0 or > MostValues)
        {
            throw new InvalidInputException(
                Option,
                $"needs a key and 1 to {MostValues} values; write it like KEY=A,B,C, with a key that --example shows"
            );
        }

        // Every value is read before any is solved, so that a slip in the last costs no wait.
        var parameters = Array.ConvertAll(values, value => Override(study, basis, key, value));
        return new Sweep(
            study.Name,
            key,
            [.. values.Zip(parameters, (value, own) => new Case(value, study.TrySolve(own)))]
        );
    }

    public object ToJson() => new { Key = _key, Sweep = _cases.Select(solved => solved.ToJson()) };

    public Sheet ToSheet()
    {
        var names = Names;
        return new Sheet("", [_key, .. names, "remark"], _cases.Select(RowOf));

        object?[] RowOf(Case solved)
        {
            var figures = solved.Headlines?.Select(headline => (object?)new Precise(headline.Value, 2))
                ?? new object?[names.Length];
            return [solved.Value, .. figures, solved.Outcome.Objection?.Message];
        }
    }

    /// <summary>A curve for each cost. Values that are words stand at their place in the list.</summary>
    public Chart ToChart()
    {
        var solved = _cases.Index().Where(entry => entry.Item.Headlines is not null).ToList();
        var x = solved.Select(entry => entry.Item.Number ?? entry.Index + 1).ToArray();
        var curves =
            from name in Names.Index()
            where name.Item.EndsWith("cost", StringComparison.Ordinal)
            select new Curve(name.Item, x, [.. solved.Select(entry => entry.Item.Headlines![name.Index].Value)]);
        return new Chart($"{_study}: sensitivity", _key, "cost", [.. curves]);
    }

    /// <summary>The parameters with one key, such as <c>repairDays.mean</c>, set to a value.</summary>
    private static object Override(Study study, object basis, string key, string value)
    {
        var known = Array.Find(InputShape.KeysOf(basis.GetType()), known => Spelling.Alike(known.Name, key));
        JsonNode document =
            known?.Property.PropertyType == typeof(IReadOnlyList<double>) ? new JsonArray(value) : value;
        foreach (var name in key.Split('.').Reverse())
        {
            document = new JsonObject { [name] = document };
        }

        try
        {
            return study.Read(document.ToJsonString(), file: null, basis);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(problem => problem with { File = Option, Line = null });
        }
    }

    private sealed record Case(string Value, StudyOutcome Outcome)
    {
        public double? Number => double.TryParse(Value, out var number) ? number : null;

        /// <summary>Null if the case has no solution.</summary>
        public Headline[]? Headlines => Outcome.Solution?.Headlines;

        public JsonObject ToJson()
        {
            var json = Outcome.ToJson();
            json.Insert(0, "value", Number is { } number ? number : Value);
            return json;
        }
    }
}
