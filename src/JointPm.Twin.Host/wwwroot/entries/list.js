import { html } from "../vendor/htm-preact.js";
import { Card } from "../parts/basics.js";
import { action, choice, prose, text } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { dataInWords, typeWords } from "../words/events.js";
import { ownSource, undo, useTask } from "./sending.js";

const sourceWords = new Map([
  [ownSource, "These pages"],
  ["/setup", "The set-up"],
]);

/** Asks first, since an entry that has been undone can only be typed in again. */
export async function undoIfConfirmed(twin, entry) {
  const what = [typeWords(entry.type).title, entry.subject, twin.moment(entry.time), dataInWords(entry, twin.moment)];
  if (!confirm(`Undo this entry?\n\n${what.join("\n")}`)) return false;

  await undo(twin, [entry]);
  twin.tell({ message: "The entry is undone." });
  return true;
}

function UndoButton({ twin, entry, entries }) {
  const task = useTask(twin, entries);
  const undoIt = () => task.run(() => undoIfConfirmed(twin, entry));
  return html`<button disabled=${task.isBusy} onClick=${undoIt}>Undo this entry</button>`;
}

/** Events, each with a button that takes it back. They are all of one subject if that is given. */
export function Entries({ twin, entries, subject, size }) {
  const undoing = entry =>
    entry.voided
      ? "Undone"
      : twin.live && html`<${UndoButton} ...${{ twin, entries }} entry=${{ subject, ...entry }} />`;
  const columns = [
    text(
      "When",
      entry => Date.parse(entry.time),
      time => twin.moment(time),
    ),
    choice(
      "What",
      entry => typeWords(entry.type).title,
      (title, entry) => (entry.voided ? html`<s>${title}</s>` : title),
    ),
    subject === undefined && text("Of", entry => entry.subject),
    prose("Details", entry => dataInWords(entry, twin.moment)),
    choice("From", entry => sourceWords.get(entry.source) ?? entry.source),
    entries.some(entry => entry.sentBy) && choice("Sent by", ({ sentBy }) => sentBy?.name ?? sentBy?.id ?? "–"),
    action("Undo", undoing),
  ];
  return html`
    <${Table} label="Entries" rows=${entries} size=${size} empty="Nothing is on record yet." columns=${columns}
      keyOf=${entry => `${entry.source} ${entry.id}`} />`;
}

export const EntriesOf = props => html`<${Card} title="Entries"><${Entries} ...${props} /><//>`;
