import { capital, isGiven } from "../format.js";
import { folded } from "../parts/listing.js";
import { numberText, readNumber, readShare, rounded } from "./numbers.js";

// A field is what /api/v1/forms describes. A cell holds its value as the twin gave it, or the text typed over that.

const leastPositive = 1e-9;
const unlimited = 1e9;
const months = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const flags = { yes: true, no: false, true: true, false: false };

export const isEmpty = cell => !isGiven(cell) || String(cell).trim() === "";

/** The unit of a share, which the pages show as a percentage. */
export const shareUnit = "0 to 1";

const isShare = field => field.term.unit === shareUnit;

export const isNumeric = field => ["number", "whole", "series", "numbers", "numberOrAuto"].includes(field.kind);

export const labelOf = ({ group, term }) => (group ? `${group}: ${term.label.toLowerCase()}` : term.label);

/** A unit in the plant's own currency and period. */
export function unitInWords(unit, { currency, period }) {
  if (!unit) return "";
  if (unit === shareUnit) return "%";
  return unit.replace("period", period).replace("money", () => currency);
}

/** Such as "Rent (EUR)". */
export const withUnit = (label, unit, plant) => (unit ? `${label} (${unitInWords(unit, plant)})` : label);

/** The items of a cell that holds one number or several. */
export const itemsIn = cell => (typeof cell === "string" ? cell.split(/[|;]/).map(item => item.trim()) : [cell].flat());

/** What a box shows for a cell. */
export function textOf(field, cell) {
  if (Array.isArray(cell)) return cell.map(item => textOf(field, item)).join(field.kind === "texts" ? ", " : " | ");
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  if (typeof cell !== "number") return cell ?? "";
  if (isShare(field)) return `${numberText(rounded(100 * cell))}%`;

  // A further zero settles that 1.125 has decimals.
  const text = numberText(cell);
  return readNumber(text).problem ? `${text}0` : text;
}

/** A default or an example, which the twin writes with a decimal point and a share as a part of 1. */
export function sampleOf(field, sample) {
  const isNumber = isNumeric(field) && sample && !Number.isNaN(Number(sample));
  return isNumber ? textOf(field, Number(sample)) : sample;
}

function objectionTo(field, value) {
  const { least, most } = field;
  if (field.kind === "whole" && !Number.isInteger(value)) return "must be a whole number";
  if (value < least) return least === leastPositive ? "must be above 0" : `must be at least ${textOf(field, least)}`;
  if (value > most) return most >= unlimited ? "is too large" : `must be at most ${textOf(field, most)}`;
  return null;
}

function readAmount(field, cell) {
  if (typeof cell === "number") return { value: cell };
  if (cell.trim() === "") return { problem: "has a gap; write 0 for nothing" };

  const read = isShare(field) ? readShare(cell.trim()) : readNumber(cell.trim());
  const objection = read.problem ?? objectionTo(field, read.value);
  return objection ? { problem: objection } : read;
}

function readAmounts(field, cell) {
  const read = itemsIn(cell).map(item => readAmount(field, item));
  const values = read.map(item => item.value);
  const isLone = field.kind === "series" && values.length === 1;
  return read.find(item => item.problem) ?? { value: isLone ? values[0] : values };
}

function readChoice(typed, choices) {
  const alike = () => choices.filter(choice => folded(choice) === folded(typed));
  const matches = choices.includes(typed) ? [typed] : alike();
  const some = choices.length > 0 ? `choose one such as ${choices.slice(0, 3).join(", ")}` : "add it there first";
  return matches.length === 1 ? { value: matches[0] } : { problem: `“${typed}” is not in the list; ${some}` };
}

/** A date as [year, month, day], if that is certain. 03/04/2027 depends on the country, and with points it does not. */
function partsOf(typed) {
  const [first, second, third] = typed.split(/[-./ ]+/);
  const namedMonth = months.indexOf(second?.slice(0, 3).toLowerCase()) + 1;
  if (first.length === 4) return [first, second, third];
  if (namedMonth > 0) return [third, namedMonth, first];
  if (typed.includes(".") || first > months.length || Number(first) === Number(second)) return [third, second, first];
  return second > months.length ? [third, first, second] : [];
}

function readDate(typed) {
  const iso = partsOf(typed)
    .map(part => String(part).padStart(2, "0"))
    .join("-");
  const isReal = /^\d{4}-\d\d-\d\d$/.test(iso) && new Date(iso).toJSON()?.startsWith(iso);
  return isReal ? { value: iso } : { problem: `“${typed}” is not a certain date; write it like 2027-01-04` };
}

const readers = {
  number: readAmount,
  whole: readAmount,
  series: readAmounts,
  numbers: readAmounts,
  numberOrAuto: (field, cell) =>
    /^\s*auto\s*$/i.test(cell) ? { value: "auto" } : readAmount({ ...field, least: 0 }, cell),
  texts: (_, cell) => ({ value: Array.isArray(cell) ? cell : cell.split(",").map(item => item.trim()) }),
  date: (_, cell) => readDate(cell.trim()),
  flag: (_, cell) => {
    const read = readChoice(String(cell).trim(), Object.keys(flags));
    return read.problem ? { problem: "must be yes or no" } : { value: flags[read.value] };
  },
};

/** Reads a cell: {value}, {problem}, or {} if it is empty and may be. */
export function readCell(field, cell) {
  if (isEmpty(cell)) return field.needed ? { problem: "is needed" } : {};
  if (field.choices && !field.isOpen) return readChoice(cell.trim(), field.choices);
  return readers[field.kind]?.(field, cell) ?? { value: cell.trim() };
}

/** A problem as it stands under its field. The twin's own say what is wrong with "it". */
export const problemInWords = cause =>
  `${/^(is|must|has|does|needs|makes) /.test(cause) ? `This ${cause}` : capital(cause)}.`;
