using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Polishing;

namespace JointPm.Planning.Solver.Search;

/// <summary>Improves hours by adding or dropping a shift, or moving one between machines or nearby periods.</summary>
/// <param name="schedules">Changed in place, together with the ledger.</param>
internal sealed class ShiftMoves(Instance instance, Schedule[] schedules, StoreLedger ledger)
{
    private readonly int _horizon = instance.Horizon;
    private readonly double[] _output = new double[instance.Horizon];

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    /// <summary>One pass over the horizon. Returns whether it changed anything.</summary>
    public bool Improve()
    {
        var adding = Candidates(shifts: +1);
        var dropping = Candidates(shifts: -1);
        var improved = false;
        for (var k = 0; k < _horizon; k++)
        {
            foreach (var move in adding[k].Concat(dropping[k]))
            {
                improved |= Try([move]);
            }

            for (var j = Math.Max(0, k - PairReach); j <= Math.Min(_horizon - 1, k + PairReach); j++)
            {
                improved |= TryPairs(adding[k], dropping[j]);
            }
        }

        return improved;
    }

    /// <summary>The moves that make units most cheaply, or save most for the units that they give up.</summary>
    private static Move[] Best(List<Move> moves) =>
        [
            .. moves
                .Where(move => double.IsFinite(move.Cost))
                .OrderBy(move => move.CostPerUnit)
                .Take(CandidatesPerPeriod),
        ];

    /// <summary>By period, the best changes of so many shifts.</summary>
    private Move[][] Candidates(int shifts)
    {
        var moves = instance.Periods.Select(_ => new List<Move>()).ToArray();
        foreach (var (m, schedule) in schedules.Index())
        {
            var steps = schedule.Steps.ToArray();
            for (var k = 0; k < _horizon; k++)
            {
                if (TryShift(steps, m, k, shifts))
                {
                    var cost = instance.Machines[m].Evaluate(steps, _output) - schedule.Cost;
                    moves[k].Add(new Move(m, k, shifts, cost, _output[k] - schedule.Output[k]));
                    Work += WorkCount.CostingShift(_horizon);
                }

                steps[k] = schedule.Steps[k];
            }
        }

        return Array.ConvertAll(moves, Best);
    }

    /// <summary>Changes a step, and says whether the rules allow it then.</summary>
    private bool TryShift(Step[] steps, int m, int k, int shifts)
    {
        steps[k] = steps[k] with { Shifts = (short)(steps[k].Shifts + shifts) };
        return steps[k].OnSite && instance.Rules.Machines[m][k].Allows(steps[k]);
    }

    private bool TryPairs(Move[] adding, Move[] dropping)
    {
        var improved = false;
        foreach (var add in adding)
        {
            foreach (var drop in dropping)
            {
                improved |= Try([add, drop]);
            }
        }

        return improved;
    }

    /// <summary>Most moves fail on a quick estimate, which spares costing their schedules again.</summary>
    private bool Try(ReadOnlySpan<Move> moves)
    {
        Work += WorkCount.EstimatingMove(_horizon);
        return Estimate(moves) < -LeastSaving && TryExactly(moves.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Estimate(ReadOnlySpan<Move> moves)
    {
        var estimate = 0.0;
        var firstPeriod = _horizon;
        foreach (var move in moves)
        {
            estimate += move.Cost;
            firstPeriod = Math.Min(firstPeriod, move.Period);
        }

        for (var k = firstPeriod; k < _horizon; k++)
        {
            var stock = ledger[k];
            foreach (var move in moves)
            {
                stock += k >= move.Period ? move.Units : 0;
            }

            estimate += ledger.CostOfMovingTo(k, stock);
        }

        return estimate;
    }

    private bool TryExactly(Move[] moves)
    {
        var changes = new List<Change>();
        foreach (var ofMachine in moves.GroupBy(move => move.Machine))
        {
            var m = ofMachine.Key;
            var steps = schedules[m].Steps.ToArray();
            var allowed = ofMachine.All(move => TryShift(steps, m, move.Period, move.Shifts));
            if (!allowed || instance.Machines[m].Evaluate(steps) is not { } changed)
            {
                return false;
            }

            changes.Add(new Change(m, schedules[m], changed));
        }

        Work += WorkCount.TryingMove(_horizon);
        var extraCost = changes.Sum(change => change.Now.Cost - change.Was.Cost);
        if (!ledger.TryChange(k => changes.Sum(change => change.Now.Output[k] - change.Was.Output[k]), extraCost))
        {
            return false;
        }

        changes.ForEach(change => schedules[change.Machine] = change.Now);
        return true;
    }

    /// <param name="Cost">To the machine alone.</param>
    /// <param name="Units">The change in that period's output.</param>
    private readonly record struct Move(int Machine, int Period, int Shifts, double Cost, double Units)
    {
        public double CostPerUnit => Cost / Math.Max(Tolerances.LeastDivisor, Math.Abs(Units));
    }

    private readonly record struct Change(int Machine, Schedule Was, Schedule Now);
}
