using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

[Flags]
internal enum Choices : byte
{
    None = 0,
    Away = 1,
    Unserviced = 2,
    Serviced = 4,
    OnSite = Unserviced | Serviced,
    Any = Away | OnSite,
}

/// <summary>What a machine may do in one period. Contract terms, pins, policies and branching all narrow it.</summary>
internal readonly record struct StepRule(Choices Choices, short LeastShifts = 0, short MostShifts = short.MaxValue)
{
    public static StepRule Free => new(Choices.Any);

    public static StepRule Away => new(Choices.Away);

    public static StepRule OnSite => new(Choices.OnSite);

    public static StepRule Serviced => new(Choices.Serviced);

    public static StepRule NoService => new(Choices.Away | Choices.Unserviced);

    public bool AllowsAway => Allows(Choices.Away) && LeastShifts == 0;

    /// <summary>Whether a service is all that is left, so that it takes a place in a visit for certain.</summary>
    public bool BooksService => Choices == Choices.Serviced;

    public bool DemandsHours => LeastShifts > 0;

    /// <summary>Whether presence and service are both decided.</summary>
    public bool FixesPattern => Choices is Choices.Away or Choices.Unserviced or Choices.Serviced;

    /// <summary>The same presence and service, with any hours.</summary>
    public static StepRule PatternOf(Step step) => new(step.Choice);

    public static StepRule Exactly(Step step) => new(step.Choice, step.Shifts, step.Shifts);

    public static StepRule Of(Pin pin, MachineType type)
    {
        var presence = pin.OnSite switch
        {
            true => OnSite,
            false => Away,
            null => Free,
        };
        var service = pin.Pm switch
        {
            true => Serviced,
            false => NoService,
            null => Free,
        };
        var rule = presence.And(service);
        if (pin is { Product: { } product, Units: > 0 and var units })
        {
            // Repairs and other pinned lots may take more, which the annealing sees to.
            var needed = Math.Ceiling((type.WayToMake(product)!.HoursFor(units) - Tolerances.Hours) / type.ShiftHours);
            rule = rule with { LeastShifts = (short)Math.Clamp(needed, 1, short.MaxValue) };
        }

        if (pin.Hours is not { } hours)
        {
            return rule;
        }

        var shifts = (short)Math.Min(short.MaxValue, type.ShiftsIn(hours));
        return rule.And(new StepRule(Choices.Any, shifts, shifts));
    }

    public bool Allows(Choices choice) => (Choices & choice) != 0;

    public bool Allows(Step step) => Allows(step.Choice) && step.Shifts >= LeastShifts && step.Shifts <= MostShifts;

    public StepRule And(StepRule other) =>
        new(Choices & other.Choices, Math.Max(LeastShifts, other.LeastShifts), Math.Min(MostShifts, other.MostShifts));
}

/// <summary>One machine's rules, by period.</summary>
internal static class StepRules
{
    public static bool Allow(this StepRule[] rules, Schedule schedule)
    {
        for (var k = 0; k < rules.Length; k++)
        {
            if (!rules[k].Allows(schedule.Steps[k]))
            {
                return false;
            }
        }

        return true;
    }

    public static bool DemandHours(this StepRule[] rules) => Array.Exists(rules, rule => rule.DemandsHours);

    /// <summary>A copy that is narrowed in every period.</summary>
    public static StepRule[] And(this StepRule[] rules, Func<int, StepRule> more)
    {
        var narrowed = new StepRule[rules.Length];
        for (var k = 0; k < rules.Length; k++)
        {
            narrowed[k] = rules[k].And(more(k));
        }

        return narrowed;
    }

    public static StepRule[] And(this StepRule[] rules, int period, StepRule rule) =>
        rules.And(k => k == period ? rule : StepRule.Free);
}
