/** A plan with its periods cut off at the horizon, and the cost of those. A plan of an earlier release has no more. */
export function upToHorizon(plan) {
  if (!plan?.lookAhead) return plan;

  const cut = own => ({ ...own, periods: own.periods.slice(0, -plan.lookAhead) });
  const { machines, warehouses, costInHorizon } = plan;
  return { ...cut(plan), machines: machines.map(cut), warehouses: warehouses.map(cut), cost: costInHorizon };
}
