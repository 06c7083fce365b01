import { html, useState } from "../vendor/htm-preact.js";
import { post, remove, root, useAction, useRead } from "../api.js";
import { capital, day, fine, finePercent, isGiven, lots, some, whole } from "../format.js";
import { Card, Figures, Outcome } from "../parts/basics.js";
import { Table } from "../parts/table.js";
import { concerning, marks, stepInWords, Timeline } from "../parts/timeline.js";

const downloads = { xlsx: "Workbook", csv: "CSV", ics: "Calendar" };
const pinChoices = [
  ["Service it", { pm: true }],
  ["No service", { pm: false }],
  ["On site", { onSite: true }],
  ["Off site", { onSite: false }],
];

function pinInWords({ machine, onSite, pm, hours, visit, product, units }) {
  const says = (value, yes, no) => isGiven(value) && (value ? yes : no);
  const parts = [
    machine,
    says(visit, "A visit is booked", "No visit"),
    says(onSite, "on site", "off site"),
    says(pm, "serviced", "not serviced"),
    says(hours, `${hours} hours`, "idle"),
    says(units, `${whole(units)} ${product}`, `no ${product}`),
  ];
  return parts.filter(Boolean).join(", ");
}

function Costs({ plan, money }) {
  const note = part => part === "total" && `within ${finePercent(plan.gap)} of the optimum`;
  const parts = Object.entries(plan.cost).filter(([, amount]) => amount > 0);
  return html`<${Figures} items=${parts.map(([part, amount]) => [capital(part), money(amount), note(part)])} />`;
}

function Warnings({ plan }) {
  const columns = [["Before you act on it", warning => `▲ ${warning}`, "text"]];
  const warnings = plan.warnings ?? [];
  return warnings.length > 0 && html`<${Card} title="Warnings"><${Table} rows=${warnings} columns=${columns} /><//>`;
}

function Suggestions({ plan }) {
  const suggestions = plan.suggestions ?? [];
  const lines = suggestions.map(suggestion => html`<p>${suggestion}</p>`);
  return suggestions.length > 0 && html`<${Card} title="Worth changing">${lines}<//>`;
}

function Reason({ twin: { plan, price, live }, chosen: { machine, date }, pin }) {
  const k = plan.periods.findIndex(period => period.start === date);
  const step = plan.machines.find(({ id }) => id === machine)?.periods[k];
  if (!step) return null;

  const { unitCost, binding } = plan.periods[k];
  const wear = `, to an age of ${whole(step.ageHours)} hours, with ${fine(step.expectedFailures)} failures expected`;
  const limits = binding.length > 0 && ` Limits reached: ${binding.join(", ")}.`;
  const decisions = concerning(plan.decisions, machine).filter(({ period }) => period === k + 1);
  const ofLots = Object.keys(step.make ?? {}).map(product => [`No ${product}`, { product, units: 0 }]);
  const ofUnit = step.make ? "" : `One more unit would cost ${price(unitCost)} in this period.`;
  const choice = ([text, fixed]) => html`<button onClick=${() => pin({ machine, date, ...fixed })}>${text}</button>`;
  return html`
    <${Card} title=${`${machine} from ${day(date)}`}>
      <p>${capital(stepInWords(step))}${step.onSite && wear}.</p>
      ${decisions.map(decision => html`<p><b>${capital(decision.kind)}.</b> ${decision.reason}</p>`)}
      <p class="soft">${ofUnit}${limits}</p>
      ${live && html`<p class="row"><span>Pin and re-plan:</span>${[...pinChoices, ...ofLots].map(choice)}</p>`}
    <//>`;
}

/** One period's lots and cargo: that of the chosen cell, or else the first. */
function Lots({ plan, date }) {
  const k = Math.max(
    0,
    plan.periods.findIndex(period => period.start === date),
  );
  const rows = [
    ...plan.machines.map(({ id, periods }) => [`Make on ${id}`, lots(periods[k].make)]),
    ...plan.warehouses.map(({ id, periods }) => [`Load for ${id}`, lots(periods[k].cargo)]),
  ];
  const columns = [
    ["What", ([task]) => task],
    ["Units", ([, units]) => units, "text"],
  ];
  return html`
    <${Card} title=${`Lots and cargo from ${day(plan.periods[k].start)}`}>
      <${Table} rows=${rows.filter(([, units]) => units)} empty="Nothing is made or shipped." columns=${columns} />
    <//>`;
}

function Pins({ twin, unpin }) {
  const pins = useRead(twin.at("/pins"), twin.stamp).data?.items ?? [];
  const columns = [
    ["Date", ({ pin }) => day(pin.date)],
    ["What", ({ pin }) => pinInWords(pin), "text"],
    ["Change", ({ id }) => twin.live && html`<button onClick=${() => unpin(id)}>Unpin</button>`],
  ];
  return pins.length > 0 && html`<${Card} title="Pinned decisions"><${Table} rows=${pins} columns=${columns} /><//>`;
}

function Decisions({ plan }) {
  const columns = [
    ["Date", decision => day(decision.date)],
    ["What", decision => marks[decision.kind] + capital(decision.kind)],
    ["Machines", decision => some(decision.machines), "text"],
    ["Why", decision => decision.reason, "text"],
  ];
  return html`
    <${Card} title="Leases, returns and visits">
      <${Table} rows=${plan.decisions} empty="None." columns=${columns} />
    <//>`;
}

export function Plan({ twin }) {
  const { plan, route } = twin;
  const [chosen, choose] = useState();
  const action = useAction(twin.refresh);
  const replanAfter = change =>
    action.run(async () => {
      await change?.();
      const made = await post(`${route}/plans?wait=true`);
      return `Plan ${made.version} is in force.`;
    });
  const pin = decision => replanAfter(() => post(`${route}/pins`, decision));
  const unpin = id => replanAfter(() => remove(`${route}/pins/${encodeURIComponent(id)}`));
  const download = ([format, name]) =>
    html`<a href=${`${root}${route}/plans/${plan.version}?format=${format}`} download>${name}</a>`;
  const details =
    plan &&
    html`
    <${Costs} plan=${plan} money=${twin.money} />
    <${Warnings} plan=${plan} />
    <${Timeline} plan=${plan} chosen=${chosen} choose=${choose} />
    <div class="reason" aria-live="polite">
      ${chosen && html`<${Reason} twin=${twin} chosen=${chosen} pin=${pin} />`}
    </div>
    ${plan.periods[0].products && html`<${Lots} plan=${plan} date=${chosen?.date} />`}`;
  return html`
    <div class="row">
      <h1>${plan ? `Plan version ${plan.version}` : "There is no plan yet"}</h1>
      ${plan && Object.entries(downloads).map(download)}
      <button class="main" disabled=${!twin.live || action.busy} onClick=${() => replanAfter()}>Re-plan now</button>
    </div>
    ${(action.busy || action.error || action.message) && html`<div><${Outcome} action=${action} /></div>`}
    ${details}
    <${Pins} twin=${twin} unpin=${unpin} />
    ${plan && html`<${Decisions} plan=${plan} /><${Suggestions} plan=${plan} />`}`;
}
