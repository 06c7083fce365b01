using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// One machine's best schedule at given prices, by dynamic programming backwards over (shifts since a service, periods
/// still held). The table for after the first service belongs to the kind; a machine recomputes it only up to the last
/// period in which its rules or prices are its own. An instance is one thread's workspace.
/// </summary>
internal sealed class MachineProgramme(int horizon)
{
    private const double Never = double.PositiveInfinity;

    // A layer holds one period's values: a row of ages for each number of periods still held, then the value of being
    // away.
    private readonly double[][] _shared = NewLayers(horizon);
    private readonly double[][] _private = NewLayers(horizon);

    // One row a period, for the machine's first stay, in which its ages are still its own.
    private readonly double[][] _own = NewLayers(horizon);
    private double[] _scratch = [];
    private double[] _costs = [];

    private MachineKind _kind = null!;
    private double[] _unitPrices = [];
    private double[] _servicePrices = [];
    private int _stride;
    private int _sharedFrom;

    // Null while the kind's shared layers are being filled.
    private MachineModel? _machine;
    private StepRule[] _rules = [];
    private double[]? _surcharges;
    private int _privateUntil;

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    private int AwayCell => (_kind.Term + 1) * _stride;

    /// <summary>Starts on a kind at new prices. The arrays must not change until the next call.</summary>
    public void Begin(MachineKind kind, double[] unitPrices, double[] servicePrices)
    {
        _kind = kind;
        _unitPrices = unitPrices;
        _servicePrices = servicePrices;
        _stride = kind.Fresh.Count + AgeGrid.Padding;
        _sharedFrom = horizon;
        Reserve(ref _scratch, _stride + kind.MostShifts);
        Reserve(ref _costs, kind.MostShifts + 1);

        // The last layer is never written, so it stays the zeros that the horizon's end is worth.
        Reserve(ref _shared[horizon], AwayCell + 1);
    }

    /// <summary>The least priced cost of a machine of the kind, or infinity if its rules admit no schedule.</summary>
    /// <param name="surcharges">What a service costs this machine alone, by period.</param>
    public double Solve(MachineModel machine, StepRule[] rules, double[]? surcharges = null)
    {
        var until = PeriodsOfItsOwn(machine, rules, surcharges);
        ShareFrom(until);

        _machine = machine;
        _rules = rules;
        _surcharges = surcharges;
        _privateUntil = until;
        for (var k = until - 1; k >= 0; k--)
        {
            FillFresh(_private, k);
        }

        if (!machine.StartsOnSite)
        {
            return Fresh(0)[AwayCell];
        }

        FillOwn(machine.Own);
        return _own[0][0];
    }

    /// <summary>The schedule behind the last finite <see cref="Solve"/>.</summary>
    public Schedule Trace()
    {
        var machine = _machine!;
        var steps = new Step[horizon];
        var onSite = machine.StartsOnSite;
        var state = new State(IsOwn: true, Age: 0, Held: 0);
        for (var k = 0; k < horizon; k++)
        {
            if (!onSite)
            {
                if (Install(k, Fresh(k)) >= StayAway(k))
                {
                    continue;
                }

                state = new State(IsOwn: false, Age: 0, Held: _kind.Term);
            }

            steps[k] = BestStep(k, state);
            onSite = steps[k].OnSite;
            state = state.After(steps[k]);
        }

        Work += WorkCount.Trace(horizon, _kind.MostShifts);
        return machine.Evaluate(steps)
            ?? throw new InvalidOperationException($"The schedule traced for {machine.Id} breaks a rule.");
    }

    private static int StillHeld(int held) => Math.Max(0, held - 1);

    private static double[][] NewLayers(int horizon) => [.. Enumerable.Repeat(Array.Empty<double>(), horizon + 1)];

    private static void Reserve(ref double[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new double[length];
        }
    }

    /// <summary>After so many periods, the machine's rules and prices are those of any other of its kind.</summary>
    private int PeriodsOfItsOwn(MachineModel machine, StepRule[] rules, double[]? surcharges)
    {
        var least = machine.ServicedOnlyWhenForced
            ? horizon
            : Math.Max(machine.Promised.Length, machine.PeriodsOfOwnCosts);
        for (var k = horizon - 1; k >= least; k--)
        {
            if (rules[k] != StepRule.Free || surcharges?[k] > 0)
            {
                return k + 1;
            }
        }

        return least;
    }

