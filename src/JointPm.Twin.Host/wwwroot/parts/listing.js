import { html, useContext, useState } from "../vendor/htm-preact.js";
import { isGiven, whole } from "../format.js";
import { Printing } from "./printing.js";

// Past this, showing all rows at once would stall the browser.
const mostRowsShown = 2000;
const collator = new Intl.Collator(undefined, { numeric: true });

export const folded = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Numbers by size, and names as a person would sort them: P2 before P10. */
export function compare(a, b) {
  if (!isGiven(a) || !isGiven(b)) return Number(isGiven(a)) - Number(isGiven(b));
  return typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b);
}

/** The rows whose text has every word that was typed. */
export function matching(rows, typed, textOf) {
  const words = folded(typed).split(/\s+/).filter(Boolean);
  const hasAll = text => words.every(word => text.includes(word));
  return words.length === 0 ? rows : rows.filter(row => hasAll(folded(textOf(row))));
}

export const Search = ({ label, value, onInput }) => html`
  <input type="search" aria-label=${`Search ${label}`} placeholder="Search" value=${value}
    onInput=${event => onInput(event.target.value)} />`;

/** A heading that sorts its column. The order is "ascending", "descending" or none. */
export const SortingHeading = ({ order, onSort, children, ...rest }) => html`
  <th scope="col" aria-sort=${order} ...${rest}>
    <button type="button" class="sort" onClick=${() => onSort(order === "ascending" ? "descending" : "ascending")}>
      ${children}
    </button>
  </th>`;

/** A page of a long list: {shown, pager, turnTo(a row's index)}. */
export function usePaging(rows, usualSize, mostRowsAtOnce = mostRowsShown) {
  const [wanted, setPage] = useState(0);
  const [isExpanded, setIsExpanded] = useState(false);
  const isPrinting = useContext(Printing);
  const size = isExpanded ? mostRowsAtOnce : usualSize;
  const last = Math.max(0, Math.ceil(rows.length / size) - 1);
  const page = Math.min(wanted, last);
  const before = page * size;
  const shown = isPrinting ? rows : rows.slice(before, before + size);
  const expand = () => {
    setIsExpanded(!isExpanded);
    setPage(0);
  };
  const more = rows.length > mostRowsAtOnce ? "Show more" : "Show all";
  const pager = html`
    <p class="row tools">
      <button type="button" disabled=${page === 0} onClick=${() => setPage(page - 1)}>Previous</button>
      <span class="soft">${whole(before + 1)}–${whole(before + shown.length)} of ${whole(rows.length)}</span>
      <button type="button" disabled=${page === last} onClick=${() => setPage(page + 1)}>Next</button>
      <button type="button" class="link" onClick=${expand}>${isExpanded ? "Show fewer" : more}</button>
    </p>`;
  return { shown, pager: rows.length > usualSize && pager, turnTo: index => setPage(Math.floor(index / size)) };
}
