import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { More, Tick } from "../parts/basics.js";
import { compare, matching, Search, usePaging } from "../parts/listing.js";
import { headingRowOf, mostRowsPasted } from "./clipboard.js";
import { Fields } from "./field.js";
import { Grid, overwritten } from "./grid.js";
import { PasteDialog } from "./paste.js";
import { isBlank, newRow, problemsByCell } from "./sheets.js";
import { isEmpty, labelOf, readCell, textOf } from "./values.js";

const rowsOnPage = 25;
const cardsOnPage = 3;
// Every box on a page is drawn again at each key, so an expanded page of them stays small.
const timesExpanded = 6;
const mostRowsUnsearched = 6;
const mostColumnsUnasked = 8;

/** Each row as a form of its own, for things that are few and have many figures. */
function Cards({ rows, onRemove, ...form }) {
  const card = row => html`
    <div class="thing" key=${row.key} role="group" aria-label=${row.id || "New"}>
      <div class="row">
        <h3>${row.id || "New"}</h3>
        <button type="button" onClick=${() => onRemove(row)}>Remove</button>
      </div>
      <${Fields} row=${row} ...${form} />
    </div>`;
  return rows.map(card);
}

function Meanings({ fields }) {
  const explained = fields.filter(field => field.term.meaning);
  const entry = field => html`<dt>${labelOf(field)}</dt><dd>${field.term.meaning}</dd>`;
  return explained.length > 0 && html`<${More} title="What the columns mean"><dl>${explained.map(entry)}</dl><//>`;
}

/**
 * The columns that are needed or used. One that has been shown stays, or it would vanish when its last cell is emptied.
 */
function useColumns(fields, rows, problems) {
  const [used] = useState(() => new Set());
  const [showsAll, setShowsAll] = useState(fields.length <= mostColumnsUnasked);
  const holdsSomething = field => rows.some(row => !isEmpty(row[field.path]) && row[field.path] !== 0);
  const isWanted = field => field.needed || problems.some(({ path }) => path === field.path) || holdsSomething(field);
  fields.filter(field => !used.has(field.path) && isWanted(field)).forEach(field => used.add(field.path));
  const toggle = html`<${Tick} label="Show all columns" isTicked=${showsAll} onChange=${setShowsAll} />`;
  const columns = showsAll ? fields : fields.filter(field => used.has(field.path));
  return [columns, fields.length > mostColumnsUnasked && toggle];
}

/** One list to edit: its rows can be typed, pasted, added, removed, searched and sorted. */
export function Sheet({ title, fields, rows, plant, problems, onChange, asCards }) {
  const [search, setSearch] = useState({ typed: "" });
  const [sort, setSort] = useState({});
  const [pasting, setPasting] = useState(null);
  const [columns, columnToggle] = useColumns(fields, rows, problems);
  const found = search.keys ? rows.filter(row => search.keys.has(row.key)) : rows;
  const size = asCards ? cardsOnPage : rowsOnPage;
  const { shown, pager, turnTo } = usePaging(found, size, timesExpanded * size);
  const reveal = place => {
    setSearch({ typed: "" });
    turnTo(place);
  };
  useEffect(() => {
    const place = rows.findIndex(row => row.key === problems[0]?.key);
    if (place >= 0) reveal(place);
  }, [problems[0]]);

  // The matches are fixed when the search is typed, so that a row does not vanish while it is edited.
  const find = typed => {
    const matches = matching(rows, typed, row => fields.map(field => textOf(field, row[field.path])).join(" "));
    setSearch({ typed, keys: typed && new Set(matches.map(row => row.key)) });
    turnTo(0);
  };
  const replace = changed => {
    const byKey = new Map(changed.map(row => [row.key, row]));
    const known = new Set(rows.map(row => row.key));
    onChange([...rows.map(row => byKey.get(row.key) ?? row), ...changed.filter(row => !known.has(row.key))]);
  };
  const add = () => {
    onChange([...rows, newRow()]);
    reveal(rows.length);
  };
  const remove = row => {
    if (isBlank(row) || !asCards || confirm(`Remove ${row.id ?? "this one"} with all its figures?`)) {
      onChange(rows.filter(other => other !== row));
    }
  };
  const sortBy = (field, order) => {
    const valueOf = row => [readCell(field, row[field.path]).value].flat()[0];
    const sign = order === "ascending" ? 1 : -1;
    setSort({ path: field.path, order });
    onChange(rows.toSorted((a, b) => sign * compare(valueOf(a), valueOf(b))));
  };
  const paste = (block, row, column, text) => {
    const isTooLarge = block.length > mostRowsPasted || block.some(cells => cells.length > columns.length - column);
    const needsMatching = isTooLarge || (block.length > 1 && headingRowOf(block, fields) >= 0);
    if (needsMatching) setPasting(text);
    else replace(overwritten(found, columns, block, [found.indexOf(row), column], newRow));
  };

  const editing = { rows: shown, plant, problemOf: problemsByCell(problems), onRemove: remove };
  const isLong = rows.length > Math.min(size, mostRowsUnsearched);
  const change = row => replace([row]);
  const grid = () => html`
    <${Grid} label=${title} fields=${columns} ...${editing} onChange=${change} onPaste=${paste}
      sort=${sort} onSort=${sortBy} />`;
  const dialog = () => html`
    <${PasteDialog} ...${{ title, fields, rows, plant, onChange }} text=${pasting}
      onClose=${() => setPasting(null)} />`;
  return html`
    <p class="row tools">
      <button type="button" onClick=${add}>${asCards ? "Add another" : "Add a row"}</button>
      <button type="button" onClick=${() => setPasting("")}>Paste from a spreadsheet</button>
      ${isLong && html`<${Search} label=${title} value=${search.typed} onInput=${find} />`}
      ${!asCards && columnToggle}
    </p>
    ${asCards ? html`<${Cards} fields=${fields} ...${editing} onChange=${change} />` : grid()}
    ${pager}
    ${!asCards && rows.length > 0 && html`<p class="soft">A grey, slanted entry is a default.</p>`}
    ${!asCards && html`<${Meanings} fields=${fields} />`}
    ${pasting !== null && dialog()}`;
}
