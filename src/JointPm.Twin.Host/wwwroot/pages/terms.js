import { html, useState } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { remove, root, useAction, useRead } from "../api.js";
import { changeColumns } from "../editing/changes.js";
import { previewOf, Review } from "../editing/review.js";
import { TermsEditor, useTermsDraft } from "../editing/terms-editor.js";
import { whole } from "../format.js";
import { Card, FileDrop, More, Problem, Progress } from "../parts/basics.js";
import { choice, text } from "../parts/columns.js";
import { Table } from "../parts/table.js";

function Workbook({ twin, review }) {
  const action = useAction();
  const take = file => action.run(async () => review(await previewOf(twin, { body: file })));
  return html`
    <${Card} title="Edit in a spreadsheet">
      <p>
        <a href=${`${root}${twin.route}/scenario.xlsx`} download>Download the terms as a workbook</a>, edit it in
        Excel or LibreOffice, and bring it back. You see what would change before anything is saved.
      </p>
      <${FileDrop} label="An edited workbook, or a scenario in YAML or JSON" onFile=${take} />
      ${action.busy && html`<${Progress} label="Reading the file" />`}
      <${Problem} text=${action.error} />
    <//>`;
}

/** A revision's changes as rows. One that has none to show still has a row. */
function rowsOf(revision) {
  const note = kind => ({ of: [], term: "All terms", kind });
  const none = note(revision.number === 1 ? "set up" : "put in another order");
  const rest = revision.changesLeftOut > 0 ? [note(`and ${whole(revision.changesLeftOut)} more changes`)] : [];
  const changes = revision.changes.length > 0 ? [...revision.changes, ...rest] : [none];
  return changes.map(change => ({ ...change, revision }));
}

function Revisions({ twin }) {
  const [after, setAfter] = useState();
  const { data, error } = useRead(`${twin.route}/revisions${queryOf({ after })}`, twin.revision);
  const columns = [
    text("When", row => Date.parse(row.revision.recordedAt), twin.moment),
    choice("Who", row => row.revision.author ?? "Not named"),
    ...changeColumns(twin),
  ];
  const turn = (label, to) => html`<button onClick=${() => setAfter(to)}>${label}</button>`;
  return html`
    <${Card} title="Who changed what">
      <${Problem} text=${error} />
      <${Table} label="Changes of the terms" rows=${data?.items.flatMap(rowsOf) ?? []} columns=${columns} />
      <p class="row">${data?.next && turn("Read earlier changes", data.next)}${after && turn("Back to the latest")}</p>
    <//>`;
}

function Removal({ twin }) {
  const { id } = twin.fleet;
  const action = useAction();
  const removeIt = async ({ name }) => {
    if (name.trim() !== id) throw new Error(`Type ${id}, if you mean to remove it.`);

    await remove(twin.route + queryOf({ confirm: id }));
    location.assign(location.pathname);
  };
  return html`
    <${More} title="Remove this plant">
      <p>This deletes its terms, entries and plans for good. Only a backup can bring them back.</p>
      <form class="row" onSubmit=${action.submit(removeIt)}>
        <label>Type its name, ${id} <input name="name" autocomplete="off" /></label>
        <button disabled=${action.busy}>Remove it for good</button>
      </form>
      <${Problem} text=${action.error} />
    <//>`;
}

export function Terms({ twin }) {
  const editing = useTermsDraft(twin, "terms");
  const [preview, setPreview] = useState(null);
  const action = useAction();
  const check = () => action.run(() => editing.submit(async edit => setPreview(await previewOf(twin, edit))));
  const discard = () => confirm("Throw your edits away?") && editing.discard();
  const saved = () => {
    if (!(preview.edit.body instanceof Blob)) editing.discard();
    setPreview(null);
  };
  const close = () => setPreview(null);
  const state = editing.isEdited ? "Your edits are not saved yet." : "These are in force. Type to change them.";
  return html`
    <div class="row bar">
      <h1>Terms</h1>
      <span class="soft">${state}</span>
      <button disabled=${!editing.isEdited} onClick=${discard}>Discard my edits</button>
      <button class="main" disabled=${!editing.isEdited || action.busy} onClick=${check}>Preview the changes</button>
    </div>
    <${Problem} text=${action.error} />
    <${TermsEditor} twin=${twin} editing=${editing} />
    <${Workbook} twin=${twin} review=${setPreview} />
    <${Revisions} twin=${twin} />
    <${Removal} twin=${twin} />
    ${preview && html`<${Review} twin=${twin} preview=${preview} onSaved=${saved} onClose=${close} />`}`;
}