    /// <summary>Fills the kind's shared layers back to a period, as far as no earlier machine has.</summary>
    private void ShareFrom(int period)
    {
        _machine = null;
        _privateUntil = 0;
        while (_sharedFrom > period)
        {
            _sharedFrom--;
            FillFresh(_shared, _sharedFrom);
        }
    }

    /// <summary>Going back, running some shifts or a service: whichever gave a state on site its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Step BestStep(int k, State state)
    {
        var stillHeld = StillHeld(state.Held);
        var grid = state.IsOwn ? _machine!.Own : _kind.Fresh;
        var next = state.IsOwn ? _own[k + 1] : Row(k + 1, stillHeld);
        var kernel = new RunKernel(_kind.Type, grid, RunCosts(k, service: false), _unitPrices[k], next);

        var best = Step.Away;
        var least = Return(k, state.Held);
        for (short shifts = 0; shifts <= MostShifts(k); shifts++)
        {
            var value = kernel.Value(state.Age, shifts);
            if (value < least)
            {
                best = Step.Running(shifts);
                least = value;
            }
        }

        var leastShifts = _machine!.ServicedOnlyWhenForced ? grid.Count - state.Age : 0;
        return Service(k, stillHeld, leastShifts, out var served) < least ? Step.Serviced(served) : best;
    }

    private double[] Fresh(int k) => k < _privateUntil ? _private[k] : _shared[k];

    private Span<double> Row(int k, int held) => Fresh(k).AsSpan(held * _stride, _stride);

    private StepRule Rule(int k) => _machine is null ? StepRule.Free : _rules[k];

    private int MostShifts(int k) =>
        Rule(k).Allows(Choices.OnSite) ? Math.Min(Rule(k).MostShifts, ListedCosts(k).Length - 1) : 0;

    private double[] ListedCosts(int k) => (_machine?.RunCosts ?? _kind.RunCosts)[k];

    private double StayAway(int k) =>
        Rule(k).AllowsAway ? (_machine?.CostOfChange(k, Step.Away) ?? 0) + Fresh(k + 1)[AwayCell] : Never;

    private double Return(int k, int held) =>
        held == 0 && _kind.Lease is { } lease ? lease.CostOfMoves(returns: 1) + StayAway(k) : Never;

    private bool CanInstall(int k) => _kind.CanBeInstalledIn(k) && (k == 0 || Rule(k - 1).AllowsAway);

    private double Install(int k, double[] layer) =>
        CanInstall(k) ? _kind.Lease!.CostOfMoves(installs: 1) + layer[_kind.Term * _stride] : Never;

    private void FillFresh(double[][] layers, int k)
    {
        Reserve(ref layers[k], AwayCell + 1);

        for (var held = 0; held <= _kind.Term; held++)
        {
            // A machine that is still held came a known number of periods ago, which limits its age and may not be
            // possible at all.
            var periodsRun = held == 0 ? MostPeriodsSinceService(k) : _kind.Term - held;
            if (held == 0 || CanInstall(k - periodsRun))
            {
                var count = Math.Min(_kind.Fresh.Count, (periodsRun * _kind.MostShifts) + 1);
                var row = layers[k].AsSpan(held * _stride, _stride);
                Fill(row, count, k, held, _kind.Fresh, next: Row(k + 1, StillHeld(held)));
            }
        }

        layers[k][AwayCell] = Math.Min(StayAway(k), Install(k, layers[k]));
    }

    /// <summary>
    /// A period in which the machine had to be serviced or away limits the ages that it can have reached.
    /// </summary>
    private int MostPeriodsSinceService(int k)
    {
        var enough = Math.Min(k, 1 + (_kind.Fresh.Count / _kind.MostShifts));
        for (var periods = 1; _machine is not null && periods < enough; periods++)
        {
            if (!_rules[k - periods].Allows(Choices.Unserviced))
            {
                return periods;
            }
        }

        return k;
    }

