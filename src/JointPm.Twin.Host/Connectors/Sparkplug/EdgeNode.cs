using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Host.Connectors.Mapping;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>What is stored of an edge node.</summary>
/// <param name="HeardAt">By its own clock.</param>
internal sealed record NodeMemory(string Name, DateTimeOffset? HeardAt, FeedMemory[] Feeds);

/// <summary>What the nodes' messages have come to, and is yet to be stored or sent.</summary>
internal sealed class Harvest
{
    public List<Moment> Moments { get; } = [];

    public List<(FeedMemory Feed, Loss Loss)> Losses { get; } = [];

    /// <summary>The losses, by their beginnings, that stored values have filled.</summary>
    public List<(FeedMemory Feed, DateTimeOffset From)> Refills { get; } = [];

    public List<(string Topic, byte[] Payload, string Reason)> Unreadable { get; } = [];

    /// <summary>The nodes that are to be asked for their births.</summary>
    public List<string> Rebirths { get; } = [];
}

/// <summary>One edge node as a host application follows it, through one session of the twin.</summary>
internal sealed class EdgeNode
{
    private const string WhileAway = "The twin was not connected to the broker, which keeps no Sparkplug message.";
    private const string InTransit = "Some Sparkplug messages of its edge node never arrived.";

    // A repeated reading is dated this share of its interval back, so that no message on its way is older.
    private const double MarginOfRepeats = 1.0 / 60;

    private static readonly TimeSpan BetweenRebirths = TimeSpan.FromSeconds(5);

    private readonly SparkplugSettings _settings;
    private readonly Dictionary<(string Place, string Fleet, string Subject), Feed> _feeds;
    private readonly Dictionary<string, (DeviceRule[] Rules, Declarations Declared)> _places = [];
    private MessageOrder _order = new();
    private ulong? _life;
    private DateTimeOffset? _gapSince;
    private DateTimeOffset? _askedAt;
    private bool _needsBirth = true;

    // The node's clock at its last message, and ours when that came.
    private DateTimeOffset? _heardAt;
    private DateTimeOffset _receivedAt;

    public EdgeNode(NodeMemory memory, SparkplugSettings settings)
    {
        Name = memory.Name;
        _settings = settings;
        _heardAt = memory.HeardAt;
        _feeds = memory.Feeds.ToDictionary(
            feed => (feed.Place, feed.Fleet, feed.Subject),
            feed => new Feed(feed with { MissedFrom = feed.MissedFrom ?? (feed.CanLose ? memory.HeardAt : null) })
        );
    }

    public string Name { get; }

    /// <summary>Whether this session has seen its birth, and no death since.</summary>
    public bool IsBorn { get; private set; }

    public NodeMemory Memory => new(Name, _heardAt, [.. _feeds.Values.Select(feed => feed.Memory)]);

    public PeerView View =>
        new(
            Name,
            IsBorn,
            _receivedAt == default ? null : _receivedAt,
            (IsBorn, _needsBirth) switch
            {
                (true, _) => null,
                (_, true) => "It has been asked for its birth, and has not sent it.",
                _ => "It has gone offline, so its machines are silent.",
            }
        );

    public void Receive(NodeMessage message, DateTimeOffset now, Harvest harvest)
    {
        _receivedAt = now;
        switch (message.Topic)
        {
            case { Device: null, Verb: Verb.Death }
                when message.Life != _life && message.Life is not null && _life is not null:
                // The broker has noticed only now that an earlier connection of the node is gone.
                return;
            case { Device: null, Verb: Verb.Death }:
                EndLife(now, harvest);
                _needsBirth = false;
                return;
            case { Device: null, Verb: Verb.Birth }:
                EndLife(now, harvest);
                IsBorn = true;
                _life = message.Life;
                _needsBirth = false;
                break;
            default:
                _needsBirth |= !IsBorn;
                break;
        }

        while (_order.IsBeyondRepair(message))
        {
            SkipGap(now, harvest);
        }

        _order.Add(message).ForEach(due => Take(due, now, harvest));
        _gapSince = _order.HasGap ? _gapSince ?? now : null;
        if (_needsBirth && !WasJustAsked(now))
        {
            AskForBirth(now, harvest);
        }
    }

    /// <summary>Lets time pass. Every message that has come must have been received.</summary>
    public void Tick(DateTimeOffset now, Harvest harvest)
    {
        if (now - _gapSince >= _settings.ReorderTimeout)
        {
            SkipAllGaps(now, harvest);
        }

        // One that has sent nothing since it was last asked is not asked again.
        var isQuietSinceAsked = _receivedAt <= _askedAt;
        if (_needsBirth && !isQuietSinceAsked && !WasJustAsked(now))
        {
            AskForBirth(now, harvest);
        }

        if (IsBorn && !_needsBirth && !_order.HasGap && _heardAt + (now - _receivedAt) is { } ownTime)
        {
            var every = _settings.RepeatEvery;
            harvest.Moments.AddRange(
                _feeds.Values.SelectMany(feed => feed.Repeats(ownTime - every, ownTime - (MarginOfRepeats * every)))
            );
        }
    }

