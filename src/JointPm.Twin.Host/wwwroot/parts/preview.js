import { html } from "../vendor/htm-preact.js";
import { fine, isGiven, whole } from "../format.js";
import { Problem } from "./basics.js";
import { Table } from "./table.js";

const mostProblemsShown = 8;

const shortType = type => type.replace("jointpm.", "");
const sum = value => (isGiven(value) ? fine(value) : "");
const placed = ({ line, field, cause }) => [line && `line ${line}`, field, cause].filter(Boolean).join(": ");
const amounts = data => Object.entries(data).map(([name, value]) => `${name} ${value}`);

const eventColumns = [
  ["Line", row => row.line, "number"],
  ["Time", row => row.time.replace("T", " ")],
  ["Event", row => shortType(row.type)],
  ["Of", row => row.subject],
  ["With", row => amounts(row.data).join(", ")],
];
const totalColumns = [
  ["Of", total => total.subject],
  ["Event", total => shortType(total.type)],
  ["Events", total => whole(total.events), "number"],
  ["Hours", total => sum(total.hours), "number"],
  ["Units", total => sum(total.units), "number"],
  ["Cost", total => sum(total.cost), "number"],
];

/** What importing a file would do, and what stands in its way. */
export function Findings({ preview }) {
  const { effect, problems } = preview;
  const more = problems.length - mostProblemsShown;
  const outcome = effect && [
    `${whole(effect.accepted)} new events`,
    `${whole(effect.duplicates)} that are there already`,
    `${whole(effect.replaced)} earlier ones replaced`,
    `${whole(preview.leftOutRows)} rows left out`,
    `${whole(preview.badRows)} bad rows`,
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
      <${Table} rows=${preview.totals} columns=${totalColumns} />
      <h3>The first events</h3>
      <${Table} rows=${preview.rows} columns=${eventColumns} />`
    }`;
}
