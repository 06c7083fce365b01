using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using static JointPm.Planning.Solver.SolverTuning.Ascending;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>
/// Solves the relaxation with no simplex: an augmented Lagrangian, lowered by one Frank-Wolfe step for each machine in
/// turn. A pass takes time in proportion to machines × periods, and the number of passes grows with neither.
/// </summary>
internal sealed class Ascent
{
    private readonly Instance _instance;
    private readonly Pricer _pricer;
    private readonly UnitPrices _units;
    private readonly CrewPrices _crew;

    // Fair samples of the fleet, as batches. Prices move after each, so a large fleet needs few passes.
    private readonly int[][][] _samples;
    private double _valueBeforeStage = double.NegativeInfinity;
    private int _levelStages;
    private int _steps;
    private long _work;

    /// <param name="curves">By period, what the stocks cost, but for those of the buyers.</param>
    /// <param name="blends">By machine. They are changed in place.</param>
    public Ascent(Instance instance, Pricer pricer, StockCurve[] curves, Buyer[] buyers, Prices prices, Blend[] blends)
    {
        _instance = instance;
        _pricer = pricer;
        _units = new UnitPrices(instance, curves, prices.Unit, blends.Select(blend => blend.Output))
        {
            Buyers = buyers,
        };
        _crew = new CrewPrices(instance, prices, blends);
        Links = CrewPrices.LinksOf(instance);
        Blends = blends;
        Best = Centre;

        var samples = 1 + (blends.Length / MachinesInSample);
        var shuffled = Enumerable.Range(0, blends.Length).OrderBy(m => m * SolverTuning.EvenSpread % 1);
        var size = (blends.Length + samples - 1) / samples;
        _samples = [.. shuffled.Chunk(size).Select(sample => Pricer.Batches(instance, sample))];
    }

    public Blend[] Blends { get; }

    public Link[] Links { get; }

    public Buyer[] Buyers => _units.Buyers;

    /// <summary>The prices that have given the highest value.</summary>
    public Prices Best { get; private set; }

    /// <summary>Their Lagrangian value with divisible vehicles. Only certifying them makes it a bound.</summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    public int Stages { get; private set; }

    /// <summary>The prices that the last ones swing around.</summary>
    public Prices Centre => _crew.CentreWith(_units.Centre);

    /// <summary>By period, the visits that the blends need. They need not be whole.</summary>
    public double[] Visits => _crew.Visits;

    /// <summary>What the blends cost, with any units that they lack bought at the centre's prices.</summary>
    public double CostOfBlends =>
        Blends.Sum(blend => blend.Cost)
        + (Visits.Sum() * _instance.Crew.VisitCost)
        + _units.ValueAt(_units.Centre)
        - Sums.Dot(_units.Centre, _units.Output);

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _work + _units.Work;

    /// <summary>One whose stocks are the instance's own, so that its value leads to a bound.</summary>
    public static Ascent OfWhole(Instance instance, Pricer pricer, Prices prices, Blend[] blends)
    {
        var buyers = Buyer.AllOf(instance);
        var curves = StockCurves.Relaxed(instance, instance.Warehouses.Except(buyers.Select(buyer => buyer.Model)));
        return new Ascent(instance, pricer, curves, buyers, prices, blends);
    }

    /// <param name="passes">Over a fleet of one sample. A larger one needs fewer.</param>
    public void Run(Restrictions rules, int passes, CancellationToken cancellation)
    {
        var steps = _samples.Length * (int)Math.Ceiling(passes / Math.Sqrt(_samples.Length));
        for (var step = 0; step < steps && !cancellation.IsCancellationRequested; step++)
        {
            Step(rules, _samples[_steps % _samples.Length]);
            _steps++;
        }
    }

