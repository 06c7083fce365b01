import { isEmpty, labelOf, readCell } from "./values.js";

// A document is edited as sheets, like its workbook: {settings: [row], machines: [row, …], …}. A row holds its cells
// by their fields' paths, and a key that stays with it when rows move.

export const settings = "settings";

const owner = "owner";

export const newRow = (cells = {}) => ({ ...cells, key: crypto.getRandomValues(new Uint32Array(2)).join("-") });

export const isBlank = row => Object.entries(row).every(([path, cell]) => path === "key" || isEmpty(cell));

const valueAt = (object, path) => path.split(".").reduce((inner, key) => inner?.[key], object);

function put(object, path, value) {
  const keys = path.split(".");
  const last = keys.pop();
  const inner = keys.reduce((outer, key) => (outer[key] ??= {}), object);
  return (inner[last] ??= value);
}

/** A form's sheets as {id, title, fields}. One whose rows belong to another's begins with a column that says whose. */
export function sheetsOf(form) {
  const ofList = list => {
    if (!list.owner) return { ...list, id: list.key };

    const label = form.lists.find(other => other.key === list.owner).title.replace(/s$/, "");
    const whose = { path: owner, kind: "text", needed: true, names: list.owner, term: { label } };
    return { ...list, id: `${list.owner}.${list.key}`, fields: [whose, ...list.fields] };
  };
  return [{ id: settings, title: "Plant", fields: form.settings }, ...form.lists.map(ofList)];
}

/** A sheet's fields, with the names that the other sheets now offer as choices. */
export function fieldsOf(sheet, rows) {
  const namesIn = id => [...new Set(rows[id].map(row => row.id?.trim()).filter(Boolean))];
  return sheet.fields.map(field => (field.names ? { ...field, choices: namesIn(field.names) } : field));
}

export function rowsOf(sheets, document) {
  const rowOf = (sheet, item, more) => {
    const cells = sheet.fields.map(field => [field.path, valueAt(item, field.path)]);
    return newRow({ ...Object.fromEntries(cells.filter(([, cell]) => !isEmpty(cell))), ...more });
  };
  const within = (sheet, holder, more) => (valueAt(holder, sheet.key) ?? []).map(item => rowOf(sheet, item, more));
  const rowsIn = sheet => {
    if (sheet.id === settings) return [rowOf(sheet, document)];
    if (!sheet.owner) return within(sheet, document);
    return document[sheet.owner].flatMap(holder => within(sheet, holder, { [owner]: holder.id }));
  };
  return Object.fromEntries(sheets.map(sheet => [sheet.id, rowsIn(sheet)]));
}

/** A problem stands at its cell for as long as that holds what it did. */
function problemAt(sheet, row, field, cause) {
  const name = row.id ?? [row[owner], row.warehouse, row.product].filter(Boolean).join(", ");
  const place = [sheet.title, name, labelOf(field)].filter(Boolean).join(" › ");
  return { sheet: sheet.id, key: row.key, path: field.path, cell: row[field.path], place, cause };
}

/** Gives a function from a row and a field to the cause that stands there. */
export function problemsByCell(problems) {
  const byCell = new Map(problems.map(problem => [`${problem.key} ${problem.path}`, problem]));
  return (row, field) => {
    const problem = byCell.get(`${row.key} ${field.path}`);
    return problem && String(problem.cell ?? "") === String(row[field.path] ?? "") ? problem.cause : undefined;
  };
}

/** Reads rows back into a document, and remembers where each went, so that the twin's problems find their cells. */
export class Reading {
  document = {};
  problems = [];
  #sheets;
  #rowsByPath = new Map();
  #holders = new Map();

  constructor(sheets, rows) {
    this.#sheets = sheets;
    for (const sheet of sheets) {
      const fields = fieldsOf(sheet, rows);
      const filled = rows[sheet.id].filter(row => sheet.id === settings || !isBlank(row));
      filled.forEach(row => this.#read(sheet, fields, row));
    }
  }

  /** One of the twin's problems, {field, cause}, at the cell or else the sheet that it is about. */
  locate({ field: path, cause }) {
    const rowPath = [...path.matchAll(/\[\d+\]/g)]
      .map(match => path.slice(0, match.index + match[0].length))
      .findLast(start => this.#rowsByPath.has(start));
    const { sheet, row } = this.#rowsByPath.get(rowPath ?? "");
    const rest = path.slice(rowPath ? rowPath.length + 1 : 0).replace(/\[\d+\]$/, "");
    const field = sheet.fields.find(own => own.path === rest || own.path.startsWith(`${rest}.`));
    if (field || rowPath) return problemAt(sheet, row, field ?? sheet.fields[0], field ? cause : `${rest} ${cause}`);

    const whole = this.#sheets.find(own => own.id === rest);
    return { sheet: whole?.id, place: whole?.title ?? path, cause };
  }

  #read(sheet, fields, row) {
    const item = sheet.id === settings ? this.document : {};
    let holder = sheet.owner ? null : { path: "", item: this.document };
    for (const field of fields) {
      const { value, problem } = readCell(field, row[field.path]);
      if (problem) this.problems.push(problemAt(sheet, row, field, problem));
      else if (field.path === owner) holder = this.#holders.get(`${sheet.owner} ${value}`);
      else if (value !== undefined) put(item, field.path, value);
    }

    if (sheet.id === settings) this.#rowsByPath.set("", { sheet, row });
    else if (holder) this.#place(sheet, row, item, holder);
  }

  #place(sheet, row, item, holder) {
    const list = put(holder.item, sheet.key, []);
    const path = `${holder.path}${sheet.key}[${list.length}]`;
    list.push(item);
    this.#rowsByPath.set(path, { sheet, row });
    this.#holders.set(`${sheet.id} ${item.id}`, { path: `${path}.`, item });
  }
}
