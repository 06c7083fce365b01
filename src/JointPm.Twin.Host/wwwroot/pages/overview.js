import { html, useState } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { useRead } from "../api.js";
import { day, estimated, finePercent, lots, percent, policies, some, whole } from "../format.js";
import { upToHorizon } from "../horizon.js";
import { Card, Figures, Options, Problem } from "../parts/basics.js";
import { Doubts } from "../parts/doubts.js";
import { Table } from "../parts/table.js";
import { Machines, Warehouses } from "./lists.js";

// The other policy is solved on request, which takes a while for a larger fleet than this.
const mostMachinesUnasked = 30;
const versionsLookedBack = 100;
const cardRows = 6;
const listRows = 8;
const verbs = { lease: "Lease", return: "Return", visit: "Service" };

const describe = decision => `${verbs[decision.kind]} ${some(decision.machines)}`;

/** Decisions with equal keys as one that has all their machines, in the order of the keys. */
function merged(decisions, keyOf) {
  return [...Map.groupBy(decisions, keyOf)]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([, alike]) => ({ ...alike[0], machines: alike.flatMap(decision => decision.machines) }));
}

/** The decisions that one plan has and the last did not, and the reverse, over the dates that both cover. */
function changes(plan, last) {
  const from = plan.periods[0].start;
  const until = last.periods.at(-1).start;
  const stepsOf = ({ decisions }) =>
    decisions
      .filter(({ date }) => date >= from && date <= until)
      .flatMap(({ kind, date, machines }) => machines.map(machine => ({ kind, date, machines: [machine] })));
  const only = (own, other, change) => {
    const known = new Set(stepsOf(other).map(step => JSON.stringify(step)));
    const unmatched = stepsOf(own).filter(step => !known.has(JSON.stringify(step)));
    return unmatched.map(step => ({ ...step, change }));
  };
  const steps = [...only(plan, last, "Added"), ...only(last, plan, "Dropped")];
  return merged(steps, ({ date, change, kind }) => `${date} ${change} ${kind}`);
}

/** A figure: what the plan saves on a policy that the reader chooses. */
function useSaving({ route, plan, money }) {
  const [asked, setAsked] = useState();
  const [policy, setPolicy] = useState("reactive");
  const wanted = plan && (plan.machines.length <= mostMachinesUnasked || asked === plan.version);
  const { data, error } = useRead(wanted ? `${route}/plans/${plan.version}/saving?policy=${policy}` : null);
  const inWords = ({ saving, cost }) => `${money(saving)} (${percent(saving / (cost.total || 1))})`;
  const amount = data?.policy === policy ? inWords(data) : "…";
  const button = html`<button disabled=${!plan} onClick=${() => setAsked(plan.version)}>Work it out</button>`;
  const choose = event => setPolicy(event.target.value);
  const chooser = html`
    <label>on the policy <select value=${policy} onChange=${choose}><${Options} values=${policies} /></select></label>`;
  return ["Saving", wanted ? amount : button, error ?? chooser];
}

function costFigure({ plan, money, scenario }) {
  if (!plan) return ["Plan cost", "–"];

  const length = `${plan.periods.length} ${scenario.calendar.period}s`;
  return ["Plan cost", money(plan.cost.total), html`<${Link} page="plan">Version ${plan.version}<//>, ${length}`];
}

function Changes({ twin: { plan, route } }) {
  const recent = `${route}/plans?after=${Math.max(0, plan.version - versionsLookedBack)}&limit=${versionsLookedBack}`;
  const { data: earlier } = useRead(plan.version > 1 ? recent : null, plan.version);
  const version = earlier?.items.findLast(notice => notice.version < plan.version)?.version;
  const { data: last } = useRead(version ? `${route}/plans/${version}` : null);
  const rows = last ? changes(plan, upToHorizon(last)) : [];
  const empty = version ? "No lease, return or service has moved." : "This is the first plan.";
  const columns = [
    ["Date", row => day(row.date)],
    ["Change", row => row.change],
    ["What", describe, "text"],
  ];
  return html`
    <${Card} title="Changed since the last plan">
      <${Table} rows=${rows} size=${cardRows} empty=${empty} columns=${columns} />
    <//>`;
}

