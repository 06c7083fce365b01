import { html } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { lots, shortDay, whole } from "../format.js";
import { Card } from "./basics.js";
import { usePaging, useSearch } from "./table.js";

const machinesOnPage = 20;
const fullShadePercent = 45;

export const marks = { lease: "▶ ", return: "◀ ", visit: "◆ " };

export const concerning = (decisions, machine) => decisions.filter(decision => decision.machines.includes(machine));

export function stepInWords(step) {
  if (!step.onSite) return "off site";
  const making = lots(step.make) && ` for ${lots(step.make)}`;
  return `${step.pm ? "serviced, then " : ""}runs ${whole(step.hours)} hours${making}`;
}

function classOf(step) {
  if (step.pm) return "serviced";
  return step.onSite ? "" : "away";
}

/** A plan as a grid of machines by periods, in which one cell can be chosen. */
export function Timeline({ plan, chosen, choose }) {
  const [found, search] = useSearch(plan.machines);
  const [machines, pager] = usePaging(found, machinesOnPage);
  const mostHours = Math.max(1, ...machines.flatMap(machine => machine.periods.map(step => step.hours)));
  const byDate = Map.groupBy(plan.decisions, decision => plan.periods[decision.period - 1]?.start);

  const cell = (machine, step, date) => html`
    <td>
      <button
        class=${classOf(step)}
        style=${{ "--load": `${(fullShadePercent * step.hours) / mostHours}%` }}
        aria-label=${`${machine}, ${shortDay(date)}: ${stepInWords(step)}`}
        title=${lots(step.make) || null}
        aria-pressed=${String(chosen?.machine === machine && chosen.date === date)}
        onClick=${() => choose({ machine, date })}
      >
        ${concerning(byDate.get(date) ?? [], machine).map(decision => marks[decision.kind])}
        ${step.onSite ? whole(step.hours) : "·"}
      </button>
    </td>`;
  const row = ({ id, periods }) => html`
    <tr key=${id}>
      <th scope="row"><${Link} page="machines" id=${id}>${id}<//></th>
      ${periods.map((step, k) => cell(id, step, plan.periods[k].start))}
    </tr>`;
  const dates = plan.periods.map(period => html`<th scope="col">${shortDay(period.start)}</th>`);
  const visits = plan.periods.map(period => html`<td>${period.visits > 0 && `◆ ${period.visits}`}</td>`);

  return html`
    <${Card} title="Hours by machine">
      <p class="soft">◆ serviced, ▶ leased, ◀ returned, · off site. Choose a cell for its reason.</p>
      ${search}
      <div class="scroll">
        <table class="timeline">
          <thead><tr><th scope="col">Machine</th>${dates}</tr></thead>
          <tbody>
            ${machines.map(row)}
            <tr><th scope="row">Visits</th>${visits}</tr>
          </tbody>
        </table>
      </div>
      ${pager}
    <//>`;
}
