using System.Collections.Immutable;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// All that a fleet's folds and checks depend on: its revisions, its pins, and the subjects that events have
/// introduced.
/// </summary>
internal sealed record FleetTerms
{
    /// <summary>The stream of the events that the twin writes itself. No subject is empty.</summary>
    public const string Stream = "";

    private static readonly ImmutableSortedSet<string> NoIds = ImmutableSortedSet.Create<string>(
        StringComparer.Ordinal
    );

    public static FleetTerms None { get; } = new();

    /// <summary>In order of arrival. The first holds from the beginning of time.</summary>
    public ImmutableList<Revision> Revisions { get; private init; } = [];

    /// <summary>The sequence of the last event that changed these terms.</summary>
    public long Sequence { get; private init; }

    /// <summary>How many events the twin has written itself.</summary>
    public int OwnEvents { get; private init; }

    /// <summary>Whether a scenario has been put. Little else here can be asked before that.</summary>
    public bool Exist => !Revisions.IsEmpty;

    /// <summary>
    /// Set where these are the terms of a past whose periods a revision has since changed: the place of the last
    /// revision before that one.
    /// </summary>
    public int? EndsWith { get; init; }

    public Revision Newest => Revisions[NewestPlace];

    public Scenario Current => Newest.Scenario;

    /// <summary>When the periods were changed, if these are the terms from before that.</summary>
    public DateTimeOffset? PeriodsChangedAt => EndsWith is { } last ? Revisions[last + 1].Time : null;

    /// <summary>The grid that states count their periods in.</summary>
    public PeriodGrid Grid => Current.Calendar.Grid;

    /// <summary>When the first scenario's ages and stocks held.</summary>
    public DateTimeOffset Opening => Revisions[0].Scenario.Calendar.StartOf(0);

    /// <summary>Every machine that there has ever been, for its units stay in the store when it is gone.</summary>
    public IEnumerable<string> MachineIds =>
        Revisions.SelectMany(revision => revision.Machines.Keys).Concat(Leased).Distinct();

    public IEnumerable<string> WarehouseIds => Revisions.SelectMany(revision => revision.Warehouses.Keys).Distinct();

    public IEnumerable<string> ToolIds =>
        Revisions.SelectMany(revision => revision.Tools.Keys).Concat(ToolUsers.Keys).Distinct();

    public ImmutableSortedSet<string> MachineTypeIds { get; private init; } = NoIds;

    public ImmutableSortedSet<string> ToolTypeIds { get; private init; } = NoIds;

    public FleetProducts Products { get; private init; } = new([]);

    private int NewestPlace => EndsWith ?? Revisions.Count - 1;

    /// <summary>The machines that have produced with each tool.</summary>
    private ImmutableSortedDictionary<string, ImmutableSortedSet<string>> ToolUsers { get; init; } =
        ImmutableSortedDictionary.Create<string, ImmutableSortedSet<string>>(StringComparer.Ordinal);

    /// <summary>The machines that no scenario had listed when an event leased them.</summary>
    private ImmutableSortedSet<string> Leased { get; init; } = NoIds;

    private ImmutableList<PinEntry> PinHistory { get; init; } = [];

    public bool HasMachine(string id) =>
        Revisions.FindLast(revision => revision.Machines.ContainsKey(id)) is not null || Leased.Contains(id);

    public bool HasWarehouse(string id) =>
        Revisions.FindLast(revision => revision.Warehouses.ContainsKey(id)) is not null;

    public bool HasTool(string id) =>
        ToolUsers.ContainsKey(id) || Revisions.Exists(revision => revision.Tools.ContainsKey(id));

    public bool HasSubject(string id) => id == Store.Id || HasMachine(id) || HasWarehouse(id) || HasTool(id);

    /// <summary>
    /// Whether a machine belongs to the fleet under a revision, which may have dropped one listed earlier.
    /// </summary>
    public bool Includes(Revision revision, string machine) =>
        revision.Machines.ContainsKey(machine) || Leased.Contains(machine);

    /// <summary>Null if there is none with this id.</summary>
    public Revision? RevisionNamed(string? id) => Revisions.FindLast(revision => revision.Id == id);

    /// <summary>The revision in force at a time, or the latest.</summary>
    public Revision At(DateTimeOffset? time) =>
        Revisions[PlaceOfLast(revision => time is null || revision.Time <= time)];

    /// <summary>
    /// The revision that an event was sent under. The events clock gives a revision the time of the event before it.
    /// </summary>
    public Revision Before(DateTimeOffset time) => Revisions[PlaceOfLast(revision => revision.Time < time)];

    /// <summary>A revision and those before it, the latest first.</summary>
    public IEnumerable<Revision> BackFrom(Revision revision)
    {
        for (var place = PlaceOfLast(other => ReferenceEquals(other, revision)); place >= 0; place--)
        {
            yield return Revisions[place];
        }
    }

    /// <summary>These terms with the periods that the fleet had at a time.</summary>
    public FleetTerms WithPeriodsOf(DateTimeOffset time) =>
        WithPeriodsOfRevision(PlaceOfLast(revision => revision.Time <= time));

