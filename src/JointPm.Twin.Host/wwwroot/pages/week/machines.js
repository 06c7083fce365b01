import { html } from "../../vendor/htm-preact.js";
import { RecordButton } from "../../entries/form.js";
import { counted, lots, sum, tenths, whole } from "../../format.js";
import { Card, State, stateWords } from "../../parts/basics.js";
import { action, choice, filter, link, names, number } from "../../parts/columns.js";
import { Table } from "../../parts/table.js";
import { reportTime, TaskButton, useAmounts, useDay } from "./task-button.js";

const machinesOnPage = 20;
const hourLength = 3_600_000;

const keysOf = (task, run) => ["hours", "units"].map(figure => JSON.stringify([task.id, run.product, figure]));

/** Units follow the hours that are typed, until they are typed themselves. */
const unitsFor = (run, hours) => Math.round((run.units * (hours ?? run.hours)) / (run.hours || 1));

function entriesOf(twin, work, task, amounts) {
  const time = reportTime(twin, work);
  const { toReport, since, plannedFrom } = task.progress;
  const runs = toReport.map(run => {
    const [hoursKey, unitsKey] = keysOf(task, run);
    const hours = amounts.valueOf(hoursKey, run.hours);
    const units = amounts.valueOf(unitsKey, unitsFor(run, hours));
    if (hours === undefined) throw new Error(`Nothing was recorded: give the hours of ${task.id}, even if they are 0.`);

    return { hours, units, product: run.product };
  });

  // Hours that do not fit into the time since the plan must have begun before it.
  const fits = sum(runs, run => run.hours) <= (Date.parse(time) - Date.parse(plannedFrom)) / hourLength;
  const from = fits ? plannedFrom : since;
  return runs.map(run => ({ type: "machine.produced", subject: task.id, time, data: { ...run, from } }));
}

function Report({ twin, work, task, amounts }) {
  const { toReport, state, isEarly } = task.progress;
  const line = run => {
    const [hoursKey, unitsKey] = keysOf(task, run);
    const of = run.product ? `${run.product} on ${task.id}` : task.id;
    return html`
      <div>
        ${amounts.box(hoursKey, run.hours, `Hours run, ${of}`)} h${" "}
        ${amounts.box(unitsKey, unitsFor(run, amounts.peek(hoursKey, run.hours)), `Units made, ${of}`)}
        ${" "}${run.product ?? "units"}
      </div>`;
  };
  const early = `The plan has those hours still to come. Has ${task.id} run them already?`;
  const entries = () => (isEarly && !confirm(early) ? [] : entriesOf(twin, work, task, amounts));
  const done = html`
    <div>${toReport.map(line)}</div>
    <${TaskButton} ...${{ twin, work, entries }} aria-label=${`Done: ${task.id}`}
      message=${`Recorded the work of ${task.id}.`}
      onDone=${() => amounts.forget(toReport.flatMap(run => keysOf(task, run)))}>Done<//>`;
  const anyHours = html`
    <${RecordButton} twin=${twin} aria-label=${`Hours: ${task.id}`}
      entry=${{ type: "machine.produced", subject: task.id }}>Hours…<//>`;
  const other = html`
    <${RecordButton} twin=${twin} aria-label=${`Other: ${task.id}`}
      entry=${{ type: state === "down" ? "machine.repaired" : "machine.failed", subject: task.id }}>Other…<//>`;
  return (
    twin.live && html`<div class="buttons">${toReport.length > 0 ? done : task.hours > 0 && anyHours}${other}</div>`
  );
}

function AllDone({ twin, work, tasks, amounts }) {
  const entries = () => {
    const all = tasks.flatMap(task => entriesOf(twin, work, task, amounts));
    const hours = whole(sum(all, entry => entry.data.hours));
    return confirm(`Record ${hours} hours on ${counted(tasks.length, "machine")}, as they stand in the list?`)
      ? all
      : [];
  };
  const keys = tasks.flatMap(task => task.progress.toReport.flatMap(run => keysOf(task, run)));
  return html`
    <p class="tools">
      <${TaskButton} ...${{ twin, work, entries }}
        message=${`Recorded the work of ${counted(tasks.length, "machine")}.`}
        onDone=${() => amounts.forget(keys)}>All ${whole(tasks.length)} are done<//>
    </p>`;
}

export function MachineWork({ twin, work }) {
  const amounts = useAmounts();
  const tasks = work.machines.filter(task => task.progress.state !== "offSite" || task.hours > 0);
  const open = tasks.filter(task => task.progress.toReport.length > 0 && !task.progress.isEarly);
  const columns = [
    link("Machine", "machines", task => task.id),
    choice(
      "State",
      task => stateWords[task.progress.state],
      (_, task) => html`<${State} state=${task.progress.state} />`,
    ),
    filter("Work", task => (task.progress.toReport.length > 0 ? "To record" : "Nothing to record")),
    number("Hours planned", task => task.progress.plannedHours, tenths),
    number("Recorded", task => task.progress.reportedHours, tenths),
    number("Still to run", task => task.hours, tenths),
    twin.scenario.products && names("Still to make", task => lots(task.make)),
    action(
      `Run this ${twin.plant.period}, and not recorded yet`,
      task => html`<${Report} ...${{ twin, work, task, amounts }} />`,
    ),
  ];
  return html`
    <${Card} title="Machines">
      <${Table} label="Machines" rows=${tasks} size=${machinesOnPage} empty="No machine is on site." columns=${columns}
        keyOf=${task => task.id} />
      ${open.length > 1 && html`<${AllDone} ...${{ twin, work, amounts }} tasks=${open} />`}
    <//>`;
}

/** The services that are due, and the machines that are down. */
export function Upkeep({ twin, work }) {
  const [time, dayChooser] = useDay(twin, work, "It was done");
  const jobs = work.machines.flatMap(({ id, pm, progress }) => [
    ...(progress.state === "down" ? [{ id, job: "Repair", done: "Repaired", type: "machine.repaired" }] : []),
    ...(pm ? [{ id, job: "Service", done: "Serviced", type: "machine.serviced" }] : []),
  ]);
  const button = ({ id, done, type }) => html`
    <${TaskButton} twin=${twin} work=${work} aria-label=${`${done}: ${id}`} message=${`${id} is ${done.toLowerCase()}.`}
      entries=${() => [{ type, subject: id, time }]}>${done}<//>`;
  const columns = [
    link("Machine", "machines", job => job.id),
    choice("Needs", job => job.job),
    action("Record", button),
  ];
  if (jobs.length === 0) return null;

  return html`
    <${Card} title="Services and repairs">
      ${dayChooser}
      <${Table} label="Services and repairs" rows=${jobs} columns=${columns} keyOf=${job => `${job.job} ${job.id}`} />
    <//>`;
}
