import { counted, whole } from "../format.js";

export const costParts = {
  lease: "Leases",
  production: "Running",
  preventive: "Services",
  corrective: "Repairs",
  delivery: "Deliveries",
  holding: "Holding stock",
  shortfall: "Running short",
};

export const policies = {
  joint: "planning everything together",
  periodic: "servicing at a fixed interval",
  gravity: "one interval, set after production",
  individual: "an interval for each machine",
  reactive: "servicing only when forced",
};

/** What the lower bound proves, in money. */
export function proofInWords({ cost, lowerBound }, money) {
  const room = Math.ceil(cost.total - lowerBound - 0.005);
  return room > 0 ? `No plan can cost more than ${money(room)} less.` : "No plan can cost less.";
}

const breakdownsToCompare = 4;

/** A Weibull law as two points of its curve. */
export function lawInWords({ shape, scaleHours }) {
  const later = scaleHours * breakdownsToCompare ** (1 / shape);
  const rounded = hours => whole(Number(hours.toPrecision(2)));
  return `About one breakdown in the ${rounded(scaleHours)} hours after a service, and four by ${rounded(later)}.`;
}

export const periodsInWords = (count, { calendar }) => counted(count, calendar.period);
