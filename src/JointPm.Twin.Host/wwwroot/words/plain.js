import { fullDate } from "../format.js";
import { typesInOrder } from "./events.js";

const fieldsOfEvents = ["lostUnits", "expectedUntil"];
const aside = new RegExp(` \\((${[...typesInOrder, ...fieldsOfEvents].join("|")})\\)`, "g");
const isoDate = /(?<![\w-])\d{4}-\d\d-\d\d(?![\w-])/g;
const keyLike = /\b[a-z]+(?:[A-Z][a-z]+)*(?:\.[a-z]+(?:[A-Z][a-z]+)*)*\b/g;

/** A label for each key that could not be mistaken for an ordinary word. */
function labelsOf({ settings, lists }) {
  const labels = new Map();
  for (const { path, group, term } of [...settings, ...lists.flatMap(list => list.fields)]) {
    const label = `“${group ? `${group}: ${term.label.toLowerCase()}` : term.label}”`;
    const names = [path, path.split(".").at(-1)].filter(name => /[A-Z.]/.test(name) && !labels.has(name));
    names.forEach(name => labels.set(name, label));
  }
  return labels;
}

/**
 * The twin's messages serve programmers too, and so name keys and write dates as 2027-01-04. This gives a function
 * that puts both as the pages have them.
 */
export function plainWords(termsForm) {
  const labels = labelsOf(termsForm);
  return message =>
    message
      .replace(aside, "")
      .replace(isoDate, date => (Number.isNaN(Date.parse(date)) ? date : fullDate(date)))
      .replace(keyLike, key => labels.get(key) ?? key);
}
