import { html, useLayoutEffect, useRef, useState } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { lots, shortDay, some, sum, whole } from "../format.js";
import { Card, Options } from "./basics.js";
import { compare, matching, Search, usePaging } from "./listing.js";

const machinesOnPage = 20;
const mostMachinesUnsearched = 6;
const fullShadePercent = 45;

export const marks = { lease: "▶ ", return: "◀ ", visit: "◆ " };

export const concerning = (decisions, machine) => decisions.filter(decision => decision.machines.includes(machine));

const hoursOf = machine => sum(machine.periods, step => step.hours);
const firstServiceOf = ({ periods }) =>
  periods.some(step => step.pm) ? periods.findIndex(step => step.pm) : periods.length;

const orders = {
  listed: ["As listed", () => 0],
  name: ["By name", (a, b) => compare(a.id, b.id)],
  hours: ["Most hours first", (a, b) => hoursOf(b) - hoursOf(a)],
  service: ["Next service first", (a, b) => firstServiceOf(a) - firstServiceOf(b)],
};
const filters = {
  all: ["All machines", () => true],
  used: ["On site at some time", ({ periods }) => periods.some(step => step.onSite)],
  serviced: ["With a service", ({ periods }) => periods.some(step => step.pm)],
  moving: ["Coming or going", ({ id }, moving) => moving.has(id)],
};

export function stepInWords(step) {
  if (!step.onSite) return "off site";

  const making = some(lots(step.make));
  return `${step.pm ? "serviced, then " : ""}runs ${whole(step.hours)} hours${making && ` for ${making}`}`;
}

function classOf(step) {
  if (step.pm) return "serviced";
  return step.onSite ? "" : "away";
}

/** The machines that the planner wants to see, in order, and the controls that choose them. */
function useChoice(plan) {
  const [{ typed, order, filter }, setState] = useState({ typed: "", order: "listed", filter: "all" });
  const set = change => setState({ typed, order, filter, ...change });
  const moving = new Set(plan.decisions.filter(({ kind }) => kind !== "visit").flatMap(({ machines }) => machines));
  const passing = plan.machines.filter(machine => filters[filter][1](machine, moving));
  const chooser = (label, key, value, choices) => html`
    <select aria-label=${label} value=${value} onChange=${event => set({ [key]: event.target.value })}>
      <${Options} words=${Object.fromEntries(Object.entries(choices).map(([name, [words]]) => [name, words]))} />
    </select>`;
  const controls = html`
    <p class="row tools">
      <${Search} label="the plan" value=${typed} onInput=${text => set({ typed: text })} />
      ${chooser("Show", "filter", filter, filters)}${chooser("Order", "order", order, orders)}
    </p>`;
  const machines = matching(passing, typed, machine => machine.id).sort(orders[order][1]);
  return [machines, plan.machines.length > mostMachinesUnsearched && controls];
}

/** Where a key leads from a cell, as the ARIA grid pattern has it. Undefined for any other key. */
function stepFrom({ row, column }, { key, ctrlKey }) {
  return {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [row - machinesOnPage, column],
    PageDown: [row + machinesOnPage, column],
    Home: [ctrlKey ? 0 : row, 0],
    End: [ctrlKey ? Infinity : row, Infinity],
  }[key];
}

const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));

/** A plan as a grid of machines by periods. It is one stop for Tab, the arrows move within it, and Enter chooses. */
export function Timeline({ plan, chosen, choose }) {
  const [found, controls] = useChoice(plan);
  const { shown, pager, turnTo } = usePaging(found, machinesOnPage);
  const [cursor, setCursor] = useState({ row: 0, column: 0 });
  const body = useRef();
  useLayoutEffect(() => {
    if (cursor.takesFocus) body.current.querySelector("button[tabindex='0']")?.focus();
  }, [cursor]);

  const top = found.indexOf(shown[0]);
  const at = { row: top + clamp(cursor.row - top, shown.length), column: clamp(cursor.column, plan.periods.length) };
  const move = event => {
    const to = stepFrom(at, event);
    if (!to) return;

    event.preventDefault();
    const row = clamp(to[0], found.length);
    turnTo(row);
    setCursor({ row, column: clamp(to[1], plan.periods.length), takesFocus: true });
  };
  const mostHours = shown.reduce((most, { periods }) => Math.max(most, ...periods.map(step => step.hours)), 1);
  const byPeriod = Map.groupBy(plan.decisions, decision => decision.period - 1);

  const cell = (machine, row, step, column) => {
    const date = plan.periods[column].start;
    const pick = () => {
      setCursor({ row, column });
      choose({ machine, date });
    };
    return html`
      <td>
        <button class=${classOf(step)} style=${{ "--load": `${(fullShadePercent * step.hours) / mostHours}%` }}
          tabindex=${row === at.row && column === at.column ? 0 : -1}
          aria-label=${`${machine}, ${shortDay(date)}: ${stepInWords(step)}`} title=${some(lots(step.make)) || null}
          aria-pressed=${String(chosen?.machine === machine && chosen.date === date)} onClick=${pick}>
          ${concerning(byPeriod.get(column) ?? [], machine).map(decision => marks[decision.kind])}
          ${step.onSite ? whole(step.hours) : "·"}
        </button>
      </td>`;
  };
  const line = ({ id, periods }, i) => html`
    <tr key=${id}>
      <th scope="row"><${Link} page="machines" id=${id} tabindex="-1">${id}<//></th>
      ${periods.map((step, column) => cell(id, top + i, step, column))}
    </tr>`;
  const dates = plan.periods.map(period => html`<th scope="col">${shortDay(period.start)}</th>`);
  const visits = plan.periods.map(period => html`<td>${period.visits > 0 && `◆ ${period.visits}`}</td>`);

  return html`
    <${Card} title="Hours by machine">
      <p class="soft">
        ◆ serviced, ▶ comes, ◀ goes back, · off site. Choose a cell for its reason, or move with the
        arrow keys and press Enter.
      </p>
      ${controls}
      <div class="scroll">
        <table class="timeline" role="grid" aria-label="Hours by machine">
          <thead><tr><th scope="col">Machine</th>${dates}</tr></thead>
          <tbody ref=${body} onKeyDown=${move}>
            ${shown.map(line)}
            <tr><th scope="row">Visits</th>${visits}</tr>
          </tbody>
        </table>
      </div>
      ${pager}
    <//>`;
}
