import { html, useState } from "../vendor/htm-preact.js";
import { whole } from "../format.js";

const mostItemsUnsearched = 12;

/** A page of a long list, and the buttons that turn it. */
export function usePaging(rows, size) {
  const [wanted, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(rows.length / size) - 1);
  const page = Math.min(wanted, last);
  const before = page * size;
  const shown = rows.slice(before, before + size);
  const pager = html`
    <p class="row">
      <button disabled=${page === 0} onClick=${() => setPage(page - 1)}>Previous</button>
      <span class="soft">${whole(before + 1)}–${whole(before + shown.length)} of ${whole(rows.length)}</span>
      <button disabled=${page === last} onClick=${() => setPage(page + 1)}>Next</button>
    </p>`;
  return [shown, last > 0 && pager];
}

/** The items whose ids match, and the box to type in. */
export function useSearch(items) {
  const [text, setText] = useState("");
  const found = items.filter(item => item.id.toLowerCase().includes(text.toLowerCase()));
  const type = event => setText(event.target.value);
  const box = html`
    <p><input type="search" aria-label="Find by id" placeholder="Find by id" value=${text} onInput=${type} /></p>`;
  return [found, items.length > mostItemsUnsearched && box];
}

/** Columns for rows that are arrays: a name, then numbers. */
export const namedNumbers = (name, ...headings) => [
  [name, row => row[0]],
  ...headings.map((heading, i) => [heading, row => row[i + 1], "number"]),
];

/** Each column is [heading, how to show a row, "number" or "text"]. */
export function Table({ rows, columns, empty, size = 10 }) {
  const [shown, pager] = usePaging(rows, size);
  if (rows.length === 0) return html`<p class="soft">${empty}</p>`;

  const cells = row => columns.map(([, show, kind]) => html`<td class=${kind}>${show(row)}</td>`);
  return html`
    <div class="scroll" tabindex="0">
      <table>
        <thead>
          <tr>${columns.map(([heading, , kind]) => html`<th scope="col" class=${kind}>${heading}</th>`)}</tr>
        </thead>
        <tbody>${shown.map(row => html`<tr>${cells(row)}</tr>`)}</tbody>
      </table>
    </div>
    ${pager}`;
}
