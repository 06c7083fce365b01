import { folded } from "../parts/listing.js";
import { labelOf } from "./values.js";

export const mostRowsPasted = 20_000;

const mostColumns = 400;
const mostTitleRows = 5;

// What plants call the columns that they most often have.
const otherNames = {
  id: ["id", "name", "machine", "asset", "product", "item", "sku", "warehouse", "depot"],
  type: ["type", "kind", "model"],
  warehouse: ["depot"],
  product: ["item", "sku"],
};

/** A spreadsheet copies with tabs. Text from a CSV file is known by its headings, since a comma may be a decimal's. */
export function separatorOf(text) {
  const firstLine = text.trimStart().split(/[\r\n]/, 1)[0];
  const betweenWords = firstLine.match(/\p{L}[)"]?([;,]) ?"?\p{L}/u)?.[1];
  return text.includes("\t") ? "\t" : (betweenWords ?? "\t");
}

/** The rows of cells in some text. A cell that holds the separator or a line break is in quotes. */
export function tableIn(text, separator = "\t") {
  const cell = `(?:"((?:[^"]|"")*)"(?=[${separator}\n]|$)|([^${separator}\n]*))([${separator}\n]|$)`;
  const cells = text.replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ").matchAll(new RegExp(cell, "gy"));
  const rows = [[]];
  for (const [, quoted, plain, after] of cells) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (after === "" || rows.length > mostRowsPasted + 1) break;
    if (after === "\n") rows.push([]);
  }
  return rows.slice(0, rows.findLastIndex(row => row.some(Boolean)) + 1).map(row => row.slice(0, mostColumns));
}

const letters = text => folded(text).replace(/[^\p{L}\p{N}]/gu, "");
const withoutUnit = heading => letters(heading.split(/[([]/)[0]);

/** For each heading, the path of the field that it names, or "". No field is taken twice. */
export function matchHeadings(headings, fields) {
  const paths = headings.map(() => "");
  const ways = [field => [labelOf(field), field.path], field => otherNames[field.path] ?? []];
  for (const namesOf of ways) {
    for (const [i, heading] of headings.entries()) {
      const fits = field => !paths.includes(field.path) && namesOf(field).map(letters).includes(withoutUnit(heading));
      paths[i] ||= fields.find(fits)?.path ?? "";
    }
  }
  return paths;
}

/** The place of the row of headings, which may stand under a title, or -1. */
export function headingRowOf(table, fields) {
  const isHeadings = row => {
    const filled = row.filter(Boolean).length;
    const known = matchHeadings(row, fields).filter(Boolean).length;
    return known > 0 && (known >= 2 || filled === table.at(-1).filter(Boolean).length);
  };
  return table.slice(0, mostTitleRows).findIndex(isHeadings);
}
