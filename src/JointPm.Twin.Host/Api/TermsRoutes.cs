using System.ComponentModel;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Planning.Changes;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Plans;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Files.Sources;
using JointPm.Twin.Grains.Fleets;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Host.Input;
using JointPm.Twin.Storage.Log;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Api;

/// <param name="Number">From 1, which set the fleet up.</param>
/// <param name="Time">From when it holds, by the fleet's clock.</param>
/// <param name="RecordedAt">When it was saved.</param>
/// <param name="Changes">The first of those from the revision before.</param>
internal sealed record RevisionView(
    string Id,
    int Number,
    DateTimeOffset Time,
    DateTimeOffset RecordedAt,
    string? Author,
    IReadOnlyList<TermChange> Changes,
    int ChangesLeftOut
);

/// <summary>The routes that read a fleet's terms, revise them, and tell how they came to be.</summary>
internal static class TermsRoutes
{
    private const string MergePatchType = "application/merge-patch+json";
    private const int UsualPage = 20;
    private const int LongestPage = 100;
    private const int MostChangesListed = 500;

    private static readonly string WorkbookType = PlanFiles.MediaTypeOf("xlsx");
    private static readonly (string, string) Expectation = (
        "If-Match",
        "The ETag of the terms that were edited. Others give 412."
    );
    private static readonly (string, string) OnlyIfNew = ("If-None-Match", "With *, an existing fleet gives 412.");
    private static readonly (string, string) Author = (
        TermsRequests.AuthorHeader,
        "In a twin with no keys, who makes the change, percent-encoded."
    );

    /// <summary>
    /// Generated clients name a class after each tag, so a route keeps the tag that it was released with.
    /// </summary>
    public static RouteGroupBuilder MapTerms(this RouteGroupBuilder fleets)
    {
        var fleet = fleets.MapGroup("/{fleet}");
        fleet
            .MapPut("", Put)
            .WithTags(nameof(FleetRoutes))
            .Describes<Scenario>("application/json", "application/yaml")
            .AlsoTakes(WorkbookType)
            .TakesHeaders(Expectation, OnlyIfNew, Author)
            .WithName("putScenario")
            .WithSummary("Create a fleet from a scenario or its workbook, or revise its terms from now on.");
        fleet
            .MapGet("/scenario", Stated)
            .WithTags("jointpm")
            .WithName("getScenario")
            .WithSummary("The scenario as it was last put or changed.");
        fleet
            .MapGet("/scenario.xlsx", Workbook)
            .WithTags(nameof(FleetRoutes))
            .AlsoAnswers(WorkbookType)
            .WithName("getScenarioWorkbook")
            .WithSummary("The same as a workbook, to edit and to put back.");
        fleet
            .MapPatch("/scenario", Patch)
            .WithTags(nameof(FleetRoutes))
            .Describes<JsonObject>(MergePatchType, "application/json", "application/yaml")
            .TakesHeaders(Expectation, Author)
            .WithName("changeScenario")
            .WithSummary("Revise the terms by a merge patch, in which lists of things with an id are merged by it.");
        fleet
            .MapPost("/scenario/preview", Preview)
            .Describes<JsonObject>("application/json", "application/yaml", MergePatchType)
            .Unlisted()
            .AlsoTakes(WorkbookType)
            .WithName("previewScenario")
            .WithSummary("What a scenario, workbook or merge patch would change, joined with others' changes.");
        fleet
            .MapGet("/revisions", Revisions)
            .WithName("listRevisions")
            .WithSummary("Who changed which terms and when, the latest first.");
        return fleets;
    }

    private static async Task<Results<Created<FleetView>, Ok<FleetView>>> Put(
        string fleet,
        HttpRequest request,
        FleetReader reader,
        FleetViews views,
        Admission admission
    )
    {
        FleetNames.Check(fleet);
        var scenario = (await EditIn(request, admission)).Scenario.ToJson();
        var grain = reader.Grain(fleet);
        var expected = await request.RevisionsExpected(fleet, reader);
        var attempt = expected is { } revisions
            ? await grain.ReviseAfter(revisions, scenario, request.Author())
            : await grain.Revise(scenario, request.Author());
        var outcome = attempt ?? throw request.Overtaken();
        var isCreated = outcome.OrThrow() is { Accepted: 1, Sequence: 1 };
        var view = await views.Fleet(fleet, point: default);
        return isCreated ? TypedResults.Created(Requests.Address(fleet, ""), view) : TypedResults.Ok(view);
    }

