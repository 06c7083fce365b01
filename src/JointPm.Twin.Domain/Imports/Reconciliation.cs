using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Imports;

/// <summary>
/// Decides what a batch of rows adds to a log and what it takes back, so that a row counts once however often, and
/// under whichever mapping, it is imported.
/// </summary>
internal sealed class Reconciliation
{
    // One import may bring the first of these from a row, and another the second.
    private static readonly (string First, string Second)[] Sequels =
    [
        (EventTypes.MachineFailed, EventTypes.MachineRepaired),
        (EventTypes.ShipmentDispatched, EventTypes.ShipmentReceived),
        (EventTypes.MachineLeased, EventTypes.MachineReturned),
    ];

    private readonly string _import;
    private readonly EarlierEvents? _choice;
    private readonly ImportPast _past;
    private readonly HashSet<long> _kept = [];
    private readonly OrderedDictionary<EventKey, FleetEvent> _added = [];
    private readonly OrderedDictionary<long, LoggedEvent> _replaced = [];
    private int _duplicates;
    private int _differing;
    private int _beside;
    private int _leftOut;

    /// <param name="import">The id of the import that the batch belongs to.</param>
    public Reconciliation(string import, ImportBatch batch, ImportPast past)
    {
        _import = import;
        _choice = batch.Earlier;
        _past = past;

        // What is there already is found first, so that nothing that some row still stands for is taken back.
        var rows = Array.ConvertAll(batch.Rows, row => new Entry(row, past.Of(row)));
        var missing = Array.ConvertAll(rows, entry => Array.FindAll(entry.Row.Events, e => !IsThere(entry, e)));
        foreach (var (entry, events) in rows.Zip(missing))
        {
            Array.ForEach(events, e => Place(entry, e));
            Supersede(entry);
        }
    }

    public IEnumerable<FleetEvent> Added => _added.Values;

    public IEnumerable<LoggedEvent> Replaced => _replaced.Values;

    /// <summary>For each row that stands for more events than it did, all of them.</summary>
    public Dictionary<string, EventKey[]> Rows { get; } = [];

    public ImportTally Tally =>
        new()
        {
            Accepted = _added.Count,
            Duplicates = _duplicates,
            Replaced = _replaced.Count,
            Differing = _differing,
            Beside = _beside,
            LeftOut = _leftOut,
        };

    /// <summary>
    /// Whether an earlier event is the other half of what the row is now read as, and came from a pass of its own.
    /// </summary>
    private bool IsOtherHalf(Entry entry, LoggedEvent earlier)
    {
        if (_choice is not null || entry.Row.Events is not [{ Type: var type }])
        {
            return false;
        }

        var cameTogether = entry.Earlier.Exists(logged =>
            logged.Event.Type == type && _past.ImportOf(logged) == _past.ImportOf(earlier)
        );
        var isSequel = Sequels.Contains((earlier.Event.Type, type)) || Sequels.Contains((type, earlier.Event.Type));
        return isSequel && !cameTogether;
    }

    private bool IsThere(Entry entry, FleetEvent e)
    {
        var standing = entry
            .Earlier.Concat(GenerationsFor(entry, e))
            .Where(logged =>
                _past.IsStruckOut(logged)
                    ? logged.Event.Type == e.Type
                    : _past.Counts(logged) && Likenesses.Of(e, logged.Event) == Likeness.Same
            )
            .ToList();
        if (standing.Count > 0)
        {
            CountAsDuplicate(entry, standing[0]);
            _kept.UnionWith(standing.Select(logged => logged.Sequence));
        }

        return standing.Count > 0;
    }

    /// <summary>
    /// Under a new zone, one row may come to say just what its neighbour said before. The neighbour's event is about to
    /// be replaced in its turn, and so does not count.
    /// </summary>
    private IEnumerable<LoggedEvent> GenerationsFor(Entry entry, FleetEvent e) =>
        _past
            .GenerationsOf(e)
            .Where(logged =>
                entry.Earlier.Count == 0
                || entry.Earlier.Contains(logged)
                || Likenesses.MadeUpStem(e.Id) is null
                || _past.ImportOf(logged) != _past.ImportOf(entry.Earlier[0])
            );

