import { html } from "../vendor/htm-preact.js";
import { counted, fine, isGiven, whole } from "../format.js";
import { dataInWords, typeWords } from "../words/events.js";
import { Problem } from "./basics.js";
import { choice, number, prose, text } from "./columns.js";
import { Table } from "./table.js";

const mostProblemsShown = 8;

const amount = value => (isGiven(value) ? fine(value) : "");
const placed = ({ line, field, cause }) => [line && `line ${line}`, field, cause].filter(Boolean).join(": ");
const typeColumn = choice("What", row => typeWords(row.type).title);

const entryColumns = ({ moment }) => [
  number("Line", row => row.line),
  text("When", row => Date.parse(row.time), moment),
  typeColumn,
  text("Of", row => row.subject),
  prose("Details", row => dataInWords(row, moment)),
];
const totalColumns = [
  text("Of", total => total.subject),
  typeColumn,
  number("Entries", total => total.events),
  number("Hours", total => total.hours, amount),
  number("Units", total => total.units, amount),
  number("Cost", total => total.cost, amount),
];

/** What importing a file would do, and what stands in its way. */
export function Findings({ twin, preview }) {
  const { effect, problems } = preview;
  const more = problems.length - mostProblemsShown;
  const outcome = effect && [
    counted(effect.accepted, "new entry", "new entries"),
    `${whole(effect.duplicates)} that are there already`,
    `${whole(effect.replaced)} earlier ones replaced`,
    `${counted(preview.leftOutRows, "row")} left out`,
    counted(preview.badRows, "bad row"),
  ];
  return html`
    <h3>What it would bring</h3>
    ${problems.slice(0, mostProblemsShown).map(problem => html`<${Problem} text=${placed(problem)} />`)}
    ${more > 0 && html`<p class="soft">… and ${whole(more)} more.</p>`}
    ${outcome && html`<p>${outcome.join(", ")}.</p>`}
    <ul class="soft">${preview.notes.map(note => html`<li>${note}</li>`)}</ul>
    ${
      preview.rows.length > 0 &&
      html`
      <${Table} label="Totals" rows=${preview.totals} columns=${totalColumns} />
      <h3>The first entries</h3>
      <${Table} label="First entries" rows=${preview.rows} columns=${entryColumns(twin)} />`
    }`;
}
