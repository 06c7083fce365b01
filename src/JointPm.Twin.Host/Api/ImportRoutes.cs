using System.Text.Json;
using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Storage.Imports;

namespace JointPm.Twin.Host.Api;

/// <param name="Accepted">The events that it added.</param>
/// <param name="Replaced">Earlier imports' events that it took back.</param>
internal sealed record ImportView(
    string Id,
    string? Name,
    DateTimeOffset ImportedAt,
    int Accepted,
    int Replaced,
    DateTimeOffset? UndoneAt
)
{
    public static ImportView Of(ImportRecord import) =>
        new(
            import.Id,
            import.Name,
            import.ImportedAt,
            import.Parts.Sum(part => part.Accepted),
            import.Parts.Sum(part => part.Replaced),
            import.UndoneAt
        );
}

/// <summary>The routes that list imports, undo them, and take a large one in batches.</summary>
internal static partial class ImportRoutes
{
    private const int LongestKey = 64;

    private static readonly JsonSerializerOptions Strict = new(JsonFormat.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static RouteGroupBuilder MapImports(this RouteGroupBuilder fleets)
    {
        fleets
            .MapGet("/{fleet}/imports", List)
            .AlsoFor(Role.Ingest)
            .WithName("listImports")
            .WithSummary("The imports, the latest first.");
        fleets
            .MapDelete("/{fleet}/imports/{id}", Undo)
            .AlsoFor(Role.Ingest)
            .WithName("undoImport")
            .WithSummary("Undo an import: void all that it added, and bring back what it replaced.");
        fleets
            .MapPost("/{fleet}/imports/{id}/rows", TakeRows)
            .AlsoFor(Role.Ingest)
            .Describes<ImportBatch>("application/json")
            .Unlisted()
            .WithName("importRows")
            .WithSummary("Add a batch of rows to an import, as jointpm import does. The sender chooses the id.");
        return fleets;
    }

    /// <exception cref="InvalidInputException">The fleet refuses some event.</exception>
    public static async Task<ImportTally> Take(this IGrainFactory grains, string fleet, string id, ImportBatch batch)
    {
        var named = batch with { Name = batch.Name is { } name ? Spelling.Clip(name) : null };
        var (tally, problems) = await grains.GetGrain<IImportsGrain>(fleet).Take(id, named);
        InvalidInputException.ThrowIfAny(new Outcome(Receipt: null, problems).AsInputProblems());
        return tally;
    }

    private static async Task<Page<ImportView>> List(
        string fleet,
        [AsParameters] Paging paging,
        FleetReader reader,
        ImportStore store
    )
    {
        var imports = await store.List((await reader.OpenLog(fleet)).Id);
        return paging.Of([.. imports.Select(ImportView.Of).Reverse()], import => import.Id);
    }

    /// <summary>It goes on if the caller hangs up, so that no import is left half undone.</summary>
    private static async Task<ImportView> Undo(
        string fleet,
        string id,
        FleetReader reader,
        IGrainFactory grains,
        ImportStore store
    )
    {
        var at = await reader.OpenLog(fleet);
        for (int? part = 0; part is not null; )
        {
            part = await grains.GetGrain<IImportsGrain>(fleet).Undo(id, part.Value);
        }

        return ImportView.Of((await store.List(at.Id)).Single(import => import.Id == id));
    }

    private static async Task<ImportTally> TakeRows(
        string fleet,
        string id,
        HttpRequest request,
        FleetReader reader,
        IGrainFactory grains
    )
    {
        await reader.OpenLog(fleet);
        if (!ValidId().IsMatch(id))
        {
            throw new InvalidInputException("id", "is not an import's id; use up to 64 letters, digits and hyphens");
        }

        var batch = BatchIn(await request.ReadBytes());
        var problems = batch.Rows.SelectMany(row => row.Events).SelectMany(ProblemsOf);
        InvalidInputException.ThrowIfAny(problems.Take(EventLimits.MostProblems));
        return await grains.Take(fleet, id, batch);

        static IEnumerable<InputProblem> ProblemsOf(FleetEvent e, int index) =>
            EventChecks
                .OfEnvelope(e)
                .Concat(EventReader.Read(e).Problems)
                .Select(problem => problem with { Index = index });
    }

    private static ImportBatch BatchIn(byte[] body)
    {
        try
        {
            var batch = JsonSerializer.Deserialize<ImportBatch>(body, Strict);
            if (
                batch is null
                || Array.Exists(batch.Rows, row =>
                    row is null or { Key.Length: > LongestKey } || row.Events.Contains(null)
                )
            )
            {
                throw new JsonException($"A row or an event is null, or a key is longer than {LongestKey} characters.");
            }

            return batch.Rows.Sum(row => Math.Max(1, row.Events.Length)) <= EventLimits.LongestBatch
                ? batch
                : throw new TooLargeException(
                    $"a request may hold {EventLimits.LongestBatch:N0} events; send them in several"
                );
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(
                "",
                $"is not a batch of rows ({error.Message}); send it as /openapi/v1.json has it"
            );
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9-]{1,64}\z")]
    private static partial Regex ValidId();
}
