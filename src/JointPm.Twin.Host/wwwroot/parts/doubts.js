import { html } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { call, remove, useRead } from "../api.js";
import { RecordButton } from "../entries/form.js";
import { undoIfConfirmed } from "../entries/list.js";
import { useTask } from "../entries/sending.js";
import { Card, Problem } from "./basics.js";
import { action, prose } from "./columns.js";
import { Table } from "./table.js";

// What would settle a doubt: [the button, the type of event, its subject if that is not the doubt's].
const count = ["Count it", "stock.counted"];
const countStore = ["Count the store", "stock.counted", "store"];
const hours = ["Record hours", "machine.produced"];
const answers = {
  salesNotReported: [["Record sales", "demand.recorded"], count],
  shipmentsNotReported: [["Record a load", "shipment.dispatched"], count],
  hoursNotReported: [hours],
  receiptNotBooked: [count],
  dispatchNotBooked: [countStore],
  unusualAmount: [count],
  unusualReceipt: [count],
  unusualCount: [["Count again", "stock.counted"]],
  storeBelowZero: [countStore],
  stockOut: [["Record a forecast", "forecast.updated"]],
  repairNotLogged: [["Record the repair", "machine.repaired"]],
  producedOffSite: [["It has come", "machine.leased"]],
  failuresNotReported: [["Record a breakdown", "machine.failed"]],
  productNotNamed: [countStore],
  reportsLost: [["Record a breakdown", "machine.failed"]],
};

/** The kinds that no event can settle. A person says that nothing more is missing. */
const losses = ["reportsLost", "sessionLost"];

/** The kinds whose latest event is the likely mistake. Of the others it is only the last that was heard. */
const mayBeSlips = [
  "impossibleReading",
  "longRepair",
  "meterRestarted",
  "producedOffSite",
  "productNotNamed",
  "unusualAmount",
  "unusualCount",
  "unusualReceipt",
  "wrongClock",
];

function UndoSlip({ twin, doubt }) {
  const task = useTask(twin, doubt);
  const undoIt = async () => {
    const { items } = await call(`${twin.route}/entries${queryOf(doubt.events.at(-1))}`);
    if (items.length === 0) throw new Error("That comes from the terms, and is no entry that could be undone.");
    return undoIfConfirmed(twin, items[0]);
  };
  return html`<button disabled=${task.isBusy} onClick=${() => task.run(undoIt)}>Undo the entry</button>`;
}

function Checked({ twin, doubt }) {
  const task = useTask(twin, doubt);
  const settle = async () => {
    for (const subject of doubt.subjects ?? [doubt.subject])
      await remove(`${twin.route}/losses${queryOf({ subject })}`);
    twin.tell({ message: "It is marked as checked." });
    return true;
  };
  return html`<button disabled=${task.isBusy} onClick=${() => task.run(settle)}>Mark as checked</button>`;
}

function Answers({ twin, doubt }) {
  const own = doubt.subjects ? undefined : doubt.subject;
  const button = ([label, type, subject = own]) =>
    html`<${RecordButton} twin=${twin} entry=${{ type, subject, product: doubt.product }}>${label}<//>`;
  const isSlip = twin.live && mayBeSlips.includes(doubt.kind) && doubt.events.length > 0;
  return html`
    <span class="buttons">
      ${(answers[doubt.kind] ?? []).map(button)}${isSlip && html`<${UndoSlip} twin=${twin} doubt=${doubt} />`}
      ${twin.live && losses.includes(doubt.kind) && html`<${Checked} twin=${twin} doubt=${doubt} />`}
    </span>`;
}

/** What the twin set aside or assumed, of one subject or of all. With no doubt there is no card. */
export function Doubts({ twin, subject, size }) {
  const { data, error } = useRead(twin.at(`/doubts${queryOf({ subject })}`), twin.stamp);
  const doubts = data?.items ?? [];
  const columns = [
    prose("In doubt", doubt => twin.plain(doubt.message)),
    prose("Until it is settled", doubt => twin.plain(doubt.assumed)),
    action("Answer", doubt => html`<${Answers} twin=${twin} doubt=${doubt} />`),
  ];
  if (doubts.length === 0) return html`<${Problem} text=${error} />`;

  return html`
    <${Card} title="Doubts that need an answer" class="urgent">
      <${Table} label="Doubts" rows=${doubts} size=${size} columns=${columns} keyOf=${doubt => doubt.id} />
    <//>`;
}
