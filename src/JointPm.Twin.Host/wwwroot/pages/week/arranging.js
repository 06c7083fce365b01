import { html } from "../../vendor/htm-preact.js";
import { post, remove } from "../../api.js";
import { useTask } from "../../entries/sending.js";
import { counted, day } from "../../format.js";
import { Card, More } from "../../parts/basics.js";
import { action, choice, date, link, names, text } from "../../parts/columns.js";
import { Table } from "../../parts/table.js";
import { TaskButton } from "./task-button.js";

const leasing = {
  order: {
    advice: "Order",
    done: "Ordered",
    type: "lease.ordered",
    awaited: "Is to come",
    move: "It has come",
    moveType: "machine.leased",
  },
  notice: {
    advice: "Give notice",
    done: "Notice given",
    type: "lease.noticeGiven",
    awaited: "Is to go back",
    move: "It has gone",
    moveType: "machine.returned",
  },
};

const machineColumn = link("Machine", "machines", task => task.machine);
const keyOfLease = task => `${task.action} ${task.machine} ${task.from}`;

function Advice({ twin, work, tasks, label, empty }) {
  const button = ({ machine, action: kind, from }) => html`
    <${TaskButton} twin=${twin} work=${work} aria-label=${`${leasing[kind].done}: ${machine}`}
      message=${`${leasing[kind].done}: ${machine}, for ${day(from)}.`}
      entries=${() => [{ type: leasing[kind].type, subject: machine, data: { from } }]}>${leasing[kind].done}<//>`;
  const columns = [
    date("Deadline", task => task.decideBy, day),
    choice("To do", task => leasing[task.action].advice),
    machineColumn,
    date("For", task => task.from),
    action("Record", button),
  ];
  return html`<${Table} label=${label} rows=${tasks} empty=${empty} columns=${columns} keyOf=${keyOfLease} />`;
}

function Moves({ twin, work }) {
  const button = (machine, label, type) => html`
    <${TaskButton} twin=${twin} work=${work} aria-label=${`${label}: ${machine}`}
      message=${`${machine}: ${label.toLowerCase()}.`}
      entries=${() => [{ type, subject: machine }]}>${label}<//>`;
  const buttons = ({ machine, action: kind }) => html`
    <span class="buttons">
      ${button(machine, leasing[kind].move, leasing[kind].moveType)}${button(machine, "Cancelled", "lease.cancelled")}
    </span>`;
  const columns = [
    machineColumn,
    choice("Arranged", move => leasing[move.action].awaited),
    text(
      "On",
      move => move.from,
      (from, move) => `${day(from)}${move.isOverdue ? " ▲ overdue" : ""}`,
    ),
    action("Record", buttons),
  ];
  return html`<${Table} label="Arranged" rows=${work.moves} columns=${columns} keyOf=${keyOfLease} />`;
}

/** What has a later deadline, with the first of them in sight. */
function Later({ tasks, noun, children }) {
  if (tasks.length === 0) return null;

  const title = `${counted(tasks.length, `later ${noun}`)}, the next by ${day(tasks[0].decideBy)}`;
  return html`<${More} title=${title}>${children}<//>`;
}

export function Leases({ twin, work }) {
  const empty = "No order or notice is due.";
  return html`
    <${Card} title="Leases">
      <${Advice} ...${{ twin, work, empty }} label="Orders and notices" tasks=${work.leases} />
      ${work.moves.length > 0 && html`<${Moves} twin=${twin} work=${work} />`}
      <${Later} tasks=${work.laterLeases} noun="deadline">
        <${Advice} twin=${twin} work=${work} label="Later orders and notices" tasks=${work.laterLeases} />
      <//>
    <//>`;
}

/** A booked visit is a fixed decision, so that no later plan moves it. */
function BookButton({ twin, work, visit }) {
  const task = useTask(twin, work);
  const book = async () => {
    const { id } = await post(`${twin.route}/pins`, { date: visit.date, visit: true });
    const undo = () => remove(`${twin.route}/pins/${encodeURIComponent(id)}`).then(twin.refresh);
    twin.tell({ message: `The visit for ${day(visit.date)} is booked, and plans will keep it.`, undo });
    twin.refresh();
  };
  return html`
    <button disabled=${task.isBusy} aria-label=${`Booked: ${day(visit.date)}`} onClick=${() => task.run(book)}>
      Booked
    </button>`;
}

export function Visits({ twin, work }) {
  const booking = visit =>
    visit.isBooked ? "✓ Booked" : twin.live && html`<${BookButton} ...${{ twin, work, visit }} />`;
  const columns = [
    date("Deadline", visit => visit.decideBy, day),
    date("Visit on", visit => visit.date, day),
    names("To service", visit => visit.machines),
    action("Record", booking),
  ];
  const table = (label, visits) => html`
    <${Table} label=${label} rows=${visits} empty="No visit needs booking." columns=${columns}
      keyOf=${own => own.date} />`;
  return html`
    <${Card} title="Visits to book">
      ${table("Visits to book", work.visits)}
      <${Later} tasks=${work.laterVisits} noun="visit">${table("Later visits", work.laterVisits)}<//>
    <//>`;
}
