using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Subjects;

/// <summary>
/// Keeps one fold at the log's end in memory, and goes to the log for any other point or a late event.
/// </summary>
/// <param name="kind">Keeps the checkpoints of a machine and a warehouse of one id apart.</param>
internal abstract class SubjectGrain<TState>(string kind, Projector projector, TermsCache termsCache)
    : Grain,
        ISubjectGrain<TState>
{
    // The fold under the newest terms that this has seen, and the sequence of those terms.
    private FiledFold<TState>? _fold;
    private long _terms;

    // Null until it is first needed, and whenever the terms change the fold.
    private Projection<TState>? _live;

    // Closing a state takes some work, and most reads find it as the last one did.
    private (TState Open, TState Closed) _lastRead;

    private string Subject => SubjectKey.SubjectOf(this.GetPrimaryKeyString());

    private long LiveThrough => _live?.Through ?? -1;

    public async Task Apply(Delivery delivery)
    {
        BelongTo(delivery.Fleet);
        var through = delivery.Events[^1].Sequence;
        if (through <= LiveThrough || delivery.Terms < _terms)
        {
            return;
        }

        var fold = await FoldUnder(delivery.Fleet, delivery.Terms);
        var followsOn = LiveThrough >= delivery.Previous;
        var carried = followsOn ? _live!.CarryOn(fold.Fold, delivery.Events) : null;
        _live = carried is null ? await projector.FoldToEnd(fold, through) : projector.SaveIfDue(fold, carried);
    }

    public async Task<TState> Read(Cut cut)
    {
        BelongTo(cut.Fleet);
        var fold = cut.EndsWith is null
            ? await FoldUnder(cut.Fleet, cut.Terms)
            : Filed(cut.Fleet, await termsCache.Get(cut.Fleet, cut.Terms) with { EndsWith = cut.EndsWith });
        var isAtLogsEnd = cut is { IsHead: true, EndsWith: null } && cut.Terms == _terms && LiveThrough <= cut.Sequence;
        if (isAtLogsEnd && cut.IsPresent && LiveThrough < cut.Changed)
        {
            _live = await projector.FoldToEnd(fold, cut.Sequence);
        }

        var liveWillDo = isAtLogsEnd && LiveThrough >= cut.Changed && _live!.EndsBy(cut.AsOf);
        var projection = liveWillDo ? _live! : await projector.FoldPast(fold, cut.Sequence, cut.AsOf);
        var state = fold.Fold.At(projection.State, cut.Now);
        if (!ReferenceEquals(state, _lastRead.Open))
        {
            _lastRead = (state, fold.Fold.Closed(state));
        }

        return _lastRead.Closed;
    }

    protected abstract IFold<TState> FoldOf(string subject, FleetTerms terms);

    /// <summary>A new fleet may have the name of a removed one, and so its grains.</summary>
    private void BelongTo(int fleet)
    {
        if (_fold?.Fleet != fleet)
        {
            _fold = null;
            _terms = 0;
            _live = null;
        }
    }

    private FiledFold<TState> Filed(int fleet, FleetTerms terms) =>
        new(fleet, $"{kind}/{Subject}", FoldOf(Subject, terms));

    /// <summary>
    /// The fold under some terms. Newer ones are kept, and drop the live state if they change the fold.
    /// </summary>
    private async ValueTask<FiledFold<TState>> FoldUnder(int fleet, long terms)
    {
        if (_fold is not null && terms == _terms)
        {
            return _fold;
        }

        var fold = Filed(fleet, await termsCache.Get(fleet, terms));
        if (terms >= _terms)
        {
            _live = _fold?.Fingerprint == fold.Fingerprint ? _live : null;
            _fold = fold;
            _terms = terms;
        }

        return fold;
    }
}
