import { html, useState } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { post, remove, root, useAction, useRead } from "../api.js";
import { capital, day, fine, finePercent, isGiven, lots, shortDay, whole } from "../format.js";
import { usePlan } from "../horizon.js";
import { Card, Figures, More, Outcome } from "../parts/basics.js";
import { action, choice, date, link, names, number, prose, sideBySide, text } from "../parts/columns.js";
import { ReplanButton } from "../parts/replan.js";
import { Table } from "../parts/table.js";
import { concerning, marks, stepInWords, Timeline } from "../parts/timeline.js";
import { costParts, periodsInWords, proofInWords } from "../words/plans.js";

const downloads = { xlsx: "Workbook", csv: "CSV", ics: "Calendar" };
const decisionWords = { lease: "Lease", return: "Return", visit: "Visit" };
const stopWords = {
  gapReached: "it was near enough",
  effortSpent: "its effort was spent",
  timeLimit: "its time was up",
  cancelled: "it was cancelled",
};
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

function Costs({ twin: { money, scenario }, plan }) {
  const parts = Object.entries(costParts).filter(([part]) => plan.costInHorizon[part] > 0);
  const figures = [
    [`In all, ${periodsInWords(plan.periods.length, scenario)}`, money(plan.costInHorizon.total)],
    ...parts.map(([part, name]) => [name, money(plan.costInHorizon[part])]),
  ];
  const ahead = periodsInWords(plan.lookAhead, scenario);
  const further = `It looks ${ahead} further ahead, and with those it costs ${money(plan.cost.total)}. `;
  const statistics = [
    ["Cost, with any look-ahead", money(plan.cost.total)],
    ["Proven lower bound", money(plan.lowerBound)],
    ["Gap between the two", finePercent(plan.gap)],
    ["The search stopped because", stopWords[plan.stopped]],
  ];
  return html`
    <${Figures} items=${figures} />
    <div>
      <p>${plan.lookAhead > 0 && further}<b>${proofInWords(plan, money)}</b></p>
      <${More} title="The statistics">
        <${Table} label="Statistics" rows=${statistics} columns=${sideBySide("Measure", "Value")} />
      <//>
    </div>`;
}

function Remarks({ twin, title, heading, remarks = [] }) {
  const columns = [prose(heading, remark => twin.plain(remark))];
  return (
    remarks.length > 0 &&
    html`<${Card} title=${title}><${Table} label=${title} rows=${remarks} size=${5} columns=${columns} /><//>`
  );
}

function Reason({ twin: { price, live, plain }, plan, chosen: { machine, date: start }, pin, close }) {
  const k = plan.periods.findIndex(period => period.start === start);
  const step = plan.machines.find(({ id }) => id === machine)?.periods[k];
  if (!step) return null;

  const { unitCost, binding } = plan.periods[k];
  const breakdowns = fine(step.expectedFailures);
  const wear = `, to ${whole(step.ageHours)} hours since its service, with ${breakdowns} breakdowns expected`;
  const limits = binding.length > 0 && ` Limits reached: ${plain(binding.join(", "))}.`;
  const decisions = concerning(plan.decisions, machine).filter(({ period }) => period === k + 1);
  const ofLots = Object.keys(step.make ?? {}).map(product => [`No ${product}`, { product, units: 0 }]);
  const ofUnit = step.make ? "" : `One more unit would cost ${price(unitCost)} in this period.`;
  const button = ([label, fixed]) =>
    html`<button onClick=${() => pin({ machine, date: start, ...fixed })}>${label}</button>`;
  return html`
    <${Card} title=${`${machine} from ${day(start)}`}>
      <p>${capital(stepInWords(step))}${step.onSite && wear}.</p>
      ${decisions.map(decision => html`<p><b>${decisionWords[decision.kind]}.</b> ${plain(decision.reason)}</p>`)}
      <p class="soft">${ofUnit}${limits}</p>
      <p class="row">
        ${live && html`<span>Fix this decision:</span>${[...pinChoices, ...ofLots].map(button)}`}
        <${Link} page="machines" id=${machine}>See the machine<//>
        <button class="link" onClick=${close}>Close</button>
      </p>
    <//>`;
}

