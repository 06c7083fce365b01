using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;

namespace JointPm.Twin.Host.Api;

/// <summary>How the routes of a long job answer: 202 while it runs, and its report once it has ended.</summary>
/// <param name="noun">What users call it. Its route is the plural.</param>
internal sealed class JobAnswers<TGrain>(string noun)
    where TGrain : IJobGrain
{
    // Generated clients name a class after the tag, so it must not follow this class's name.
    private const string Tag = "jointpm";

    private readonly TimeSpan _waitForCancel = TimeSpan.FromSeconds(10);
    private readonly TimeSpan _waitBetweenLooks = TimeSpan.FromSeconds(1);

    /// <summary>Ids sort by the time at which they were made.</summary>
    public async Task<IResult> Start(
        string fleet,
        bool? wait,
        IGrainFactory grains,
        Func<TGrain, Task> start,
        CancellationToken hungUp
    )
    {
        var id = $"{Guid.CreateVersion7():N}";
        var job = grains.GetGrain<TGrain>(SubjectKey.Of(fleet, id));
        await start(job);
        if (wait is not true)
        {
            return TypedResults.Accepted(AddressOf(fleet, id), await Report(job, TimeSpan.Zero));
        }

        var report = await FinalReport(job, hungUp);
        return report.TryGetProperty("failure", out var failure)
            ? TypedResults.Problem(
                failure.GetString(),
                statusCode: StatusCodes.Status422UnprocessableEntity,
                title: $"The {noun} failed"
            )
            : TypedResults.Created(AddressOf(fleet, id), report);
    }

    /// <summary>The routes that read one job, cancel it and follow it.</summary>
    /// <param name="summary">Of the first.</param>
    public void MapOne<TReport>(RouteGroupBuilder fleets, string summary)
    {
        var route = $"/{{fleet}}/{noun}s/{{id}}";
        var name = typeof(TReport).Name.Replace("Report", "");
        fleets
            .MapGet(route, Show)
            .Produces<TReport>()
            .Produces<TReport>(StatusCodes.Status202Accepted)
            .WithTags(Tag)
            .WithName($"get{name}")
            .WithSummary(summary);
        fleets
            .MapDelete(route, Cancel)
            .Produces<TReport>()
            .Produces<TReport>(StatusCodes.Status202Accepted)
            .WithTags(Tag)
            .WithName($"cancel{name}")
            .WithSummary($"Cancel a {noun}.");
        fleets
            .MapGet($"{route}/stream", Follow)
            .WithMetadata(new Lasting())
            .WithTags(Tag)
            .WithName($"follow{name}")
            .WithSummary($"A {noun}'s report each time that it changes, as server-sent events, until it has ended.");
    }

    public async Task<IResult> Show(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var job = await Find(fleet, id, reader, grains);
        return Answer(fleet, id, await Report(job, TimeSpan.Zero));
    }

    public async Task<IResult> Cancel(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var job = await Find(fleet, id, reader, grains);
        await job.Cancel();
        return Answer(fleet, id, await Report(job, _waitForCancel));
    }

    /// <summary>Cancels it, and waits until it has ended.</summary>
    public async Task Stop(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var job = await Find(fleet, id, reader, grains);
        await FinalReport(job, hungUp: new CancellationToken(canceled: true));
    }

    private static bool IsRunning(JsonElement report) => report.GetProperty("status").ValueEquals("running");

    private async Task<EventStream> Follow(
        string fleet,
        string id,
        HttpContext context,
        FleetReader reader,
        IGrainFactory grains
    )
    {
        var job = await Find(fleet, id, reader, grains);
        var reports = Reports(job, await Report(job, TimeSpan.Zero), context.Ending());
        return new(reports.Select(report => new SseItem<string>(report, "report")));
    }

    private async IAsyncEnumerable<string> Reports(
        TGrain job,
        JsonElement report,
        [EnumeratorCancellation] CancellationToken ending
    )
    {
        yield return report.GetRawText();
        while (IsRunning(report) && !ending.IsCancellationRequested)
        {
            var last = report;
            report = await Report(job, _waitBetweenLooks);
            if (!JsonElement.DeepEquals(report, last))
            {
                yield return report.GetRawText();
            }
        }
    }

    /// <summary>A caller who waits knows no id to cancel with, so hanging up does it.</summary>
    private async Task<JsonElement> FinalReport(TGrain job, CancellationToken hungUp)
    {
        var report = await Report(job, TimeSpan.Zero);
        while (IsRunning(report))
        {
            if (hungUp.IsCancellationRequested)
            {
                await job.Cancel();
            }

            report = await Report(job, _waitBetweenLooks);
        }

        return report;
    }

    private async Task<TGrain> Find(string fleet, string id, FleetReader reader, IGrainFactory grains)
    {
        var at = await reader.OpenLog(fleet);
        return Guid.TryParseExact(id, "N", out _)
            ? grains.GetGrain<TGrain>(SubjectKey.Of(at.Name, id))
            : throw NoSuch();
    }

    private async Task<JsonElement> Report(TGrain job, TimeSpan patience) =>
        JsonElement.Parse(await job.Report(patience) ?? throw NoSuch());

    private string AddressOf(string fleet, string id) => Requests.Address(fleet, $"/{noun}s/{id}");

    private IResult Answer(string fleet, string id, JsonElement report) =>
        IsRunning(report) ? TypedResults.Accepted(AddressOf(fleet, id), report) : TypedResults.Ok(report);

    private NotFoundException NoSuch() => new($"there is no such {noun}; use the Location that its POST gave");
}
