using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Plans;

/// <summary>What the plans in force said to do in recent periods, which is what a silence is filled with.</summary>
/// <param name="Periods">Without those that no plan covered.</param>
/// <param name="Shock">Of the latest plan.</param>
internal sealed record PlanTrail(IReadOnlyDictionary<int, PeriodWork> Periods, LearningShock? Shock = null)
{
    /// <summary>Further back than this, a silence is filled as if there had been no plan.</summary>
    public const int MostPeriods = 35;

    public static PlanTrail None { get; } = new(new Dictionary<int, PeriodWork>());

    /// <summary>The same, with the work that was planned for one product as that of its heir.</summary>
    public PlanTrail InProductsOf(FleetMoment at) =>
        at.Terms.Products.Succession is null
            ? this
            : this with
            {
                Periods = Periods.ToDictionary(period => period.Key, period => period.Value.InProductsOf(at)),
            };
}