    /// <summary>A workbook, YAML or JSON, whatever the request's content type says.</summary>
    private static async Task<ScenarioEdit> EditIn(HttpRequest request, Admission admission)
    {
        var body = await request.ReadBytes();
        if (!Books.IsWorkbook(body))
        {
            return new(request.DocumentIn<Scenario>(body, ScenarioChecks.Check), BasedOn: null);
        }

        var upload = await Upload.Of(request, body);
        using var turn = await admission.TurnToUnpack(request.HttpContext.RequestAborted);
        try
        {
            return ScenarioBookReader.Read(upload.Path, ScenarioChecks.Check, request.Warn);
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.With(Upload.Anonymous);
        }
    }

    private static async Task<Scenario> Stated([AsParameters] FleetQuery query, HttpResponse response)
    {
        var revision = (await query.OpenLog()).Moment.Revision;
        response.Headers.ETag = TermsRequests.TagOf(revision);
        return revision.Scenario;
    }

    private static async Task<FileContentHttpResult> Workbook([AsParameters] FleetQuery query)
    {
        var revision = (await query.OpenLog()).Moment.Revision;
        var workbook = ScenarioBookWriter.Write(revision.Scenario, revision.Id);
        return TypedResults.File(workbook, WorkbookType, $"{query.Fleet}.xlsx");
    }

    private static async Task<Scenario> Patch(string fleet, HttpRequest request, FleetEdits edits)
    {
        var change = await request.ReadText();
        return await edits.Change(fleet, Changed, request.Author());

        Scenario Changed(FleetTerms terms)
        {
            request.CheckExpected(terms);
            return terms.Current.With(change, request.Warn);
        }
    }

    private static async Task<TermsPreview> Preview(
        string fleet,
        [Description("The revision that the edit began with. A workbook says so itself.")] string? basedOn,
        [Description("mine (the default) or theirs: whose value stands where both changed a term.")] string? prefer,
        HttpRequest request,
        FleetReader reader,
        Admission admission
    )
    {
        var terms = (await reader.OpenLog(fleet)).Terms;
        var preferred = Words.Choice<MergeSide>(prefer, "prefer") ?? MergeSide.Mine;
        if (request.ContentType?.StartsWith(MergePatchType, StringComparison.OrdinalIgnoreCase) is true)
        {
            var basis = terms.RevisionNamed(basedOn) ?? terms.Newest;
            var patched = basis.Scenario.With(await request.ReadText(), request.Warn);
            return TermsPreview.Of(terms, new ScenarioEdit(patched, basis.Id), preferred);
        }

        var edit = await EditIn(request, admission);
        return TermsPreview.Of(terms, edit with { BasedOn = basedOn ?? edit.BasedOn }, preferred);
    }

    private static async Task<Page<RevisionView>> Revisions(
        string fleet,
        [AsParameters] Paging paging,
        FleetReader reader,
        EventLog log
    )
    {
        var at = await reader.OpenLog(fleet);
        var revisions = at.Terms.Revisions;
        var earlier = Enumerable.Range(1, revisions.Count).Reverse().Where(paging.IsBelowAfter);
        var size = paging.Size(UsualPage, LongestPage);
        var page = Paging.Cut([.. earlier.Take(size + 1)], size, number => $"{number}");
        var events = await log.Find(at.Id, page.Items.Select(KeyOf));
        return new([.. page.Items.Select(ViewOf)], page.Next);

        EventKey KeyOf(int number) => new(revisions[number - 1].Source, revisions[number - 1].Id);

        RevisionView ViewOf(int number)
        {
            var own = revisions[number - 1];
            var changes = number == 1 ? [] : ScenarioDiff.Between(revisions[number - 2].Scenario, own.Scenario).Changes;
            return new(
                own.Id,
                number,
                own.Time,
                events[KeyOf(number)].RecordedAt,
                Authors.Of(own.Source),
                [.. changes.Take(MostChangesListed)],
                ChangesLeftOut: Math.Max(0, changes.Count - MostChangesListed)
            );
        }
    }
}
