import { html, useState } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { useRead } from "../api.js";
import { estimated, percent, whole } from "../format.js";
import { readPlan, usePlan } from "../horizon.js";
import { Alerts } from "../parts/alerts.js";
import { Card, Figures, Options } from "../parts/basics.js";
import { choice, date, names } from "../parts/columns.js";
import { Doubts } from "../parts/doubts.js";
import { Table } from "../parts/table.js";
import { periodsInWords, policies, proofInWords } from "../words/plans.js";
import { WarehouseList } from "./lists.js";

// The other policy is solved on request, which takes a while for a larger fleet than this.
const mostMachinesUnasked = 30;
const versionsLookedBack = 100;
const cardRows = 6;
const verbs = { lease: "Lease", return: "Return", visit: "Service" };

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
      .filter(decision => decision.date >= from && decision.date <= until)
      .flatMap(({ kind, date: on, machines }) => machines.map(machine => ({ kind, on, machines: [machine] })));
  const only = (own, other, change) => {
    const known = new Set(stepsOf(other).map(step => JSON.stringify(step)));
    const unmatched = stepsOf(own).filter(step => !known.has(JSON.stringify(step)));
    return unmatched.map(step => ({ ...step, change }));
  };
  const steps = [...only(plan, last, "Added"), ...only(last, plan, "Dropped")];
  return merged(steps, ({ on, change, kind }) => `${on} ${change} ${kind}`);
}

/** A figure: what the plan saves on a policy that the reader chooses. */
function useSaving({ route, money }, plan) {
  const [asked, setAsked] = useState();
  const [policy, setPolicy] = useState("reactive");
  const wanted = plan && (plan.machines.length <= mostMachinesUnasked || asked === plan.version);
  const { data, error } = useRead(wanted ? `${route}/plans/${plan.version}/saving?policy=${policy}` : null);
  const inWords = ({ saving, cost }) => `${money(saving)} (${percent(saving / (cost.total || 1))})`;
  const amount = data?.policy === policy ? inWords(data) : "…";
  const button = html`<button disabled=${!plan} onClick=${() => setAsked(plan.version)}>Work it out</button>`;
  const choose = event => setPolicy(event.target.value);
  const chooser = html`
    <label>against <select value=${policy} onChange=${choose}><${Options} words=${policies} /></select></label>`;
  return ["The plan saves", wanted ? amount : button, error ?? chooser];
}

function costFigure({ money, scenario }, plan) {
  if (!plan) return ["The plan costs", "–"];

  const length = periodsInWords(plan.periods.length, scenario);
  const proof = `${plan.lookAhead > 0 ? "With the look-ahead: " : ""}${proofInWords(plan, money)}`;
  const note = html`<${Link} page="plan">Plan ${plan.version}<//>, for ${length}. ${proof}`;
  return ["The plan costs", money(plan.costInHorizon.total), note];
}

function Changes({ twin: { route }, plan }) {
  const recent = `${route}/plans?after=${Math.max(0, plan.version - versionsLookedBack)}&limit=${versionsLookedBack}`;
  const { data: earlier } = useRead(plan.version > 1 ? recent : null, plan.version);
  const version = earlier?.items.findLast(notice => notice.version < plan.version)?.version;
  const { data: last } = useRead(version ? `${route}/plans/${version}` : null, null, readPlan);
  const isFirst = plan.version === 1 || (earlier && !version);
  const empty = isFirst ? "This is the first plan." : last && "No lease, return or service has moved.";
  const columns = [
    date("Date", row => row.on),
    choice("Change", row => row.change),
    choice("What", row => verbs[row.kind]),
    names("Machines", row => row.machines),
  ];
  return html`
    <${Card} title="Changed since the last plan">
      <${Table} label="Changes" rows=${last ? changes(plan, last) : []} size=${cardRows} empty=${empty}
        columns=${columns} />
    <//>`;
}

export function Overview({ twin }) {
  const { store, name } = twin.fleet;
  const plan = usePlan(twin);
  const figures = [
    costFigure(twin, plan),
    useSaving(twin, plan),
    ["In the plant's store", whole(store.stock), `units${estimated(store.estimatedStock, store.stock)}`],
  ];
  return html`
    <h1>${name}</h1>
    <${Figures} items=${figures} />
    <${Alerts} twin=${twin} />
    <${Doubts} twin=${twin} size=${cardRows} />
    <div class="pair">
      <${WarehouseList} twin=${twin} size=${cardRows} />
      ${plan && html`<${Changes} twin=${twin} plan=${plan} />`}
    </div>`;
}
