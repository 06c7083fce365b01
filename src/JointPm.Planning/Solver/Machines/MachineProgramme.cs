using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// One machine's best schedule at given prices. An allowance ties periods together, so it is priced like the store and
/// the crew: the value is the highest that any price on its hours gives. An instance is one thread's workspace.
/// </summary>
internal sealed class MachineProgramme(int horizon)
{
    private readonly ValueTables _tables = new(horizon);
    private MachineModel _machine = null!;
    private Step[]? _steps;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _tables.Work;

    /// <summary>Starts on a kind at new prices. The arrays must not change until the next call.</summary>
    /// <param name="rough">See <see cref="Offer.IsRough"/>.</param>
    public void Begin(MachineKind kind, double[] unitPrices, double[] servicePrices, bool rough = false) =>
        _tables.Begin(new Offer(kind, unitPrices, servicePrices, rough));

    /// <inheritdoc cref="Begin(MachineKind, double[], double[], bool)"/>
    public void Begin(Offer offer) => _tables.Begin(offer);

    /// <inheritdoc cref="Solve(Request)"/>
    public double Solve(MachineModel machine, StepRule[] rules) => Solve(new Request(machine, rules));

    /// <summary>
    /// A priced cost that no schedule of a machine of the kind can beat, or infinity if its rules admit none. It is
    /// exact but for a long term or an allowance that is just used up.
    /// </summary>
    public double Solve(Request request)
    {
        _machine = request.Machine;
        _steps = null;
        var value = _tables.Solve(request);
        return _machine.PooledPeriods > 0 && double.IsFinite(value) ? WithAllowance(request, value) : value;
    }

    /// <summary>The schedule behind the last finite value.</summary>
    public Schedule Trace() =>
        _machine.Evaluate(_steps ?? _tables.Trace())
        ?? throw new InvalidOperationException($"The schedule traced for {_machine.Id} breaks a rule.");

    /// <summary>Each schedule's value is a line in the price, and the next price is where the last two cross.</summary>
    private double WithAllowance(Request request, double valueAtNoPrice)
    {
        var allowed = _machine.Machine.Allowance!.HoursLeft;
        var over = Traced(valueAtNoPrice, price: 0);
        _steps = over.Steps;
        if (over.Hours <= allowed)
        {
            return valueAtNoPrice;
        }

        var fullPrice = _machine.Kind.Lease!.ExcessHourCost;
        var bound = valueAtNoPrice;
        var cheapest = over.Cost + _machine.CostOfPooled(over.Hours);
        var under = TryPrice(fullPrice);
        for (
            var tries = 0;
            tries < SolverTuning.Pricing.AllowancePrices && bound < cheapest - Tolerances.Money;
            tries++
        )
        {
            var crossing = (under.Cost - over.Cost) / Math.Max(Tolerances.LeastDivisor, over.Hours - under.Hours);
            var found = TryPrice(Math.Clamp(crossing, 0, fullPrice));
            if (found.Hours == over.Hours || found.Hours == under.Hours)
            {
                break;
            }

            over = found.Hours > allowed ? found : over;
            under = found.Hours > allowed ? under : found;
        }

        return bound;

        Trial TryPrice(double price)
        {
            var value = _tables.Revise(request with { PooledHourPrice = price }, _machine.PooledPeriods);
            var trial = Traced(value, price);
            var cost = trial.Cost + _machine.CostOfPooled(trial.Hours);
            bound = Math.Max(bound, value - (price * allowed));
            _steps = cost < cheapest ? trial.Steps : _steps;
            cheapest = Math.Min(cheapest, cost);
            return trial;
        }
    }

    private Trial Traced(double value, double price)
    {
        var steps = _tables.Trace();
        var hours = _machine.PooledHours(steps);
        return new Trial(steps, hours, value - (price * hours));
    }

    /// <param name="Hours">Those that count against the allowance.</param>
    /// <param name="Cost">At the plant's prices, with those hours free.</param>
    private sealed record Trial(Step[] Steps, double Hours, double Cost);
}