/** One period's lots and cargo: that of the chosen cell, or else the first. */
function Lots({ plan, start }) {
  const k = Math.max(
    0,
    plan.periods.findIndex(period => period.start === start),
  );
  const rows = [
    ...plan.machines.map(({ id, periods }) => [`Make on ${id}`, lots(periods[k].make)]),
    ...plan.warehouses.map(({ id, periods }) => [`Load for ${id}`, lots(periods[k].cargo)]),
  ];
  const columns = [text("What", ([task]) => task), names("Units", ([, units]) => units)];
  return html`
    <${Card} title=${`Lots and cargo from ${day(plan.periods[k].start)}`}>
      <${Table} label="Lots and cargo" rows=${rows.filter(([, units]) => units.length > 0)}
        empty="Nothing is made or shipped." columns=${columns} />
    <//>`;
}

function Deliveries({ plan }) {
  const ofPeriod = ({ start }, k) => number(shortDay(start), warehouse => warehouse.periods[k].ship);
  const columns = [link("Warehouse", "warehouses", warehouse => warehouse.id), ...plan.periods.map(ofPeriod)];
  return html`
    <${Card} title="Units to send">
      <${Table} label="Units to send" rows=${plan.warehouses} empty="There is no warehouse." columns=${columns} />
    <//>`;
}

function Pins({ twin, unpin }) {
  const pins = useRead(twin.at("/pins"), twin.stamp).data?.items ?? [];
  const columns = [
    date("Date", ({ pin }) => pin.date),
    prose("What", ({ pin }) => pinInWords(pin)),
    twin.live && action("Change", ({ id }) => html`<button onClick=${() => unpin(id)}>Leave it to the plan</button>`),
  ];
  const table = html`<${Table} label="Fixed decisions" rows=${pins} columns=${columns} />`;
  return pins.length > 0 && html`<${Card} title="Fixed decisions">${table}<//>`;
}

function Decisions({ twin, plan }) {
  const columns = [
    date("Date", decision => decision.date),
    choice("What", decision => marks[decision.kind] + decisionWords[decision.kind]),
    names("Machines", decision => decision.machines),
    date("Decide by", decision => decision.decideBy),
    prose("Why then", decision => twin.plain(decision.reason)),
  ];
  return html`
    <${Card} title="Leases, returns and visits">
      <${Table} label="Decisions" rows=${plan.decisions} empty="None." columns=${columns} />
    <//>`;
}

export function Plan({ twin }) {
  const { route } = twin;
  const { version } = twin.fleet.planner;
  const plan = usePlan(twin);
  const [chosen, choose] = useState();
  const fixing = useAction(twin.refresh);
  const replanAfter = change =>
    fixing.run(async () => {
      await change();
      const made = await post(`${route}/plans?wait=true`);
      return `Plan ${made.version} is in force.`;
    });
  const pin = decision => replanAfter(() => post(`${route}/pins`, decision));
  const unpin = id => replanAfter(() => remove(`${route}/pins/${encodeURIComponent(id)}`));
  const download = ([format, name]) =>
    html`<a href=${`${root}${route}/plans/${version}?format=${format}`} download>${name}</a>`;
  const outcome =
    (fixing.busy || fixing.error || fixing.message) && html`<div class="outcome"><${Outcome} action=${fixing} /></div>`;
  const grid = () => html`
    <${Costs} twin=${twin} plan=${plan} />
    <${Remarks} twin=${twin} title="Warnings" heading="Before you act on it" remarks=${plan.warnings} />
    <${Timeline} plan=${plan} chosen=${chosen} choose=${choose} />
    <div class="reason" aria-live="polite">
      ${chosen && html`<${Reason} ...${{ twin, plan, chosen, pin }} close=${() => choose()} />`}${outcome}
    </div>
    ${plan.periods[0].products && html`<${Lots} plan=${plan} start=${chosen?.date} />`}
    <${Deliveries} plan=${plan} />`;
  const reasons = () => html`
    <${Decisions} twin=${twin} plan=${plan} />
    <${Remarks} twin=${twin} title="Worth changing" heading="Suggestion" remarks=${plan.suggestions} />`;
  return html`
    <div class="row">
      <h1>${version ? `Plan ${version}` : "There is no plan yet"}</h1>
      ${version && Object.entries(downloads).map(download)}
      <${ReplanButton} twin=${twin} />
    </div>
    ${plan ? grid() : outcome}
    <${Pins} twin=${twin} unpin=${unpin} />
    ${plan && reasons()}`;
}
