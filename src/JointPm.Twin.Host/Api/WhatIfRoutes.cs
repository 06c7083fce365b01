using System.ComponentModel;
using System.Text.Json.Nodes;
using JointPm.Planning.Documents;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.WhatIfs;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

/// <summary>The body as OpenAPI describes it. <see cref="Question"/> reads it.</summary>
internal sealed record WhatIfBody
{
    public string? Name { get; init; }

    [Description("A merge patch of the scenario, in which lists of things with an id are merged by it.")]
    public required JsonObject Change { get; init; }
}

internal static class WhatIfRoutes
{
    private static readonly JobAnswers<IWhatIfGrain> Answers = new("what-if");

    public static RouteGroupBuilder MapWhatIfs(this RouteGroupBuilder fleets)
    {
        fleets
            .MapPost("/{fleet}/what-ifs", Start)
            .Describes<WhatIfBody>("application/json", "application/yaml")
            .Produces<WhatIfReport>(StatusCodes.Status201Created)
            .Produces<WhatIfReport>(StatusCodes.Status202Accepted)
            .Unlisted()
            .WithName("startWhatIf")
            .WithSummary("Plan today's state under a change of terms, and leave the fleet alone.");
        fleets
            .MapGet("/{fleet}/what-ifs", List)
            .WithName("listWhatIfs")
            .WithSummary("The latest what-ifs, the oldest first.");
        Answers.MapOne<WhatIfReport>(fleets, "A what-if: 202 while it runs.");
        fleets
            .MapDelete("/{fleet}/what-ifs/{id}/report", Discard)
            .WithName("discardWhatIf")
            .WithSummary("Cancel a what-if, and forget it.");
        return fleets;
    }

    private static async Task<NoContent> Discard(
        string fleet,
        string id,
        FleetReader reader,
        RecordStore records,
        IGrainFactory grains
    )
    {
        await Answers.Stop(fleet, id, reader, grains);
        await records.Delete((await reader.OpenLog(fleet)).Id, WhatIfRunner.Kind, id);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> Start(
        string fleet,
        bool? wait,
        HttpContext context,
        FleetReader reader,
        WhatIfRunner runner,
        IGrainFactory grains
    )
    {
        var question = new Question(await context.Request.ReadText());
        await runner.Check(await reader.Open(fleet), question);
        return await Answers.Start(fleet, wait, grains, whatIf => whatIf.Start(question.Text), context.RequestAborted);
    }

    private static async Task<Page<WhatIfReport>> List(
        string fleet,
        [AsParameters] Paging paging,
        FleetReader reader,
        RecordStore records,
        IGrainFactory grains
    )
    {
        var at = await reader.OpenLog(fleet);
        var stored = (await records.List(at.Id, WhatIfRunner.Kind)).ConvertAll(JsonFormat.Read<WhatIfReport>);
        var page = paging.Of(stored, report => report.Id);
        return new(await Task.WhenAll(page.Items.Select(UpToDate)), page.Next);

        // One that is running is stored as failed, in case its silo stops.
        async Task<WhatIfReport> UpToDate(WhatIfReport report)
        {
            if (report.Status != WhatIfStatus.Failed)
            {
                return report;
            }

            var json = await grains.GetGrain<IWhatIfGrain>(SubjectKey.Of(at.Name, report.Id)).Report(TimeSpan.Zero);
            return json is null ? report : JsonFormat.Read<WhatIfReport>(json);
        }
    }
}
