using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace JointPm.Architecture.Tests;

/// <summary>Who may use whom, read from the compiled assemblies. docs/architecture.md draws the same.</summary>
public class DirectionTests
{
    private const string Outside =
        @"^(Microsoft\.(AspNetCore|Data|Extensions)|Npgsql|Orleans\.Runtime|System\.(Data|Net))\b";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Models"] = [],
        ["Planning"] = ["Models"],
        ["Contracts"] = [],
        ["Client"] = ["Models", "Planning", "Contracts"],
        ["Domain"] = ["Models", "Planning", "Contracts"],
        ["Storage"] = ["Models", "Planning", "Contracts", "Domain"],
        ["Files"] = ["Models", "Planning", "Contracts", "Domain"],
        ["Grains"] = ["Models", "Planning", "Contracts", "Domain", "Storage"],
        ["Host"] = ["Models", "Planning", "Contracts", "Domain", "Storage", "Files", "Grains"],
    };

    private static readonly List<Use> Uses = ReadUses();

    [Fact]
    public void Every_project_has_its_place_here()
    {
        var folders = Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(Path.GetFileName);

        Assert.Equal(MayUse.Keys.Order(), folders.Select(ProjectOf).Order());
        Assert.Equal(MayUse.Keys.Order(), Uses.Select(use => ProjectOf(use.From)).Distinct().Order());
    }

    [Fact]
    public void A_project_uses_only_those_beneath_it()
    {
        var wrong =
            from use in Uses
            let user = ProjectOf(use.From)
            let used = ProjectOf(use.To)
            where used is not null && used != user && !MayUse[user].Contains(used)
            select use;

        Assert.Empty(wrong);
    }

    [Fact]
    public void No_namespaces_use_each_other_in_a_circle() =>
        Assert.Empty(Circles(Uses.Where(use => ProjectOf(use.To) is not null)));

    [Fact]
    public void A_circle_would_be_found()
    {
        Use[] uses = [new("A.X", "B.X"), new("B.X", "C.X"), new("C.Y", "A.Y"), new("C.X", "D.X"), new("D.X", "D.Y")];

        Assert.Equal([uses[0], uses[1], uses[2]], Circles(uses));
    }

    [Theory]
    [InlineData(Outside)]
    [InlineData(@"^Orleans\.(I?Grain|IClusterClient)")]
    [InlineData(@"^System\.IO\.(File|Directory|Path|Stream)")]
    [InlineData(@"^System\.(TimeProvider|Console|Environment|Threading\.Tasks\.(Value)?Task)\b")]
    public void The_domain_needs_no_silo_database_file_or_clock(string pattern)
    {
        var matching = Uses.Where(use => Regex.IsMatch(use.To, pattern))
            .ToLookup(use => ProjectOf(use.From) == "Domain");

        Assert.Empty(matching[true]);

        // Other projects do need them, which shows that the pattern finds such uses.
        Assert.NotEmpty(matching[false]);
    }

    [Theory]
    [InlineData(@"^(Microsoft\.Data|Npgsql|System\.Data\.Common\.Db(Command|Connection))", "Storage")]
    [InlineData(@"^(CsvHelper|ExcelDataReader|Ical|OpenMcdf|SpreadCheetah)\.", "Files")]
    [InlineData(@"^(Microsoft\.AspNetCore|MQTTnet|Spectre|System\.CommandLine)\.", "Host")]
    [InlineData(@"^JointPm\.Planning\.Solver\.", "Planning")]
    public void A_technology_stays_in_its_own_project(string pattern, string project)
    {
        var users = Uses.Where(use => Regex.IsMatch(use.To, pattern)).ToLookup(use => ProjectOf(use.From) == project);

        Assert.Empty(users[false]);
        Assert.NotEmpty(users[true]);
    }

    /// <summary>The uses from whose namespace there is a way back.</summary>
    private static List<Use> Circles(IEnumerable<Use> uses)
    {
        var steps = uses.Where(use => use.FromSpace != use.ToSpace)
            .DistinctBy(use => (use.FromSpace, use.ToSpace))
            .ToList();
        var next = steps.ToLookup(use => use.FromSpace, use => use.ToSpace);
        return steps.FindAll(use => Reaches(use.ToSpace, use.FromSpace, []));

        bool Reaches(string space, string goal, HashSet<string> seen) =>
            space == goal || (seen.Add(space) && next[space].Any(to => Reaches(to, goal, seen)));
    }

    private static string ProjectOf(string name) =>
        Regex.Match(name, @"^JointPm\.(?:Twin\.)?(\w+)") is { Success: true } match ? match.Groups[1].Value : null;

    private static List<Use> ReadUses()
    {
        string[] names =
        [
            "jointpm",
            .. Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(Path.GetFileName),
        ];
        var assemblies = names.Where(name => name != "JointPm.Twin.Host").Select(System.Reflection.Assembly.Load);
        var uses =
            from type in new ArchLoader().LoadAssemblies([.. assemblies]).Build().Types
            where ProjectOf(type.FullName) is not null
            from dependency in type.Dependencies
            from target in dependency.TargetGenericArguments.SelectMany(Within).Prepend(dependency.Target)
            where target is not GenericParameter
            select new Use(type.FullName, target.FullName);
        return [.. uses.Distinct()];

        static IEnumerable<IType> Within(GenericArgument argument) =>
            argument.GenericArguments.SelectMany(Within).Prepend(argument.Type);
    }

    /// <summary>One type's use of another, by their full names.</summary>
    private sealed record Use(string From, string To)
    {
        public string FromSpace => From[..From.LastIndexOf('.')];

        public string ToSpace => To[..To.LastIndexOf('.')];

        public override string ToString() => $"{From} → {To}";
    }
}