    private void Place(Entry entry, FleetEvent e)
    {
        if (GenerationsFor(entry, e).FirstOrDefault(Stands) is { } namesake)
        {
            PlaceOverNamesake(entry, e, namesake);
        }
        else if (entry is { Row.Key: not null, Earlier: [] } && _choice != EarlierEvents.Keep)
        {
            PlaceAmongLookalikes(entry, e);
        }
        else
        {
            Add(entry, e);
        }
    }

    /// <summary>An id names one event, so a second with the same id takes its place or is dropped.</summary>
    private void PlaceOverNamesake(Entry entry, FleetEvent e, LoggedEvent namesake)
    {
        var likeness = Likenesses.Of(e, namesake.Event);
        var isCertain = entry.Earlier.Contains(namesake) || (entry.Row.Key is not null && likeness == Likeness.Better);
        if (MayGo(namesake) && (_choice == EarlierEvents.Replace || (_choice is null && isCertain)))
        {
            Replace(namesake);
            Add(entry, e);
            return;
        }

        _duplicates++;
        _differing += likeness == Likeness.Poorer ? 0 : 1;
        _kept.Add(namesake.Sequence);
    }

    /// <summary>
    /// A row that is not known by its cells may have been saved in another form, or imported by a release that kept no
    /// record of rows. Two events that each have an id of their own are two events.
    /// </summary>
    private void PlaceAmongLookalikes(Entry entry, FleetEvent e)
    {
        var stem = Likenesses.MadeUpStem(e.Id);
        var (lookalike, likeness) = (
            from logged in _past.AtInstants[(e.Subject, e.Time)]
            where logged.Event.Source == e.Source && Stands(logged) && MayGo(logged)
            where Likenesses.MadeUpStem(logged.Event.Id) != stem
            let alike = Likenesses.Of(e, logged.Event)
            where alike != Likeness.Unrelated
            orderby alike
            select (logged, alike)
        ).FirstOrDefault();
        if (likeness is Likeness.Same or Likeness.Poorer)
        {
            CountAsDuplicate(entry, lookalike);
            return;
        }

        if (likeness == Likeness.Better || (likeness == Likeness.Rival && _choice == EarlierEvents.Replace))
        {
            Replace(lookalike);
        }
        else if (likeness == Likeness.Rival)
        {
            _beside++;
        }

        Add(entry, e);
    }

    /// <summary>Takes back what the row was read as before.</summary>
    private void Supersede(Entry entry)
    {
        if (_choice == EarlierEvents.Keep)
        {
            return;
        }

        var left = entry.Earlier.FindAll(logged => Stands(logged) && MayGo(logged) && !IsOtherHalf(entry, logged));
        if (_choice is null && entry.Row.Events.Length == 0)
        {
            _leftOut += left.Count;
        }
        else
        {
            left.ForEach(Replace);
        }
    }

    private bool Stands(LoggedEvent logged) => _past.Counts(logged) && !_replaced.ContainsKey(logged.Sequence);

    private bool MayGo(LoggedEvent logged) => !_kept.Contains(logged.Sequence) && _past.ImportOf(logged) != _import;

    private void Replace(LoggedEvent logged) => _replaced[logged.Sequence] = logged;

    private void CountAsDuplicate(Entry entry, LoggedEvent logged)
    {
        _duplicates++;
        _kept.Add(logged.Sequence);
        Link(entry, EventKey.Of(logged.Event));
    }

    private void Add(Entry entry, FleetEvent e)
    {
        var key = EventKey.Of(e).Generation(_past.GenerationsOf(e).Count + 1);
        if (_added.TryAdd(key, e with { Id = key.Id }))
        {
            Link(entry, key);
            return;
        }

        _duplicates++;
        _differing += Likenesses.Of(e, _added[key]) == Likeness.Same ? 0 : 1;
    }

    private void Link(Entry entry, EventKey key)
    {
        if (entry.Row.Key is { } row)
        {
            var known = Rows.GetValueOrDefault(row) ?? _past.Rows.GetValueOrDefault(row, []);
            if (!known.Contains(key))
            {
                Rows[row] = [.. known, key];
            }
        }
    }

    /// <param name="Earlier">What earlier imports read the row as.</param>
    private sealed record Entry(ImportRow Row, List<LoggedEvent> Earlier);
}
