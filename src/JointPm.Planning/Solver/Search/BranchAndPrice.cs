using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using static JointPm.Planning.Solver.SolverTuning.Branching;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Raises the bound by splitting the plans in two again and again, the part with the lowest bound first.
/// </summary>
internal sealed class BranchAndPrice
{
    private readonly Worker _worker;
    private readonly Splits _splits;
    private readonly double _slack;
    private readonly PriorityQueue<Node, (double Bound, int Order)> _open = new();
    private double _leastClosed = double.PositiveInfinity;
    private int _branched;

    public BranchAndPrice(Worker worker, Prices prices, double bound, double slack)
    {
        _worker = worker;
        _splits = new Splits(worker.Instance, worker.Master, slack);
        _slack = slack;
        Open(new Node(worker.Instance.Rules, prices, bound));
    }

    /// <summary>No plan within the instance's rules costs less.</summary>
    public double Bound => _open.TryPeek(out var next, out _) ? Math.Min(_leastClosed, next.Bound) : _leastClosed;

    public bool IsExhausted => _open.Count == 0;

    /// <param name="gap">The gap that the search aims at. Parts that cannot gain much of it are closed.</param>
    public void Run(long work, double gap)
    {
        var end = _worker.Work + work;
        while (_worker.Work < end && !_worker.IsCancelled && _open.TryDequeue(out var node, out _))
        {
            Visit(node, cutoff: _worker.BestCost * (1 - (GapToClose * gap)));
        }
    }

    private void Visit(Node node, double cutoff)
    {
        if (node.Bound >= cutoff)
        {
            Close(node);
            return;
        }

        var quote = _worker.Relaxation.Solve(node.Rules, node.Prices, _slack, RoundsPerNode, cutoff);
        var proven = _worker.Relaxation.Pricer.Certify(quote, node.Rules, _worker.Master.Links);
        var solved = node with { Prices = quote.Prices, Bound = Math.Max(node.Bound, proven) };
        var parts = quote.Value < cutoff ? Branch(solved) : null;
        if (parts is null)
        {
            Close(solved);
            return;
        }

        foreach (var part in parts)
        {
            Open(solved with { Rules = part });
        }
    }

    /// <summary>The node's parts, or null if its mix is one plan. It looks for a better plan on the way.</summary>
    private Restrictions[]? Branch(Node node)
    {
        var parts = _splits.OnVisits(node.Rules) ?? _splits.OnMachine(node.Rules);
        if (parts is null)
        {
            // Every machine has one schedule, so rounding gives a good plan.
            parts = _splits.OnShipments(node.Rules);
            _worker.Round();
        }

        _branched++;
        if (_branched % NodesPerDive == 0)
        {
            _worker.Dive(node.Prices, _slack, _worker.BestCost);
        }

        return parts;
    }

    /// <summary>Of equal bounds the newest goes first, since the master is still near its solution.</summary>
    private void Open(Node node) => _open.Enqueue(node, (node.Bound, -_open.Count - _branched));

    private void Close(Node node) => _leastClosed = Math.Min(_leastClosed, node.Bound);

    private sealed record Node(Restrictions Rules, Prices Prices, double Bound);
}
