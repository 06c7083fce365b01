using JointPm.Planning.Plans;

namespace JointPm.Twin.Domain.Plans;

/// <param name="Latest">The plan in force, whose orders and notices are taken to have been given.</param>
/// <param name="Running">The latest that had begun, which covers the running period.</param>
internal sealed record PlansInForce(Plan? Latest, Plan? Running)
{
    public static PlansInForce None { get; } = new(null, null);
}
