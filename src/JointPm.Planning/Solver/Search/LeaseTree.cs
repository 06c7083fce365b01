using JointPm.Planning.Solver.Balancing;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Branching;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Raises the bound of a small fleet, whose relaxation can lease a fraction of a machine and be far too cheap for it.
/// It splits the plans on whether one machine is on site in one period, the part with the lowest bound first.
/// </summary>
internal sealed class LeaseTree
{
    private readonly Instance _instance;
    private readonly Findings _findings;
    private readonly PriorityQueue<Split, (double Bound, int Order)> _open = new();
    private double _leastClosed = double.PositiveInfinity;
    private int _opened;

    public LeaseTree(Instance instance, Findings findings, Ascent root)
    {
        _instance = instance;
        _findings = findings;
        Open(new Part(instance.Rules, root.Centre, root.Blends, findings.Bound));
    }

    /// <summary>Whether another step could raise the bound.</summary>
    public bool CanRise => _open.TryPeek(out var next, out _) && next.Whole.Bound < _leastClosed;

    /// <summary>Splits the lowest part, and solves its two halves side by side.</summary>
    public void Step(Workbench first, Workbench second, ParallelOptions parallel)
    {
        var split = _open.Dequeue();
        var cutoff = _findings.Best!.Cost;
        var halves = new (Part Part, Draft? Draft)[2];
        Parallel.Invoke(
            parallel,
            () => halves[0] = Solve(split, StepRule.OnSite, cutoff, first),
            () => halves[1] = Solve(split, StepRule.Away, cutoff, second)
        );
        foreach (var (part, draft) in halves)
        {
            _findings.Consider(draft);
            Open(part);
        }

        var lowest = _open.TryPeek(out var next, out _) ? Math.Min(_leastClosed, next.Whole.Bound) : _leastClosed;
        _findings.Prove(Math.Min(lowest, _findings.Best.Cost));
    }

    private (Part Part, Draft? Draft) Solve(Split split, StepRule rule, double cutoff, Workbench bench)
    {
        var whole = split.Whole;
        var rules = whole.Rules.With(split.Machine, split.Period, rule);
        var blends = Array.ConvertAll(whole.Blends, blend => new Blend(blend));
        var ascent = Ascent.OfWhole(_instance, bench.Pricer, whole.Prices, blends);
        ascent.Obey(rules, split.Machine);
        var goesOn = true;
        while (goesOn && ascent.Value < cutoff && ascent.Stages < StagesPerPart)
        {
            goesOn = ascent.RunStage(rules, AccuracyOfPart, bench.Cancellation);
        }

        bench.Count(ascent.Work);
        if (bench.Cancellation.IsCancellationRequested)
        {
            return (whole with { Rules = rules }, null);
        }

        var bound = Math.Max(whole.Bound, bench.Pricer.Certify(ascent.Best, rules, ascent.Links));
        var draft = bound < cutoff ? new Construction(bench, ascent, rules).Build(hasty: true) : null;
        return (new Part(rules, ascent.Centre, blends, bound), draft);
    }

    /// <summary>
    /// A part is split on the machine with most rent in doubt, amid the periods that are most in doubt.
    /// </summary>
    private void Open(Part part)
    {
        var doubts = part.Blends.Select((blend, m) => DoubtsOf(blend, part.Rules.Machines[m])).ToArray();
        var torn = Enumerable.Range(0, doubts.Length).Where(m => doubts[m].Max() >= LeastLeaseDoubt).ToList();
        if (torn.Count == 0)
        {
            _leastClosed = Math.Min(_leastClosed, part.Bound);
            return;
        }

        var machine = torn.MaxBy(m => doubts[m].Sum() * (_instance.Machines[m].Kind.Lease?.Fee ?? 0));
        var enough = ShareOfMostDoubt * doubts[machine].Max();
        var periods = _instance.Periods.Where(k => doubts[machine][k] >= enough).ToList();
        _open.Enqueue(new Split(part, machine, periods[periods.Count / 2]), (part.Bound, _opened++));
    }

    private static double[] DoubtsOf(Blend blend, StepRule[] rules) =>
        [
            .. blend.Presence.Zip(rules, (presence, rule) =>
                rule.AllowsAway && rule.Allows(Choices.OnSite) ? Math.Min(presence, 1 - presence) : 0
            ),
        ];

    /// <summary>Some of the plans, with their relaxation.</summary>
    private sealed record Part(Restrictions Rules, Prices Prices, Blend[] Blends, double Bound);

    private sealed record Split(Part Whole, int Machine, int Period);
}
