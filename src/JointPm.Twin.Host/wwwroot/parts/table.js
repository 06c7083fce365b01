import { html, useState } from "../vendor/htm-preact.js";
import { whole } from "../format.js";
import { compare, matching, Search, SortingHeading, usePaging } from "./listing.js";

// A shorter list is taken in at a glance.
const mostRowsUnsearched = 6;

/** What a search looks through: the value, and what is shown for it where that is text. */
function textOf(row, columns) {
  const texts = columns.flatMap(({ value, show }) => (value ? [value(row), show(value(row), row)] : []));
  return texts.filter(text => typeof text === "string" || typeof text === "number").join(" ");
}

function sorted(rows, column, order) {
  if (!column) return rows;

  const sign = order === "ascending" ? 1 : -1;
  const keyed = rows.map(row => [column.value(row), row]);
  return keyed.sort(([a], [b]) => sign * compare(a, b)).map(([, row]) => row);
}

function Filter({ column, rows, chosen, choose }) {
  const values = [...new Set([...rows.map(column.value), chosen])].filter(Boolean).sort(compare);
  if (values.length < 2 && !chosen) return null;

  return html`
    <select aria-label=${`Filter by ${column.heading}`} value=${chosen ?? ""} onChange=${e => choose(e.target.value)}>
      <option value="">${column.heading}: all</option>
      ${values.map(value => html`<option value=${value}>${value}</option>`)}
    </select>`;
}

/**
 * A list that can be sorted, filtered, searched and expanded. See columns.js for its columns, of which any that is
 * false is left out. Rows whose cells hold state need a keyOf.
 */
export function Table({ label, rows, columns: wanted, empty, size = 10, keyOf = (_, i) => i }) {
  const [typed, setTyped] = useState("");
  const [filters, setFilters] = useState({});
  const [sort, setSort] = useState({});
  const columns = wanted.filter(Boolean);
  const isLong = rows.length > mostRowsUnsearched && columns.some(column => column.value);

  const passes = row => columns.every(({ heading, value }) => !filters[heading] || value(row) === filters[heading]);
  const found = isLong ? matching(rows.filter(passes), typed, row => textOf(row, columns)) : rows;
  const sortColumn = columns.find(column => column.heading === sort.heading);
  const { shown, pager, turnTo } = usePaging(sorted(found, sortColumn, sort.order), size);
  if (rows.length === 0) return html`<p class="soft">${empty}</p>`;

  const fromTop = set => value => {
    set(value);
    turnTo(0);
  };
  const filter = column => html`
    <${Filter} column=${column} rows=${rows} chosen=${filters[column.heading]}
      choose=${fromTop(value => setFilters({ ...filters, [column.heading]: value }))} />`;
  const sortable = ({ heading, kind }) => html`
    <${SortingHeading} class=${kind} order=${sort.heading === heading ? sort.order : null}
      onSort=${fromTop(order => setSort({ heading, order }))}>${heading}<//>`;
  const heading = column =>
    column.value ? sortable(column) : html`<th scope="col" class=${column.kind}>${column.heading}</th>`;
  const visible = columns.filter(column => !column.isHidden);
  const cells = row => visible.map(({ value, show, kind }) => html`<td class=${kind}>${show(value?.(row), row)}</td>`);
  const tools = html`
    <p class="row tools">
      <${Search} label=${label} value=${typed} onInput=${fromTop(setTyped)} />
      ${columns.filter(column => column.isFilter).map(filter)}
    </p>`;
  const isNarrowed = found.length < rows.length;
  return html`
    ${isLong && tools}
    ${isNarrowed && html`<p class="soft" role="status">${whole(found.length)} of ${whole(rows.length)} match.</p>`}
    <div class="scroll" tabindex="0">
      <table aria-label=${label}>
        <thead><tr>${visible.map(heading)}</tr></thead>
        <tbody>${shown.map((row, i) => html`<tr key=${keyOf(row, i)}>${cells(row)}</tr>`)}</tbody>
      </table>
    </div>
    ${pager}`;
}
