using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

/// <summary>How the files of one kind are read, kept for the next of them.</summary>
internal sealed record KeptMapping
{
    public required string Name { get; init; }

    [Description("Those of the files that it is for, by which the next one is known.")]
    public IReadOnlyList<string> Headings { get; init; } = [];

    public required TableMapping Mapping { get; init; }
}

internal static class MappingRoutes
{
    private const string Kind = "mapping";
    private const int MostKept = 100;
    private const int LongestJson = 256 << 10;

    public static RouteGroupBuilder MapMappings(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/mappings", List)
            .AlsoFor(Role.Ingest)
            .WithName("listMappings")
            .WithSummary("The mappings kept for imports.");
        fleets
            .MapPost("/{fleet}/mappings", Keep)
            .AlsoFor(Role.Ingest)
            .Describes<KeptMapping>("application/json", "application/yaml")
            .WithName("keepMapping")
            .WithSummary("Keep a mapping, in place of any with its name.");
        fleets
            .MapDelete("/{fleet}/mappings", Forget)
            .AlsoFor(Role.Ingest)
            .WithName("forgetMapping")
            .WithSummary("Forget a mapping.");
        return fleets;
    }

    private static async Task<Page<KeptMapping>> List(string fleet, FleetReader reader, RecordStore records)
    {
        var kept = await records.List((await reader.OpenLog(fleet)).Id, Kind);
        return new(kept.ConvertAll(JsonFormat.Read<KeptMapping>));
    }

    private static async Task<KeptMapping> Keep(
        string fleet,
        HttpRequest request,
        FleetReader reader,
        RecordStore records
    )
    {
        var id = (await reader.OpenLog(fleet)).Id;
        var mapping = await request.ReadDocument<KeptMapping>(Check);
        if (await records.Get(id, Kind, mapping.Name) is null && await records.Count(id, Kind) >= MostKept)
        {
            throw new ConflictException($"a fleet keeps up to {MostKept} mappings; forget one first");
        }

        await records.Put(id, Kind, mapping.Name, JsonFormat.Write(mapping));
        return mapping;
    }

    private static IEnumerable<InputProblem> Check(KeptMapping mapping)
    {
        if (ScenarioChecks.IdObjection(mapping.Name) is { } objection)
        {
            yield return new("name", objection);
        }

        if (JsonFormat.Write(mapping).Length > LongestJson)
        {
            yield return new("mapping", $"is longer than {LongestJson >> 10} KiB; keep a shorter one");
        }
    }

    private static async Task<NoContent> Forget(string fleet, string name, FleetReader reader, RecordStore records) =>
        ScenarioChecks.IdObjection(name) is null && await records.Delete((await reader.OpenLog(fleet)).Id, Kind, name)
            ? TypedResults.NoContent()
            : throw new NotFoundException($"there is no mapping '{Spelling.Clip(name)}'; GET them for their names");
}