    /// <summary>These terms with the periods that the revision in some place gave the fleet.</summary>
    public FleetTerms WithPeriodsOfRevision(int place)
    {
        var grid = Revisions[place].Grid;
        var change = Revisions.FindIndex(place, revision => !revision.Grid.AgreesWith(grid));
        return change < 0 ? this : this with { EndsWith = change - 1 };
    }

    public bool IsFirst(Revision revision) => ReferenceEquals(revision, Revisions[0]);

    /// <summary>A type under a revision, or as it was last given if that revision has dropped it.</summary>
    public MachineType TypeOf(Revision revision, string id) =>
        revision.MachineTypes.GetValueOrDefault(id)
        ?? Revisions.FindLast(other => other.MachineTypes.ContainsKey(id))!.MachineTypes[id];

    /// <summary>When a revision's own ages and stocks hold, for the subjects that it is the first to list.</summary>
    public DateTimeOffset OpeningOf(Revision revision) =>
        IsFirst(revision) || revision.Time < Opening ? Opening : revision.Time;

    /// <summary>When the scenario that first lists a warehouse, or a product at it, says that its stock held.</summary>
    public DateTimeOffset OpeningOf(LineId line) => OpeningOf(FirstToList(line)!);

    /// <summary>Null if no revision does.</summary>
    public Revision? FirstToList(LineId line) =>
        Revisions.Find(revision => Products.LineIn(revision, line) is not null);

    /// <summary>When the scenario that first lists a product says that the store's stock of it held.</summary>
    public DateTimeOffset OpeningOfProduct(string key) =>
        key is ProductKey.Sole or ProductKey.Unknown ? Opening : OpeningOf(Products.Introducing(key));

    /// <summary>The fleet's time, by whichever clock it follows.</summary>
    /// <param name="latestEvent">The time of the latest event that counts, if there is one.</param>
    public DateTimeOffset Now(DateTimeOffset? latestEvent, DateTimeOffset wallClock) =>
        Current.Planning.Clock == FleetClock.Wall ? wallClock : latestEvent ?? Opening;

    /// <summary>The decisions pinned through the API, as of a time or now.</summary>
    public IEnumerable<PinEntry> Pins(DateTimeOffset? asOf = null) => PinHistory.Where(entry => entry.HoldsAt(asOf));

    public ImmutableSortedSet<string> UsersOf(string tool) => ToolUsers.GetValueOrDefault(tool, NoIds);

    /// <summary>These terms after an event, or this same instance if the event defines nothing.</summary>
    public FleetTerms With(DomainEvent? e) =>
        e switch
        {
            TermsEvent own => Changed(own) with { OwnEvents = OwnEvents + 1 },
            MachineLeased { MachineType: not null, Subject: not Store.Id } when !Includes(Revisions[^1], e.Subject) =>
                this with
                {
                    Leased = Leased.Add(e.Subject),
                },
            MachineProduced { Tool: { } tool } when !UsersOf(tool).Contains(e.Subject) => WithUsers(
                tool,
                UsersOf(tool).Add(e.Subject)
            ),
            ToolEvent { ToolType: not null, Subject: not Store.Id } when !HasTool(e.Subject) => WithUsers(
                e.Subject,
                NoIds
            ),
            _ => this,
        };

    public FleetTerms With(IEnumerable<LoggedEvent> definitions) =>
        definitions.Aggregate(this, (terms, logged) =>
            terms.With(EventReader.Read(logged.Event).Event) with
            {
                Sequence = logged.Sequence,
            }
        );

    /// <summary>The first revision holds from the beginning of time.</summary>
    private int PlaceOfLast(Predicate<Revision> matches) => Math.Max(0, Revisions.FindLastIndex(NewestPlace, matches));

    private FleetTerms Changed(TermsEvent e) =>
        e switch
        {
            FleetRevised revised => WithRevision(revised),
            DecisionPinned pinned => this with
            {
                PinHistory = PinHistory.Add(new PinEntry(e.Envelope.Id, pinned.ReadPin(), e.Time)),
            },
            DecisionUnpinned => this with
            {
                PinHistory = PinHistory.ConvertAll(entry =>
                    entry.Id == e.Subject ? entry with { Until = entry.Until ?? e.Time } : entry
                ),
            },
            _ => this,
        };

    private FleetTerms WithRevision(FleetRevised e)
    {
        var revision = new Revision(e.Time, e.ReadScenario())
        {
            Id = e.Envelope.Id,
            Source = e.Envelope.Source,
            Leased = Leased,
            KnownTools = ToolUsers.Keys,
        };
        return this with
        {
            Revisions = Revisions.Add(revision),
            Products = new FleetProducts(Revisions.Add(revision)),
            MachineTypeIds = MachineTypeIds.Union(revision.MachineTypes.Keys),
            ToolTypeIds = ToolTypeIds.Union(revision.Scenario.ToolTypes.Select(type => type.Id)),
        };
    }

    private FleetTerms WithUsers(string tool, ImmutableSortedSet<string> machines) =>
        this with
        {
            ToolUsers = ToolUsers.SetItem(tool, machines),
        };
}
