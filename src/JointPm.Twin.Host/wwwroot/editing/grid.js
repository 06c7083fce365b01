import { html } from "../vendor/htm-preact.js";
import { SortingHeading } from "../parts/listing.js";
import { tableIn } from "./clipboard.js";
import { Box } from "./field.js";
import { labelOf, unitInWords } from "./values.js";

const steps = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };

/** Enter and the arrows move within a column, as in a spreadsheet. A list of choices keeps its own arrows. */
function moveInColumn(event) {
  const { target, key } = event;
  const keepsArrows = target.tagName !== "INPUT" || target.list || target.type !== "text";
  if (!Object.hasOwn(steps, key) || target.tagName === "BUTTON" || (keepsArrows && key !== "Enter")) return;

  event.preventDefault();
  const cell = target.closest("td");
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + steps[key]];
  const box = row?.cells[cell.cellIndex].querySelector("input, select");
  box?.focus();
  box?.select?.();
}

/**
 * Rows of boxes. onPaste is given (the block of cells, the row and the column that it was pasted into, its text).
 * With a headOf, each row has a fixed heading.
 */
export function Grid({ label, fields, rows, plant, problemOf, onChange, onPaste, ...optional }) {
  const { onRemove, sort, onSort, head, headOf, placeholderOf } = optional;
  const nameOf = (row, i) => headOf?.(row) ?? `row ${i + 1}`;
  const paste = (row, column) => event => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text)) return;

    event.preventDefault();
    onPaste(tableIn(text), row, column, text);
  };
  const heading = field => {
    const notes = [unitInWords(field.term.unit, plant), field.needed && "needed"].filter(Boolean);
    const words = html`${labelOf(field)}<br /><span class="unit">${notes.join(", ")}</span>`;
    if (!onSort) return html`<th scope="col">${words}</th>`;

    return html`
      <${SortingHeading} title=${field.term.meaning} order=${sort.path === field.path ? sort.order : null}
        onSort=${order => onSort(field, order)}>${words}<//>`;
  };
  const cell = (row, i) => (field, column) => html`
    <td key=${field.path} onPaste=${paste(row, column)}>
      <${Box} field=${field} cell=${row[field.path]} problem=${problemOf(row, field)}
        placeholder=${placeholderOf?.(row, field)} aria-label=${`${labelOf(field)}, ${nameOf(row, i)}`}
        onChange=${value => onChange({ ...row, [field.path]: value })} />
    </td>`;
  const remover = (row, i) => html`
    <td><button type="button" aria-label=${`Remove ${nameOf(row, i)}`} onClick=${() => onRemove(row)}>✕</button></td>`;
  const line = (row, i) => html`
    <tr key=${row.key}>
      ${headOf && html`<th scope="row">${headOf(row)}</th>`}
      ${fields.map(cell(row, i))}
      ${onRemove && remover(row, i)}
    </tr>`;
  return html`
    <div class="scroll">
      <table class="grid" aria-label=${label}>
        <thead>
          <tr>
            ${headOf && html`<th scope="col">${head}</th>`}
            ${fields.map(heading)}
            ${onRemove && html`<th scope="col"><span class="unseen">Remove</span></th>`}
          </tr>
        </thead>
        <tbody onKeyDown=${moveInColumn}>${rows.map(line)}</tbody>
      </table>
    </div>`;
}

/** Some rows, with a block of cells written over them from one row and column on. Rows past the last are made. */
export function overwritten(rows, fields, block, [top, left], newRow) {
  const cellsOf = texts => texts.slice(0, fields.length - left).map((text, i) => [fields[left + i].path, text]);
  const written = block.map((texts, i) => {
    const row = rows[top + i] ?? newRow?.();
    return row && { ...row, ...Object.fromEntries(cellsOf(texts)) };
  });
  return written.filter(Boolean);
}
