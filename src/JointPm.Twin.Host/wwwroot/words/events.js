import { day, exact, isGiven } from "../format.js";

const times = ["from", "until", "expectedUntil"];
const meters = ["hoursCounter", "unitsCounter"];

/** For each type of event: what a planner calls it, what it is about, and the fields that a form shows first. */
const types = {
  "machine.produced": ["Hours and output", "machine", ["hours", "units", "product", "from"]],
  "machine.failed": ["Breakdown", "machine", ["code", "expectedUntil"]],
  "machine.repaired": ["Repair", "machine", ["hours", "cost", "renewed"]],
  "machine.serviced": ["Service", "machine", ["hours", "cost"]],
  "demand.recorded": ["Sales", "warehouse", ["units", "product", "from"]],
  "stock.counted": ["Stock count", "place", ["units", "product", "owed"]],
  "shipment.dispatched": ["Load sent", "warehouse", ["shipment", "units", "product"]],
  "shipment.received": ["Load arrived", "warehouse", ["shipment", "units", "product", "partial"]],
  "demand.returned": ["Goods returned", "warehouse", ["units", "product"]],
  "forecast.updated": ["Forecast", "warehouse", ["from", "mean", "stdDev", "product"]],
  "lease.ordered": ["Machine ordered", "machine", ["from"]],
  "lease.noticeGiven": ["Notice given", "machine", ["from"]],
  "lease.cancelled": ["Order or notice cancelled", "machine", []],
  "machine.leased": ["Machine has come", "machine", ["machineType", "ageHours"]],
  "machine.returned": ["Machine has gone back", "machine", meters],
  "tool.failed": ["Tool failed", "tool", ["toolType"]],
  "tool.replaced": ["Tool replaced", "tool", ["toolType"]],
};

/** For each field: its label, and what to know about it. A type's own entry comes before the general one. */
const fields = {
  afterSilence: ["Nothing is known of the time before"],
  ageHours: ["Hours since its last service"],
  code: ["Fault"],
  cost: ["Cost"],
  expectedUntil: ["Expected back"],
  from: ["Covers the time from", "Leave it empty if it follows on from the last entry."],
  hours: ["Hours that it took"],
  hoursCounter: ["Hour meter"],
  lostUnits: ["Units turned away"],
  machineType: ["Type", "Needed only for a machine that the terms do not list."],
  mean: ["Expected sales", "Give one figure for each period, as 8500 | 9000."],
  owed: ["Owed to customers"],
  partial: ["More is to come"],
  product: ["Product"],
  renewed: ["As good as new"],
  shipment: ["Delivery note", "The same name on sending and on arrival ties the two together."],
  stdDev: ["Usual miss"],
  stockOut: ["Ran out"],
  tool: ["Tool"],
  toolType: ["Type", "Needed only for a tool that is new to the twin."],
  units: ["Units"],
  unitsCounter: ["Unit counter"],
  until: ["Until"],
  "machine.produced hours": ["Hours run"],
  "forecast.updated from": ["From"],
  "lease.ordered from": ["Comes on"],
  "lease.noticeGiven from": ["Is gone on"],
};

const own = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

const shortType = type => type.replace(/^jointpm\./, "");

export const typesInOrder = Object.keys(types);

export function typeWords(type) {
  const [title, about, first] = own(types, shortType(type)) ?? [shortType(type), "machine", []];
  return { title, about, first };
}

export function fieldWords(type, name) {
  const [label, meaning] = own(fields, `${shortType(type)} ${name}`) ?? own(fields, name) ?? [name];
  return { label, meaning };
}

function valueInWords(name, value, moment) {
  if (Array.isArray(value)) return value.map(item => valueInWords(name, item, moment)).join(" | ");
  if (typeof value === "number") return exact(Number(value.toFixed(2)));
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "object") return JSON.stringify(value);
  if (!times.includes(name) || Number.isNaN(Date.parse(value))) return value;
  return value.includes("T") ? moment(value) : day(value);
}

export const dataInWords = ({ type, data }, moment) =>
  Object.entries(data ?? {})
    .filter(([, value]) => isGiven(value))
    .map(([name, value]) => `${fieldWords(type, name).label}: ${valueInWords(name, value, moment)}`)
    .join(" · ");