    private void FillOwn(AgeGrid grid)
    {
        // The first stay cannot outlast a period in which the machine must be serviced or away.
        var forced = Array.FindIndex(_rules, rule => !rule.Allows(Choices.Unserviced));
        var last = forced >= 0 ? forced : horizon - 1;
        Reserve(ref _own[last + 1], _stride);
        for (var k = last; k >= 0; k--)
        {
            Reserve(ref _own[k], _stride);
            var count = Math.Min(grid.Count, (k * _kind.MostShifts) + 1);
            Fill(_own[k], count, k, held: 0, grid, next: _own[k + 1]);
        }
    }

    /// <summary>The values of one row's first so many ages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> values, int count, int k, int held, AgeGrid grid, ReadOnlySpan<double> next)
    {
        var stillHeld = StillHeld(held);
        var onlyWhenForced = _machine is { ServicedOnlyWhenForced: true };

        // Going back and being serviced are worth the same at any age.
        var escape = Math.Min(Return(k, held), onlyWhenForced ? Never : Service(k, stillHeld, leastShifts: 0, out _));
        Work += WorkCount.TableRow(_kind.MostShifts);
        if (Rule(k).Allows(Choices.Unserviced))
        {
            var kernel = new RunKernel(_kind.Type, grid, RunCosts(k, service: false), _unitPrices[k], next);
            kernel.Sweep(values, count, escape, _scratch);
            Work += WorkCount.Sweep(count, _kind.MostShifts, linear: !grid.RepairsCanTakeAllHours);
        }
        else
        {
            values[..count].Fill(escape);
        }

        if (!onlyWhenForced)
        {
            return;
        }

        // A service is forced only within a period's shifts of the last age, and only by running past it.
        for (var age = Math.Max(0, grid.Count - _kind.MostShifts); age < count; age++)
        {
            values[age] = Math.Min(values[age], Service(k, stillHeld, grid.Count - age, out _));
        }
    }

    /// <summary>The value of a service now, with the best number of shifts after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Service(int k, int stillHeld, int leastShifts, out short bestShifts)
    {
        bestShifts = 0;
        if (!Rule(k).Allows(Choices.Serviced))
        {
            return Never;
        }

        var type = _kind.Type;
        var grid = _kind.Fresh;
        var best = Never;
        var costs = RunCosts(k, service: true);
        var next = Row(k + 1, stillHeld);
        for (var shifts = leastShifts; shifts < Math.Min(costs.Length, grid.Count); shifts++)
        {
            var failures = grid.Failures(0, shifts);
            var earned = _unitPrices[k] * type.Output(shifts * type.ShiftHours, serviced: true, failures);
            var value = costs[shifts] + type.CostOfRepairs(failures) + next[shifts] - earned;
            if (value < best)
            {
                best = value;
                bestShifts = (short)shifts;
            }
        }

        var surcharge = _machine is null ? 0 : _surcharges?[k] ?? 0;
        return best + type.Pm.Cost + _servicePrices[k] + surcharge;
    }

    /// <summary>The cost of each number of shifts under the current rules. It is valid until the next call.</summary>
    private ReadOnlySpan<double> RunCosts(int k, bool service)
    {
        var listed = ListedCosts(k);
        var rule = Rule(k);
        if (rule == StepRule.Free && (_machine is null || k >= _machine.Promised.Length))
        {
            return listed;
        }

        var costs = _costs.AsSpan(0, MostShifts(k) + 1);
        var allowed = rule.Allows(service ? Choices.Serviced : Choices.Unserviced);
        for (short shifts = 0; shifts < costs.Length; shifts++)
        {
            var step = new Step(OnSite: true, service, shifts);
            costs[shifts] =
                allowed && shifts >= rule.LeastShifts ? listed[shifts] + _machine!.CostOfChange(k, step) : Never;
        }

        return costs;
    }

    /// <summary>A machine on site, at a period's start.</summary>
    /// <param name="IsOwn">Whether it is still in its first stay, with no service yet.</param>
    /// <param name="Age">In shifts.</param>
    /// <param name="Held">The periods that it must still stay.</param>
    private readonly record struct State(bool IsOwn, int Age, int Held)
    {
        public State After(Step step) =>
            step.Service
                ? new(IsOwn: false, step.Shifts, StillHeld(Held))
                : new(IsOwn, Age + step.Shifts, StillHeld(Held));
    }
}
