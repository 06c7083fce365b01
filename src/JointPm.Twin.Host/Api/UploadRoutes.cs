using System.ComponentModel;

namespace JointPm.Twin.Host;

internal sealed record UploadReceipt(int Accepted, int Duplicates, long Sequence, IReadOnlyList<string> Warnings);

internal static class UploadRoutes
{
    // Room for a whole batch of wide rows.
    private const int MostUnpackedBytes = 128 << 20;

    public static RouteGroupBuilder MapUploads(this RouteGroupBuilder fleets)
    {
        fleets.MapPost("/{fleet}/imports", Upload).AlsoFor(Role.Ingest).Describes<string>("text/csv", "application/octet-stream")
            .WithSummary("Import a file of events as one batch: CSV, TSV, XLSX or NDJSON. For mappings and larger files, use jointpm import.");
        return fleets;
    }

    private static async Task<UploadReceipt> Upload(
        string fleet, [Description("dayFirst or monthFirst.")] string? dateOrder, [Description("point or comma.")] string? @decimal, HttpRequest request,
        FleetReader reader, Admission admission)
    {
        var mapping = new TableMapping { DateOrder = Words.Choice<DateOrder>(dateOrder, "dateOrder"), Decimal = Words.Choice<DecimalMark>(@decimal, "decimal") };
        var (terms, path, read) = ((await reader.Open(fleet, streams: [])).Terms, Path.GetTempFileName(), new List<ReadEvent>());
        try
        {
            // Tables are read more than once, so they need a file.
            await File.WriteAllBytesAsync(path, await request.Bytes());
            FileLimits.CheckPacking(path, MostUnpackedBytes);
            using var turn = await admission.TurnToUnpack(request.HttpContext.RequestAborted);
            var table = JsonEventFile.Holds(path) ? null : new EventTable(path, mapping, terms);
            read = [.. (table?.Read() ?? JsonEventFile.Read(path)).Take(EventRules.LongestBatch + 1)];
            var receipt = read.Count > EventRules.LongestBatch
                ? throw new InvalidInputException("", $"the file holds more than {EventRules.LongestBatch:N0} events; load it with jointpm import")
                : await EventRoutes.Append(reader.Grain(fleet), read);
            return new(receipt.Accepted, receipt.Duplicates, receipt.Sequence, [.. Import.WarningsAbout(path, table, mapping)]);
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException([.. refusal.Problems.Select(problem =>
                problem.Index is { } i && i < read.Count && read[i].Line > 0 ? problem with { File = null, Index = null, Line = read[i].Line } : problem with { File = null })]);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