/** The running period's work list, in one sentence. */
function StillToDo({ twin }) {
  const { data: work } = useRead(twin.at("/work"), twin.stamp);
  if (!work) return null;
  if (work.warnings.length > 0) return html`<p>${work.warnings.join(" ")}</p>`;

  const hours = html`<b>${whole(work.machines.reduce((sum, task) => sum + task.hours, 0))} hours</b>`;
  const units = html`<b>${whole(work.warehouses.reduce((sum, task) => sum + task.ship, 0))} units</b>`;
  const toService = work.machines.filter(task => task.pm).map(task => task.id);
  const services = toService.length > 0 ? ` Service ${some(toService)}.` : "";
  const ofProducts = [
    ...work.machines.map(task => lots(task.make) && `${task.id} makes ${lots(task.make)}.`),
    ...work.warehouses.map(task => lots(task.cargo) && `Load ${lots(task.cargo)} for ${task.id}.`),
  ].filter(Boolean);
  const columns = [["By product", task => task, "text"]];
  return html`
    <p>Still this ${twin.scenario.calendar.period}: run ${hours} and ship ${units}.${services}</p>
    ${ofProducts.length > 0 && html`<${Table} rows=${ofProducts} size=${cardRows} columns=${columns} />`}`;
}

function ToDo({ twin }) {
  const { plan } = twin;
  if (!plan) {
    return html`<${Card} title="What to do"><p>There is no plan yet. <${Link} page="plan">Make one<//>.</p><//>`;
  }

  const [first] = plan.periods;
  const hours = html`<b>${whole(first.hours)} hours</b>`;
  const units = html`<b>${whole(first.shipped)} units</b>`;
  const toArrange = plan.decisions.filter(decision => !decision.arranged);
  const tasks = merged(toArrange, ({ decideBy, date, kind }) => `${decideBy} ${date} ${kind}`);
  const empty = "There is no lease, return or visit to arrange.";
  const columns = [
    ["Decide by", decision => day(decision.decideBy)],
    ["What", describe, "text"],
    ["For", decision => day(decision.date)],
  ];
  return html`
    <${Card} title="What to do">
      <${StillToDo} twin=${twin} />
      <p>From ${day(first.start)}: run ${hours} with ${whole(first.onSite)} machines on site, and ship ${units}.</p>
      <${Table} rows=${tasks} size=${cardRows} empty=${empty} columns=${columns} />
    <//>`;
}

function Alerts({ twin }) {
  const { data, error } = useRead(twin.at("/alerts"), twin.stamp);
  // Doubts have a card of their own.
  const alerts = data?.items.filter(alert => alert.kind !== "doubt") ?? [];
  const empty = data && (data.items.length > 0 ? "Only the doubts below need attention." : "Nothing needs attention.");
  const columns = [["Needs attention", alert => `▲ ${alert.message}`, "text"]];
  return html`
    <${Card} title="Alerts">
      <${Problem} text=${error} />
      <${Table} rows=${alerts} size=${cardRows} empty=${empty} columns=${columns} />
    <//>`;
}

export function Overview({ twin }) {
  const { fleet, plan } = twin;
  const figures = [
    costFigure(twin),
    ["Proven gap", finePercent(plan?.gap), "at most, above the optimum"],
    useSaving(twin),
    ["Store", whole(fleet.store.stock), `units${estimated(fleet.store.estimatedStock, fleet.store.stock)}`],
  ];
  return html`
    <h1>${fleet.name}</h1>
    <${Figures} items=${figures} />
    <div class="pair">
      <${ToDo} twin=${twin} />
      <${Alerts} twin=${twin} />
    </div>
    <${Doubts} twin=${twin} size=${cardRows} />
    <div class="pair">
      <${Machines} twin=${twin} size=${listRows} />
      <div class="page">
        <${Warehouses} twin=${twin} size=${listRows} />
        ${plan && html`<${Changes} twin=${twin} />`}
      </div>
    </div>`;
}
