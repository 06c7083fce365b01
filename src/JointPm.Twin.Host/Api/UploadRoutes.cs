using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Tables;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Input;

namespace JointPm.Twin.Host.Api;

internal sealed record UploadReceipt(int Accepted, int Duplicates, long Sequence, IReadOnlyList<string> Warnings);

internal static class UploadRoutes
{
    // Room for a whole batch of wide rows.
    private const int MostUnpackedBytes = 128 << 20;

    public static RouteGroupBuilder MapUploads(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/imports", Upload)
            .AlsoFor(Role.Ingest)
            .Describes<string>("text/csv", "application/octet-stream")
            .WithSummary(
                "Import a file of events as one batch: CSV, TSV, XLSX or NDJSON. "
                    + "For mappings and larger files, use jointpm import."
            );
        return fleets;
    }

    private static async Task<UploadReceipt> Upload(
        string fleet,
        [Description("dayFirst or monthFirst.")] string? dateOrder,
        [Description("point or comma.")] string? @decimal,
        HttpRequest request,
        FleetReader reader,
        Admission admission
    )
    {
        var mapping = new TableMapping
        {
            DateOrder = Words.Choice<DateOrder>(dateOrder, "dateOrder"),
            Decimal = Words.Choice<DecimalMark>(@decimal, "decimal"),
        };
        var terms = (await reader.OpenLog(fleet)).Terms;

        // Tables are read more than once, so they need a file.
        var path = Path.GetTempFileName();
        try
        {
            await File.WriteAllBytesAsync(path, await request.ReadBytes());
            FileLimits.CheckPacking(path, MostUnpackedBytes);
            using var turn = await admission.TurnToUnpack(request.HttpContext.RequestAborted);
            return await Append(reader.Grain(fleet), new EventFile(path, mapping, terms));
        }
        catch (InvalidInputException refusal)
        {
            // The file's name is ours, and means nothing to the sender.
            throw refusal.With(problem => problem with { File = null });
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static async Task<UploadReceipt> Append(IFleetGrain fleet, EventFile file)
    {
        var read = file.Read().Take(EventLimits.LongestBatch + 1).ToList();
        if (read.Count > EventLimits.LongestBatch)
        {
            throw new InvalidInputException(
                "",
                $"the file holds more than {EventLimits.LongestBatch:N0} events; load it with jointpm import"
            );
        }

        try
        {
            var receipt = await fleet.Append(read);
            return new(receipt.Accepted, receipt.Duplicates, receipt.Sequence, file.Warnings());
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(problem => read[problem.Index!.Value].Locate(problem));
        }
    }
}
