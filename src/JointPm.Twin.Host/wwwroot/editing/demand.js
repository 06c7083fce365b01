import { html, useState } from "../vendor/htm-preact.js";
import { periodOf, periodStart } from "../clock.js";
import { shortDay } from "../format.js";
import { Warning } from "../parts/basics.js";
import { matching, Search, usePaging } from "../parts/listing.js";
import { Grid, overwritten } from "./grid.js";
import { isBlank } from "./sheets.js";
import { isEmpty, itemsIn, textOf } from "./values.js";

const periodsShown = 13;
const rowsOnPage = 24;
const mostRowsOnPage = 100;
const figures = { "demand.mean": "expected", "demand.stdDev": "usual miss" };

/** A row for each figure of each line. It has a cell for each period that its series gives, by number. */
function seriesRows(lines) {
  return lines.flatMap(line =>
    Object.entries(figures).map(([path, figure]) => {
      const items = isEmpty(line[path]) ? [] : itemsIn(line[path]);
      const name = [line.id ?? line.owner, line.product, figure].filter(Boolean).join(", ");
      return { ...items, key: `${line.key} ${path}`, line: line.key, path, name, last: items.at(-1) };
    }),
  );
}

/** Periods that were skipped keep the figure that they stood for. */
function seriesOf(row) {
  const filled = Object.keys(row).filter(key => /^\d+$/.test(key) && !isEmpty(row[key]));
  const length = Math.max(-1, ...filled) + 1;
  return Array.from({ length }, (_, k) => row[k] ?? row.last ?? 0);
}

/** The demand of warehouses, or of their products, with the periods across the top. */
export function Demand({ lines, calendar, today, plant, onChange }) {
  const [first, setFirst] = useState(() => periodOf(calendar, today));
  const [typed, setTyped] = useState("");
  const [overflow, setOverflow] = useState(false);
  const found = matching(seriesRows(lines.filter(line => !isBlank(line))), typed, row => row.name);
  const { shown, pager } = usePaging(found, rowsOnPage, mostRowsOnPage);
  const fieldOf = k => ({
    path: `${k}`,
    kind: "number",
    least: 0,
    term: { label: shortDay(periodStart(calendar, k)) },
  });
  const fieldsFrom = (start, count) => Array.from({ length: count }, (_, i) => fieldOf(start + i));

  const replace = changed => {
    const byLine = Map.groupBy(changed, row => row.line);
    const cellsOf = line => Object.fromEntries((byLine.get(line.key) ?? []).map(row => [row.path, seriesOf(row)]));
    onChange(lines.map(line => ({ ...line, ...cellsOf(line) })));
  };
  const paste = (block, row, column) => {
    const top = found.indexOf(row);
    const fields = fieldsFrom(first + column, Math.max(...block.map(cells => cells.length)));
    const fits = top + block.length <= found.length;
    setOverflow(!fits);
    if (fits) replace(overwritten(found, fields, block, [top, 0]));
  };
  const turn = (label, to) =>
    html`<button type="button" disabled=${to === first} onClick=${() => setFirst(to)}>${label}</button>`;
  return html`
    <p class="soft">
      Units a ${plant.period}. A grey figure repeats the last one that was given. To paste a forecast, copy it as a row.
      To paste many, search for “expected” first.
    </p>
    <p class="row tools">
      ${turn("Earlier", Math.max(0, first - periodsShown))} ${turn("Later", first + periodsShown)}
      <${Search} label="Demand" value=${typed} onInput=${setTyped} />
    </p>
    <${Warning} text=${overflow && "That has more rows than there are below this one, so nothing was pasted."} />
    <${Grid} label="Demand" fields=${fieldsFrom(first, periodsShown)} rows=${shown} plant=${plant} head="Demand"
      headOf=${row => row.name} placeholderOf=${(row, field) => textOf(field, row.last)} problemOf=${() => undefined}
      onChange=${row => replace([row])} onPaste=${paste} />
    ${pager}`;
}
