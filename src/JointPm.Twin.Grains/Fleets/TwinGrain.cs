using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.WhatIfs;
using JointPm.Twin.Storage.News;
using JointPm.Twin.Storage.Plans;
using Orleans.Concurrency;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>The Orleans client's way in. It holds nothing, and takes the same paths as the routes do.</summary>
[Reentrant]
internal sealed class TwinGrain(
    FleetReader reader,
    FleetViews views,
    FleetEdits edits,
    PlanStore plans,
    WhatIfRunner whatIfs,
    IGrainFactory grains,
    TimeProvider clock
) : Grain, ITwinGrain, IIncomingGrainCallFilter
{
    // Well within the 30 s after which a client gives a call up.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private string Name => this.GetPrimaryKeyString();

    private IPlannerGrain Planner => grains.GetGrain<IPlannerGrain>(Name);

    public Task Invoke(IIncomingGrainCallContext context)
    {
        Sender.Current = Sender.Gateway;
        return context.Invoke();
    }

    public Task<Outcome> Send(FleetEvent[] events)
    {
        if (events.Length > EventLimits.LongestBatch)
        {
            var tooMany = new InputProblem(
                "",
                $"a call may hold {EventLimits.LongestBatch:N0} events; send them in several"
            );
            return Task.FromResult(Outcomes.Refused([tooMany]));
        }

        return reader.Grain(Name).Append(events);
    }

    public Task<FleetView> Fleet(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Fleet(Name, new(asOf, knownAt));

    public Task<List<MachineView>> Machines(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Machines(Name, new(asOf, knownAt));

    public Task<MachineView> Machine(string id, DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Machine(Name, id, new(asOf, knownAt));

    public Task<List<WarehouseView>> Warehouses(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Warehouses(Name, new(asOf, knownAt));

    public Task<List<ToolView>> Tools(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        views.Tools(Name, new(asOf, knownAt));

    public async Task<string?> Plan(int? version)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        var header = version is null ? await plans.Latest(fleet) : await plans.Find(fleet, version.Value);
        return header is { Failure: null } ? (await plans.Plan(fleet, header.Version)).ReadText() : null;
    }

    public async Task<List<PlanNotice>> PlansAfter(int version)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        var headers = await plans.List(fleet, version, Announcements.PageSize);
        if (headers.Count == 0)
        {
            await Task.Delay(Announcements.Pause, clock);
        }

        return headers.ConvertAll(header => header.ToNotice(Name));
    }

    public Task<Answer> Scenario(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        Answered(async () => (await reader.OpenLog(Name, new(asOf, knownAt))).Moment.Revision.Scenario);

    public Task<Answer> PutScenario(string scenario) =>
        Answered(async () =>
        {
            FleetNames.Check(Name);
            var checkedTerms = Planning.Scenarios.Scenario.Parse(scenario);
            return (await reader.Grain(Name).Revise(checkedTerms.ToJson())).OrThrow();
        });

    public Task<Answer> ChangeScenario(string change) =>
        Answered(() => edits.Change(Name, terms => terms.Current.With(change), author: null));

    public async Task<int> RequestPlan()
    {
        await reader.OpenLog(Name);
        return await Planner.Request();
    }

    public async Task<Answer> AwaitPlan(int version)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        await Planner.WaitFor(version).EndsWithin(LongestWait);
        var isPromised = await Planner.LastPromised() >= version;
        return await plans.Find(fleet, version) switch
        {
            { Failure: { } cause } => Refused([new InputProblem("", cause)]),
            { } => new((await plans.Plan(fleet, version)).ReadText()),
            null when isPromised => new(Json: null),
            null => throw new NotFoundException($"there is no plan {version}, and none is being solved"),
        };
    }

    public Task<Answer> Pins(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        Answered(() => edits.Pins(Name, new(asOf, knownAt)));

    public Task<Answer> Pin(string pin) => Answered(() => edits.Pin(Name, pin));

    public Task<bool> Unpin(string id) => reader.Grain(Name).Unpin(id);

    public Task<Answer> Work(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        Answered(async () => await views.Work(await reader.Open(Name, new(asOf, knownAt))));

    public Task<Answer> Doubts(string? subject, DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        Answered(async () => await views.ListedDoubts(await reader.Open(Name, new(asOf, knownAt)), subject));

    public Task<Answer> Alerts(DateTimeOffset? asOf, DateTimeOffset? knownAt) =>
        Answered(async () => await views.Alerts(await reader.Open(Name, new(asOf, knownAt))));

    public Task<Answer> StartWhatIf(Guid id, string question) =>
        Answered(async () =>
        {
            await whatIfs.Check(await reader.Open(Name), new Question(question));
            await WhatIf(id).Start(question);
            return id;
        });

    public async Task<Answer> AwaitWhatIf(Guid id) =>
        new(await WhatIf(id).Report(LongestWait) ?? throw new NotFoundException("the what-if has been discarded"));

    public Task CancelWhatIf(Guid id) => WhatIf(id).Cancel();

    private static Answer Refused(IReadOnlyList<InputProblem> problems) => new(Json: null, JsonFormat.Write(problems));

    /// <summary>The work runs off the grain's thread, so that one slow answer holds up no other call.</summary>
    private static async Task<Answer> Answered<T>(Func<Task<T>> work)
    {
        try
        {
            return new(await Task.Run(work) is { } result ? JsonFormat.Write(result) : null);
        }
        catch (InvalidInputException refusal)
        {
            return Refused(refusal.Problems);
        }
    }

    private IWhatIfGrain WhatIf(Guid id) => grains.GetGrain<IWhatIfGrain>(SubjectKey.Of(Name, $"{id:N}"));
}
