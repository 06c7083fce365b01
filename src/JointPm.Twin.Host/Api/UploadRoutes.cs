using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Imports;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Description;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>The routes that take a whole file of events.</summary>
internal static class UploadRoutes
{
    public static RouteGroupBuilder MapUploads(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/imports", AnswerImport)
            .Produces<UploadReceipt>()
            .AlsoFor(Role.Ingest)
            .TakesUpload()
            .AlsoAnswers(EventStream.MediaType)
            .WithName("importFile")
            .WithSummary("Import a table or NDJSON in one commit. For larger files, use jointpm import.");
        fleets
            .MapPost("/{fleet}/imports/preview", AnswerPreview)
            .Produces<ImportPreview>()
            .AlsoFor(Role.Ingest)
            .TakesUpload()
            .AlsoAnswers(EventStream.MediaType)
            .Unlisted()
            .WithName("previewImport")
            .WithSummary("Show how a file is understood and what importing it would do, and import nothing.");
        return fleets;
    }

    private static Task<IResult> AnswerImport([AsParameters] Sending sending, [AsParameters] UploadQuery query) =>
        sending.Answer((terms, upload) => Import(sending, query, terms, upload));

    private static Task<IResult> AnswerPreview([AsParameters] Sending sending, [AsParameters] UploadQuery query) =>
        sending.Answer((terms, upload) => Preview(sending, query, terms, upload));

    private static async Task<UploadReceipt> Import(Sending sending, UploadQuery query, FleetTerms terms, Upload upload)
    {
        using var turn = await sending.Admission.TurnToUnpack(sending.Request.HttpContext.RequestAborted);
        try
        {
            var reading = query.ReadingOf(upload);
            var trial = sending.TryOut(reading, terms);
            InvalidInputException.ThrowIfAny(query.SkipBadRows is true ? [] : trial.Problems);
            var id = ImportRun.NewId(sending.Clock.GetUtcNow());
            return UploadReceipt.Of(id, await sending.RunOf(id, trial, query, upload).Carry(), trial);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(problem => problem.File == upload.Path ? Upload.Anonymous(problem) : problem);
        }
    }

    private static async Task<ImportPreview> Preview(
        Sending sending,
        UploadQuery query,
        FleetTerms terms,
        Upload upload
    )
    {
        using var turn = await sending.Admission.TurnToUnpack(sending.Request.HttpContext.RequestAborted);
        var reading = query.ReadingOf(upload);
        var preview = await Previewer.Of(
            reading,
            terms,
            () => Task.FromResult(sending.TryOut(reading, terms)),
            trial => sending.RunOf(ImportRun.NewId(sending.Clock.GetUtcNow()), trial, query, upload)
        );
        return preview with { Problems = [.. preview.Problems.Select(Upload.Anonymous)] };
    }

    /// <summary>What both routes work with.</summary>
    internal sealed record Sending(
        [FromRoute(Name = "fleet")] string Fleet,
        HttpRequest Request,
        FleetReader Reader,
        IGrainFactory Grains,
        Admission Admission,
        TimeProvider Clock
    )
    {
        private readonly UploadProgress _progress = new(Request, Clock);

        public async Task<IResult> Answer<T>(Func<FleetTerms, Upload, Task<T>> work)
        {
            var terms = (await Reader.OpenLog(Fleet)).Terms;
            var upload = await Upload.Of(Request, await Request.ReadBytes());
            return await _progress.Answer(() => work(terms, upload));
        }

        public ImportTrial TryOut(Reading reading, FleetTerms terms)
        {
            var trial = new ImportTrial(new EventFile(reading, terms), isLog: false) { OnRow = _progress.OnRow };
            trial.Run(terms, Clock.GetUtcNow(), progress: RefuseMoreThanBatch, Request.HttpContext.RequestAborted);
            RefuseMoreThanBatch(trial.Events);
            return trial;
        }

        public ImportRun RunOf(string id, ImportTrial trial, UploadQuery query, Upload upload) =>
            new(trial, batch => Grains.Take(Fleet, id, batch))
            {
                Name = query.Name ?? upload.Name,
                Earlier = query.EarlierEvents(),
                IsOneBatch = true,
            };

        private static void RefuseMoreThanBatch(int count)
        {
            if (count > EventLimits.LongestBatch)
            {
                throw new InvalidInputException(
                    "",
                    $"the file holds more than {EventLimits.LongestBatch:N0} events; load it with jointpm import"
                );
            }
        }
    }
}