    /// <summary>Runs some passes and looks at the value. False once more of them would gain little.</summary>
    /// <param name="accuracy">As a share of the value.</param>
    public bool RunStage(Restrictions rules, double accuracy, CancellationToken cancellation)
    {
        var earlier = _valueBeforeStage;
        _valueBeforeStage = Value;
        Run(rules, PassesPerStage, cancellation);
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        TryCentre(rules);
        Stages++;
        var hasLevelled = Value - earlier <= accuracy * Math.Abs(Value);
        var isBalanced = Math.Abs(CostOfBlends - Value) <= Math.Max(accuracy, ClosestBlends) * Math.Abs(Value);
        _levelStages = hasLevelled ? _levelStages + 1 : 0;
        var isStuck = _levelStages * PassesPerStage * _samples.Length >= LevelPasses || Stages >= MostStages;
        return !(hasLevelled && isBalanced) && !isStuck && !double.IsPositiveInfinity(Value);
    }

    /// <summary>Replaces a machine's blend, which may hold schedules that narrower rules forbid.</summary>
    public void Obey(Restrictions rules, int machine)
    {
        var answers = _pricer.Ask(
            new MachineAnswers(_instance, Centre, rules, Links),
            [
                [machine],
            ]
        );
        if (answers.Schedules[machine] is { } schedule)
        {
            Move(machine, schedule, share: 1);
        }
    }

    /// <summary>
    /// Asks the whole fleet at the centre's prices, which are often better than any that it has been asked.
    /// </summary>
    private void TryCentre(Restrictions rules)
    {
        var centre = Centre;
        Keep(centre, _pricer.Ask(new MachineAnswers(_instance, centre, rules, Links)));
    }

    private void Keep(Prices prices, MachineAnswers answers)
    {
        var value = answers.Value + _units.ValueAt(prices.Unit);
        if (value > Value)
        {
            Value = value;
            Best = prices;
        }
    }

    private void Step(Restrictions rules, int[][] sample)
    {
        var calm = Math.Max(LeastResponseShare, 1 / (1 + (_steps / (PassesToCalm * _samples.Length))));
        _units.Clear(calm * UnitResponse);
        _crew.Clear(rules, ServiceResponse);
        var prices = _crew.NowWith(_units.Now);
        var stride = Math.Min(Stride, MostStrideInPass / _samples.Length);
        if (_steps % _samples.Length == 0)
        {
            _units.Hasten();
        }

        _units.Recentre(stride);
        _crew.Recentre(stride);

        var answers = _pricer.Ask(new MachineAnswers(_instance, prices, rules, Links), sample);
        if (_samples.Length == 1)
        {
            Keep(prices, answers);
        }

        // The first to move gets most of a gain, so the order changes each time.
        var turn = (_steps + 1) * SolverTuning.EvenSpread;
        foreach (var m in sample.SelectMany(batch => batch).OrderBy(m => (m + 1) * turn % 1))
        {
            if (answers.Schedules[m] is { } schedule)
            {
                Move(m, schedule, BestShare(m, schedule));
            }
        }
    }

    private void Move(int m, Schedule schedule, double share)
    {
        _units.Move(Blends[m].Output, schedule.Output, share);
        _crew.Move(m, Blends[m].Services, schedule.Steps, share);
        Blends[m].MoveToward(schedule, share);
        _work += WorkCount.Blending(_instance.Horizon);
    }

    /// <summary>The augmented Lagrangian is at most a parabola along the way from the blend to the schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestShare(int m, Schedule schedule)
    {
        var blend = Blends[m];
        var slope = schedule.Cost - blend.Cost;
        var bend = Tolerances.LeastDivisor;
        for (var k = 0; k < schedule.Steps.Length; k++)
        {
            var output = schedule.Output[k] - blend.Output[k];
            var services = schedule.Steps[k].Services - blend.Services[k];
            slope += (_crew.PriceOf(m, k) * services) - (_units.Now[k] * output);
            bend += (_crew.StiffnessOf(m, k) * services * services) + (_units.Stiffness[k] * output * output);
        }

        return Math.Clamp(-slope / bend, 0, 1);
    }
}
