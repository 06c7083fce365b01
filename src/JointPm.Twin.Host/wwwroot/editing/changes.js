import { html } from "../vendor/htm-preact.js";
import { periodStart } from "../clock.js";
import { exact, isGiven, shortDay } from "../format.js";
import { choice, names, prose } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { shareUnit, withUnit } from "./values.js";

const isSeries = value => Array.isArray(value) && value.every(item => typeof item === "number");

export const subjectOf = change => change.of.join(", ") || "The plant";

export const termOf = ({ term, unit }, twin) => withUnit(term, unit, twin.plant);

export function valueInWords(value, unit) {
  const within = item => valueInWords(item, unit);
  if (!isGiven(value) || value.length === 0) return "not set";
  if (Array.isArray(value)) return value.map(within).join(isSeries(value) ? " | " : "; ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return unit === shareUnit ? `${exact(100 * value)}%` : exact(value);
  if (typeof value === "string") return value;

  const entries = Object.entries(value);
  return entries.map(([key, own]) => `${key} ${within(own)}`).join(", ");
}

/** Only the periods that differ. A series' last figure repeats for ever. */
function differingPeriods({ from, to, unit }, calendar) {
  const [was, now] = [[from].flat(), [to].flat()];
  const length = Math.max(was.length, now.length);
  const inWords = k => {
    const [before, after] = [was, now].map(series => valueInWords(series[k] ?? series.at(-1), unit));
    const when = `${shortDay(periodStart(calendar, k))}${k === length - 1 ? " and after" : ""}`;
    return before === after ? [] : [`${when}: ${before} → ${after}`];
  };
  return Array.from({ length }, (_, k) => inWords(k)).flat();
}

function changeInWords(change, calendar) {
  const { kind, from, to, unit, path } = change;
  if (kind !== "changed") return [kind];

  const isByPeriod = [from, to].some(isSeries) && [from, to].every(side => [side ?? []].flat().length > 0);
  return isByPeriod && !path.endsWith("inTransit")
    ? differingPeriods(change, calendar)
    : [`${valueInWords(from, unit)} → ${valueInWords(to, unit)}`];
}

export const changeColumns = twin => [
  prose("Of", subjectOf),
  { ...choice("Term", change => termOf(change, twin)), kind: "prose" },
  names("Change", change => changeInWords(change, twin.scenario.calendar)),
];

export const Changes = ({ twin, label, changes, empty }) =>
  html`<${Table} label=${label} rows=${changes} empty=${empty} columns=${changeColumns(twin)} />`;