    private bool WasJustAsked(DateTimeOffset now) => now - _askedAt < BetweenRebirths;

    private void AskForBirth(DateTimeOffset now, Harvest harvest)
    {
        _askedAt = now;
        harvest.Rebirths.Add(Name);
    }

    private void EndLife(DateTimeOffset now, Harvest harvest)
    {
        SkipAllGaps(now, harvest);
        IsBorn = false;
        _askedAt = null;
        _order = new();
        _places.Clear();
        foreach (var feed in _feeds.Values)
        {
            feed.Die();
        }
    }

    private void SkipGap(DateTimeOffset now, Harvest harvest)
    {
        var due = _order.SkipGap();
        var until = due[0].SentAt ?? now;
        var loss = new Loss(_heardAt ?? until, until, InTransit, now);
        harvest.Losses.AddRange(_feeds.Values.Where(feed => feed.Memory.CanLose).Select(feed => (feed.Memory, loss)));
        due.ForEach(message => Take(message, now, harvest));
        _gapSince = null;
        _needsBirth = true;
    }

    private void SkipAllGaps(DateTimeOffset now, Harvest harvest)
    {
        while (_order.HasGap)
        {
            SkipGap(now, harvest);
        }
    }

    private void Take(NodeMessage message, DateTimeOffset now, Harvest harvest)
    {
        var topic = message.Topic;
        _heardAt = message.SentAt ?? _heardAt;
        if (topic is { Device: null, Verb: Verb.Birth } || !IsBorn)
        {
            NoteMissed(message.SentAt ?? now, now, harvest);
        }

        if (topic is { Device: not null, Verb: Verb.Birth or Verb.Death } && _places.Remove(topic.Place))
        {
            _feeds.Values.Where(feed => feed.Memory.Place == topic.Place).ToList().ForEach(feed => feed.Die());
        }

        try
        {
            TakeMetrics(message, harvest);
        }
        catch (InvalidInputException refusal)
        {
            harvest.Unreadable.Add((topic.Text, message.Bytes, refusal.Message));
        }
    }

    /// <summary>
    /// What came while the twin was away is lost, and what comes before the next birth may be unreadable.
    /// </summary>
    private void NoteMissed(DateTimeOffset until, DateTimeOffset now, Harvest harvest)
    {
        foreach (var feed in _feeds.Values.Where(feed => IsBorn || feed.Refillable is null))
        {
            if (feed.Memory.MissedFrom is { } from)
            {
                harvest.Losses.Add((feed.Memory, new Loss(from, until, WhileAway, now)));
                feed.Refillable = (from, until);
                feed.Memory = feed.Memory with { MissedFrom = IsBorn ? null : from };
            }
        }
    }

    private void TakeMetrics(NodeMessage message, Harvest harvest)
    {
        var place = message.Topic.Place;
        var verb = message.Topic.Verb;
        var (rules, declared) = _places.TryGetValue(place, out var known) ? known : NewPlace(place);
        if (verb == Verb.Birth)
        {
            _places[place] = (rules, declared);
        }

        if (verb == Verb.Death || rules.Length == 0)
        {
            return;
        }

        var metrics = declared.Read(message);
        _needsBirth |= metrics.HasUnknown || !_places.ContainsKey(place);
        foreach (var moment in Moment.AllOf(rules, place, metrics.Historical))
        {
            NoteRefill(FeedOf(moment.Origin), moment.Time, harvest);
            harvest.Moments.Add(moment);
        }

        harvest.Moments.AddRange(
            Moment
                .AllOf(rules, place, metrics.Live)
                .Select(moment => FeedOf(moment.Origin).Hear(moment, isBirth: verb == Verb.Birth))
        );
    }

    /// <summary>A node that sends stored values of the time that was missed has kept them all.</summary>
    private static void NoteRefill(Feed feed, DateTimeOffset time, Harvest harvest)
    {
        if (feed.Refillable is var (from, until) && from <= time && time <= until)
        {
            harvest.Refills.Add((feed.Memory, from));
            feed.Refillable = null;
            feed.Memory = feed.Memory with { MissedFrom = null };
        }
    }

    private (DeviceRule[], Declarations) NewPlace(string place)
    {
        var rules = _settings.RulesFor(place);
        return (rules, new Declarations(name => rules.Any(rule => rule.Wants(name))));
    }

    private Feed FeedOf(Origin origin)
    {
        var key = (origin.Place, origin.Fleet, origin.Subject);
        if (!_feeds.TryGetValue(key, out var feed))
        {
            feed = new Feed(new(key.Place, key.Fleet, key.Subject, Word: null, CanLose: false, MissedFrom: null));
            _feeds[key] = feed;
        }

        return feed;
    }
}
