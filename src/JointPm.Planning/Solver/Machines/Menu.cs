using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// What a machine may do in one period, and what each choice costs before its age is known. The first number of shifts
/// is always 0, and a choice that is not allowed costs infinity.
/// </summary>
internal sealed class Menu
{
    private const double Never = double.PositiveInfinity;

    private int[] _shifts = [];
    private double[] _running = [];
    private double[] _serviced = [];
    private int _count;

    public ReadOnlySpan<int> Shifts => _shifts.AsSpan(0, _count);

    /// <summary>Without a service: rent and production.</summary>
    public ReadOnlySpan<double> Running => _running.AsSpan(0, _count);

    /// <summary>
    /// After a service, which settles the age: every cost, less what the output earns. Empty if none can be had.
    /// </summary>
    public ReadOnlySpan<double> Serviced => _serviced.AsSpan(0, CanBeServiced ? _count : 0);

    public double Away { get; private set; }

    public int MostShifts { get; private set; }

    public double UnitPrice { get; private set; }

    public StepRule Rule { get; private set; }

    private bool CanBeServiced { get; set; }

    /// <param name="request">Null for any machine of the kind that has nothing of its own in this period.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int k, Offer offer, Request? request)
    {
        var type = offer.Kind.Type;
        var costs = (request?.Machine.RunCosts ?? offer.Kind.RunCosts)[k];
        var ofService = type.Pm.Cost + offer.ServicePrices[k] + (request?.Surcharges?[k] ?? 0);
        var isPooled = request?.PooledHourPrice > 0 && k < request.Machine.PooledPeriods;
        var ofPooledShift = isPooled ? request!.PooledHourPrice * type.ShiftHours : 0;
        var pull = request?.Pull;
        Rule = request?.Rules[k] ?? StepRule.Free;
        UnitPrice = offer.UnitPrices[k];
        MostShifts = Rule.Allows(Choices.OnSite) ? Math.Min(Rule.MostShifts, costs.MostShifts) : 0;
        CanBeServiced = Rule.Allows(Choices.Serviced) && double.IsFinite(ofService);
        Away = Rule.AllowsAway ? (pull?.CostOf(k, shifts: 0) ?? 0) : Never;

        ListShifts(k, offer.IsRough ? costs.RoughShifts : costs.AllShifts, costs, request);
        for (var i = 0; i < _count; i++)
        {
            var shifts = _shifts[i];
            var cost = costs.ByShifts[shifts] + (ofPooledShift * shifts) + (pull?.CostOf(k, shifts) ?? 0);
            _running[i] = shifts >= Rule.LeastShifts ? cost : Never;
        }

        if (CanBeServiced)
        {
            PriceServices(offer.Kind, ofService);
        }

        if (offer.Premiums is { } premiums)
        {
            PayPremiums(premiums[k], type);
        }

        if (k < request?.Machine.Promised.Length)
        {
            ChargeChanges(k, request.Machine);
        }
    }

    private void ListShifts(int k, int[] usual, HourCosts costs, Request? request)
    {
        _count = 0;
        foreach (var shifts in usual)
        {
            Add(shifts);
        }

        if (request is null || usual.Length == costs.AllShifts.Length)
        {
            return;
        }

        // A rough list may have passed over the very hours that this machine is held to, or drawn toward.
        Add(Rule.LeastShifts);
        Add(MostShifts);
        if (k < request.Machine.Promised.Length)
        {
            Add(request.Machine.Promised[k].Shifts);
        }

        if (request.Pull is { } pull)
        {
            foreach (var difference in SolverTuning.Pricing.ShiftsAroundPull)
            {
                Add((int)Math.Round(pull.Shifts[k]) + difference);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int shifts)
    {
        if (shifts < 0 || shifts > MostShifts)
        {
            return;
        }

        if (_count == _shifts.Length)
        {
            Grow();
        }

        _shifts[_count++] = shifts;
    }

    private void Grow()
    {
        Array.Resize(ref _shifts, (2 * _count) + AgeGrid.Padding);
        _running = new double[_shifts.Length];
        _serviced = new double[_shifts.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceServices(MachineKind kind, double ofService)
    {
        var type = kind.Type;
        var wear = kind.Fresh.WearOfFirst(MostShifts + 1);
        for (var i = 0; i < _count; i++)
        {
            var shifts = _shifts[i];
            var failures = wear.AtEnd[shifts] - wear.AtStart[0];
            var earned = UnitPrice * type.Output(shifts * type.ShiftHours, serviced: true, failures);
            var cost = _running[i] + ofService + type.CostOfRepairs(failures) - earned;
            _serviced[i] = shifts < kind.Fresh.Count ? cost : Never;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PayPremiums(Premium[] premiums, MachineType type)
    {
        for (var i = 0; i < _count; i++)
        {
            var hours = _shifts[i] * type.ShiftHours;
            _running[i] -= Premium.Earned(premiums, hours);
            _serviced[i] -= Premium.Earned(premiums, hours - type.Pm.Hours);
        }
    }

    private void ChargeChanges(int k, MachineModel machine)
    {
        Away += machine.CostOfChange(k, Step.Away);
        for (var i = 0; i < _count; i++)
        {
            _running[i] += machine.CostOfChange(k, Step.Running((short)_shifts[i]));
            _serviced[i] += machine.CostOfChange(k, Step.Serviced((short)_shifts[i]));
        }
    }
}
