import { call, useRead } from "./api.js";

/** A plan with its periods cut off at the horizon. A plan of an earlier release has no more. */
function upToHorizon(plan) {
  if (!plan.lookAhead) return { ...plan, costInHorizon: plan.cost };

  const cut = own => ({ ...own, periods: own.periods.slice(0, -plan.lookAhead) });
  return { ...cut(plan), machines: plan.machines.map(cut), warehouses: plan.warehouses.map(cut) };
}

export const readPlan = async route => upToHorizon(await call(route));

// A plan is large and never changes, so the pages share the last one that was read.
let last = {};

async function readOnce(route) {
  if (last.route !== route) last = { route, plan: await readPlan(route) };
  return last.plan;
}

/** The plan in force, once it has been read. */
export function usePlan({ route, fleet }) {
  const { version } = fleet.planner;
  return useRead(version ? `${route}/plans/${version}` : null, null, readOnce).data;
}
