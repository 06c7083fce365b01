import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { go } from "../address.js";
import { post, remove, useAction, useRead } from "../api.js";
import { percent, policies, seconds, whole } from "../format.js";
import { Card, Figures, Options, Problem } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { namedNumbers, Table } from "../parts/table.js";

const pollMilliseconds = 500;

function costSoFar(periods, side) {
  let total = 0;
  return periods.map(period => {
    total += period[side].cost;
    return [seconds(period.start), total];
  });
}

function SideBySide({ actual, replayed, money }) {
  const both = (name, show) => [name, show(actual), show(replayed)];
  const parts = Object.keys(actual.cost).filter(part => part !== "total");
  const isLike = line => each => each.id === line.id && each.product === line.product;
  const serviceAt = line => side => percent(side.warehouses.find(isLike(line))?.achieved);
  const nameOf = ({ id, product }) => (product ? `Service of ${product} at ${id}` : `Service at ${id}`);
  const rows = [
    ...parts.map(part => both(`Cost: ${part}`, side => money(side.cost[part]))),
    both("Downtime, h", side => whole(side.downtimeHours.mean)),
    both("Stock at the end", side => whole(side.endStock)),
    ...actual.warehouses.map(line => both(nameOf(line), serviceAt(line))),
  ];
  return html`
    <${Card} title="Side by side">
      <${Table} size=${15} columns=${namedNumbers("Measure", "Happened", "Replayed")} rows=${rows} />
    <//>`;
}

function savingFigure({ saving, isSupported }, money) {
  if (isSupported === false) return ["Saving", "Not shown", "too little is on record"];

  return ["Saving", money(saving.mean), `${money(saving.low)} to ${money(saving.high)}, at 95%`];
}

function Gaps({ warnings = [] }) {
  const columns = [["Missing or assumed", warning => warning, "text"]];
  return (
    warnings.length > 0 &&
    html`<${Card} title="What this replay rests on"><${Table} rows=${warnings} columns=${columns} /><//>`
  );
}

function Result({ twin: { money }, report }) {
  const { actual, replayed, periods, policy, runs } = report;
  const figures = [
    ["What happened", money(actual.cost.total)],
    [`Under ${policy}`, money(replayed.cost.total), `the mean of ${runs} simulated runs`],
    savingFigure(report, money),
  ];
  const series = [
    ["Happened", "line", costSoFar(periods, "actual")],
    ["Replayed", "dashed", costSoFar(periods, "replayed")],
  ];
  return html`
    <${Figures} items=${figures} />
    <${Gaps} warnings=${report.warnings} />
    <div class="pair">
      <${Chart} title="Cost so far" timeZone="UTC" format=${money} series=${series} />
      <${SideBySide} ...${{ actual, replayed, money }} />
    </div>`;
}

/** Reads a replay's report, and again for as long as it runs. */
function useReport(route) {
  const [polls, setPolls] = useState(0);
  const { data: report, error } = useRead(route, polls);
  const running = report?.status === "running";
  useEffect(() => {
    const timer = running && setInterval(() => setPolls(last => last + 1), pollMilliseconds);
    return () => clearInterval(timer);
  }, [running]);
  return { report, error, running };
}

export function Replay({ twin, id }) {
  const action = useAction();
  const route = id && `${twin.route}/replays/${encodeURIComponent(id)}`;
  const { report, error, running } = useReport(route);
  const [defaults] = useState({ from: twin.scenario.calendar.start, to: twin.date(twin.fleet.now) });
  const dateOf = end => (report?.[end] ? twin.date(report[end]) : defaults[end]);
  const start = async fields => {
    const started = await post(`${twin.route}/replays`, fields);
    go({ id: started.id });
  };
  const progress =
    running &&
    html`
    <p class="row">
      <progress aria-label="Replay" value=${report.progress} />
      <button onClick=${() => action.run(() => remove(route))}>Cancel</button>
    </p>`;
  return html`
    <h1>History</h1>
    <${Card} title="Replay the past under a policy">
      <p class="soft">
        The planner sees only what was known at each step, and meets the demand that came.
        To see any page as it was, move the slider above.
      </p>
      <form onSubmit=${action.submit(start)}>
        <label>From<input type="date" name="from" required defaultValue=${dateOf("from")} /></label>
        <label>To<input type="date" name="to" required defaultValue=${dateOf("to")} /></label>
        <label>Policy<select name="policy"><${Options} values=${policies} /></select></label>
        <button class="main" disabled=${action.busy || running}>Replay</button>
      </form>
      <${Problem} text=${action.error ?? error ?? report?.failure} />
      ${progress}
      ${report?.status === "cancelled" && html`<p role="status">The replay was cancelled.</p>`}
    <//>
    ${report?.status === "done" && html`<${Result} twin=${twin} report=${report} />`}`;
}
