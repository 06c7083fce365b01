using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>One machine as the solver sees it.</summary>
/// <param name="Own">Its ages until the first service or return.</param>
internal sealed record MachineModel(Machine Machine, MachineKind Kind, AgeGrid Own)
{
    private const double Forbidden = double.PositiveInfinity;

    /// <summary>The first steps of the plan being revised.</summary>
    public Step[] Promised { get; init; } = [];

    /// <summary>What those steps make, in a fleet of several products.</summary>
    public IReadOnlyDictionary<string, double>?[] PromisedLots { get; init; } = [];

    /// <summary>What departing from one of them costs in the search. It is never part of a plan's cost.</summary>
    public double ChangeCost { get; init; }

    /// <summary>
    /// The reactive policy's rule: a service only when the hours would otherwise pass <c>pm.maxHours</c>.
    /// </summary>
    public bool ServicedOnlyWhenForced { get; init; }

    /// <summary>Its kind's, but for the periods in which it is not wholly available, or has an allowance.</summary>
    public required HourCosts[] RunCosts { get; init; }

    /// <summary>After so many periods, its run costs are its kind's.</summary>
    public required int PeriodsOfOwnCosts { get; init; }

    public string Id => Machine.Id;

    public MachineType Type => Kind.Type;

    public TypedMachine Typed => new(Machine, Type);

    public bool StartsOnSite => Machine.IsOnSite;

    /// <summary>The periods that the lease it starts with is still committed for.</summary>
    public int CommittedPeriods => Machine.Status == MachineStatus.Leased ? Machine.CommittedPeriods : 0;

    /// <summary>The first period in which it may not run unless it has been serviced or installed.</summary>
    public int ServiceDue => Machine.ServiceBy - 1 ?? int.MaxValue;

    /// <summary>The periods whose hours count against an allowance that has a price.</summary>
    public int PooledPeriods =>
        Kind.Lease?.ExcessHourCost > 0 ? Math.Min(RunCosts.Length, Machine.Allowance?.PeriodsLeft ?? 0) : 0;

    /// <summary>Roughly what a unit costs at full regular load, services and repairs included.</summary>
    public double UnitCost
    {
        get
        {
            var rent = (Kind.Lease?.Fee ?? 0) / Type.UsualHours;
            var upkeep = (Type.Pm.Cost + Type.Failure.RepairCost) / Type.Failure.ScaleHours;
            return (rent + Type.RegularHourCost + upkeep) / Type.UnitsPerHour;
        }
    }

    /// <summary>A model of each machine. Those that are alike share their tables.</summary>
    public static MachineModel[] AllOf(Scenario scenario) =>
        [.. scenario.TypedMachines().Select(new MachineTables(scenario.Calendar).Compile)];

    public int MostShiftsIn(int period) => RunCosts[period].MostShifts;

    /// <summary>What a period makes at the most, if nothing stops the machine.</summary>
    public double FullOutput(int period) =>
        Type.Output(MostShiftsIn(period) * Type.ShiftHours, serviced: false, failures: 0);

    public bool WasOnSiteBefore(Step[] steps, int period) => period == 0 ? StartsOnSite : steps[period - 1].OnSite;

    public double CostOfChange(int period, Step step)
    {
        if (period >= Promised.Length)
        {
            return 0;
        }

        var ofPattern = step.SharesPatternWith(Promised[period]) ? 0 : 1;
        var ofShifts = step.Shifts == Promised[period].Shifts ? 0 : SolverTuning.Replanning.ShiftShareOfChangeCost;
        return ChangeCost * (ofPattern + ofShifts);
    }

    /// <summary>Of a set-up that the plan being revised did not have.</summary>
    public double CostOfChange(int period, string product) =>
        period < PromisedLots.Length && PromisedLots[period]?.ContainsKey(product) is false
            ? SolverTuning.Replanning.SetupShareOfChangeCost * ChangeCost
            : 0;

    /// <summary>Null if the steps break a limit of hours or of the lease.</summary>
    public Schedule? Evaluate(Step[] steps)
    {
        var output = new double[steps.Length];
        var cost = Evaluate(steps, output);
        return double.IsFinite(cost) ? new Schedule(steps, cost, output) : null;
    }

    /// <summary>
    /// The cost of the steps, or infinity if they break a limit of hours or of the lease. Step rules are the caller's
    /// to check. This is <see cref="Transition"/> read from the tables, with ages in shifts, and a test holds it to
    /// that.
    /// </summary>
    public double Evaluate(ReadOnlySpan<Step> steps, Span<double> output)
    {
        var ages = Own;
        var age = 0;
        var onSite = StartsOnSite;
        var committedUntil = CommittedPeriods;
        var serviceDue = ServiceDue;
        var cost = PooledPeriods > 0 ? CostOfPooled(PooledHours(steps)) : 0;
        for (var k = 0; k < steps.Length; k++)
        {
            var step = steps[k];
            if (step.OnSite != onSite)
            {
                cost += step.OnSite ? CostToInstall(k) : Kind.CostToReturn(committedUntil - k);
                onSite = step.OnSite;
                committedUntil = k + Kind.Term;
                serviceDue = int.MaxValue;
                ages = Kind.Fresh;
                age = 0;
            }

            cost += CostOfChange(k, step);
            output[k] = 0;
            if (!onSite)
            {
                continue;
            }

            if (step.Service)
            {
                var isForced = age + step.Shifts >= ages.Count || (k >= serviceDue && step.Shifts > 0);
                cost += ServicedOnlyWhenForced && !isForced ? Forbidden : Type.Pm.Cost;
                serviceDue = int.MaxValue;
                ages = Kind.Fresh;
                age = 0;
            }

            var mostShifts = k < serviceDue ? MostShiftsIn(k) : 0;
            if (step.Shifts < 0 || step.Shifts > mostShifts || age + step.Shifts >= ages.Count)
            {
                return Forbidden;
            }

            var failures = ages.Failures(age, step.Shifts);
            cost += RunCosts[k].ByShifts[step.Shifts] + Type.CostOfRepairs(failures);
            output[k] = Type.Output(step.Shifts * Type.ShiftHours, step.Service, failures);
            age += step.Shifts;
        }

        return cost;
    }

    /// <summary>Those that count against the allowance.</summary>
    public double PooledHours(ReadOnlySpan<Step> steps)
    {
        var shifts = 0;
        foreach (var step in steps[..Math.Min(steps.Length, PooledPeriods)])
        {
            shifts += step.Shifts;
        }

        return shifts * Type.ShiftHours;
    }

    public double CostOfPooled(double hours) => Kind.Lease!.CostOfExcess(hours, Machine.Allowance!.HoursLeft);

    public MachinePeriod[] ToPeriods(Step[] steps) =>
        Array.ConvertAll(steps, step => new MachinePeriod(step.OnSite, step.Shifts * Type.ShiftHours, step.Service));

    public Step ToStep(MachinePeriod period) =>
        new(period.OnSite, period.Pm, (short)Math.Min(Kind.MostShifts, Type.ShiftsIn(period.Hours)));

    /// <summary>The first rule of the model that the steps break, by its name.</summary>
    public string? BrokenRule(Step[] steps, PlanCalendar calendar) =>
        PlanRules.OfMachine(calendar, Typed, ToPeriods(steps)).FirstOrDefault()?.Rule;

    private double CostToInstall(int period) =>
        Kind.CanBeInstalledIn(period) ? Kind.Lease!.CostOfMoves(installs: 1) : Forbidden;
}
