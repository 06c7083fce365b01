using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Domain.Plans;

/// <summary>Learned values that would have changed a plan so much that it was made with the stated ones.</summary>
/// <param name="Types">The machine types whose learned values are far from the stated ones.</param>
internal sealed record LearningShock(IReadOnlyList<string> Types, PlanTotals Stated, PlanTotals Learned)
{
    // A plan is drastically different at this many times the other's cost, or its hours.
    private const double Drastic = 2;

    /// <summary>Null if the plans are alike enough to act on what was learned.</summary>
    public static LearningShock? Between(Plan stated, Plan learned, IReadOnlyList<string> types)
    {
        var (before, after) = (PlanTotals.Of(stated), PlanTotals.Of(learned));
        var isDrastic =
            after.Cost > Drastic * before.Cost
            || before.Cost > Drastic * after.Cost
            || before.Hours > Drastic * after.Hours;
        return isDrastic ? new(types, before, after) : null;
    }

    public Doubt ToDoubt(string currency) =>
        new(
            Doubt.OfFleet,
            DoubtKind.LearningShock,
            $"With what has been learned of {Spelling.Some(Types)}, the plan would cost {Learned.Cost:N0} {currency} "
                + $"and run {Learned.Hours:N0} hours, against {Stated.Cost:N0} {currency} and {Stated.Hours:N0} hours "
                + "with the stated values. Undo any wrong failures and repairs, or put the learned values into the "
                + "scenario if they are right.",
            "Plans use the stated values."
        );
}

/// <summary>Over a plan's whole horizon.</summary>
internal sealed record PlanTotals(double Cost, double Hours)
{
    public static PlanTotals Of(Plan plan) => new(plan.Cost.Total, plan.Periods.Sum(period => period.Hours));
}
