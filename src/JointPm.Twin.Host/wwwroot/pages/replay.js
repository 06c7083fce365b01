import { html, useState } from "../vendor/htm-preact.js";
import { go } from "../address.js";
import { post, remove, useAction } from "../api.js";
import { percent, seconds, whole } from "../format.js";
import { useJob } from "../live.js";
import { Card, Figures, Options, Problem, Progress } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { prose, sideBySide } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { costParts, policies } from "../words/plans.js";

function costSoFar(periods, side) {
  let total = 0;
  return periods.map(period => {
    total += period[side].cost;
    return [seconds(period.start), total];
  });
}

function SideBySide({ actual, replayed, money }) {
  const both = (name, show) => [name, show(actual), show(replayed)];
  const isLike = line => each => each.id === line.id && each.product === line.product;
  const serviceAt = line => side => percent(side.warehouses.find(isLike(line))?.achieved);
  const nameOf = ({ id, product }) => (product ? `Service of ${product} at ${id}` : `Service at ${id}`);
  const rows = [
    ...Object.entries(costParts).map(([part, name]) => both(name, side => money(side.cost[part]))),
    both("Downtime, h", side => whole(side.downtimeHours.mean)),
    both("Stock at the end", side => whole(side.endStock)),
    ...actual.warehouses.map(line => both(nameOf(line), serviceAt(line))),
  ];
  return html`
    <${Card} title="Side by side">
      <${Table} label="Side by side" size=${15} columns=${sideBySide("Measure", "Happened", "Replayed")} rows=${rows} />
    <//>`;
}

function savingFigure({ saving, isSupported }, money) {
  if (isSupported === false) return ["Saving", "Not shown", "too little is on record"];

  return ["Saving", money(saving.mean), `very likely between ${money(saving.low)} and ${money(saving.high)}`];
}

function Gaps({ warnings = [], plain }) {
  const columns = [prose("Missing or assumed", warning => plain(warning))];
  return (
    warnings.length > 0 &&
    html`<${Card} title="What this replay rests on"><${Table} label="Gaps" rows=${warnings} columns=${columns} /><//>`
  );
}

function Result({ twin: { money, plain }, report }) {
  const { actual, replayed, periods, policy, runs } = report;
  const figures = [
    ["What happened", money(actual.cost.total)],
    ["Replayed", money(replayed.cost.total), `${policies[policy]}; the mean of ${runs} simulated runs`],
    savingFigure(report, money),
  ];
  const series = [
    ["Happened", "line", costSoFar(periods, "actual")],
    ["Replayed", "dashed", costSoFar(periods, "replayed")],
  ];
  return html`
    <${Figures} items=${figures} />
    <${Gaps} warnings=${report.warnings} plain=${plain} />
    <div class="pair">
      <${Chart} title="Cost so far" timeZone="UTC" format=${money} series=${series} />
      <${SideBySide} ...${{ actual, replayed, money }} />
    </div>`;
}

export function Replay({ twin, id }) {
  const action = useAction();
  const route = id && `${twin.route}/replays/${encodeURIComponent(id)}`;
  const { report, error } = useJob(route);
  const running = report?.status === "running";
  const [defaults] = useState({ from: twin.scenario.calendar.start, to: twin.date(twin.fleet.now) });
  const dateOf = end => (report?.[end] ? twin.date(report[end]) : defaults[end]);
  const start = async fields => {
    const started = await post(`${twin.route}/replays`, fields);
    go({ id: started.id });
  };
  const progress =
    running &&
    html`
    <${Progress} label="Replaying" share=${report.progress}>
      <button onClick=${() => action.run(() => remove(route))}>Cancel</button>
    <//>`;
  return html`
    <h1>History</h1>
    <${Card} title="Replay the past">
      <p class="soft">
        The planner sees only what was known at each step, and meets the demand that came.
        To see a page as it was on an earlier day, move the slider at its top.
      </p>
      <form class="row labelled" onSubmit=${action.submit(start)}>
        <label>From<input type="date" name="from" required defaultValue=${dateOf("from")} /></label>
        <label>To<input type="date" name="to" required defaultValue=${dateOf("to")} /></label>
        <label>Way of planning<select name="policy"><${Options} words=${policies} /></select></label>
        <button class="main" disabled=${action.busy || running}>Replay</button>
      </form>
      <${Problem} text=${action.error ?? error ?? report?.failure} />
      ${progress}
      ${report?.status === "cancelled" && html`<p role="status">The replay was cancelled.</p>`}
    <//>
    ${report?.status === "done" && html`<${Result} twin=${twin} report=${report} />`}`;
}
