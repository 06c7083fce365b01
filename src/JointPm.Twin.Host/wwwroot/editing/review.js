import { html, useState } from "../vendor/htm-preact.js";
import { go, queryOf } from "../address.js";
import { call, exchange, post, useAction } from "../api.js";
import { author } from "../drafts.js";
import { Dialog, More, Outcome, Warning } from "../parts/basics.js";
import { prose } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { Changes, subjectOf, termOf, valueInWords } from "./changes.js";

const preconditionFailed = 412;

/** What an edit would change. The edit is {body, basedOn, isPatch}, where the body may be a file. */
export async function previewOf(twin, edit, prefer) {
  const route = `${twin.route}/scenario/preview${queryOf({ basedOn: edit.basedOn, prefer })}`;
  const headers = edit.isPatch ? { "Content-Type": "application/merge-patch+json" } : {};
  const { body, warning } = await exchange(route, { method: "POST", body: edit.body, headers });
  return { ...body, warnings: [warning, ...body.warnings].filter(Boolean), edit, prefer };
}

export async function startWhatIf(twin, name, preview) {
  if (preview.changes.length === 0) throw new Error("Nothing differs from the terms in force. Change a term first.");

  const started = await post(`${twin.route}/what-ifs`, { name: name || null, change: preview.change });
  go({ page: "what-ifs", id: started.id });
}

function Clashes({ twin, preview, chosen, choose }) {
  const side = (clash, value) => {
    const isWholeThing = clash.term === "";
    if (isWholeThing) return value ? "kept" : "removed";
    return valueInWords(value, clash.unit);
  };
  const columns = [
    prose("Of", subjectOf),
    prose("Term", clash => termOf(clash, twin)),
    prose("Yours", clash => side(clash, clash.mine)),
    prose("Theirs", clash => side(clash, clash.theirs)),
  ];
  const option = (value, label) => html`
    <label>
      <input type="radio" name="prefer" checked=${chosen === value} onChange=${() => choose(value)} /> ${label}
    </label>`;
  return html`
    <h3>▲ Someone else has changed the same terms</h3>
    <${Table} label="Terms that you both changed" rows=${preview.clashes} columns=${columns} />
    <fieldset class="row">
      <legend>Whose figures should stand?</legend>
      ${option("mine", "Use mine")} ${option("theirs", "Keep theirs")}
    </fieldset>`;
}

function Meanwhile({ twin, preview, replaceAll }) {
  const inFile = html`
    <p>
      If your file is right as it stands, you can${" "}
      <button class="link" onClick=${replaceAll}>undo those changes too</button>.
    </p>`;
  return html`
    <${More} title="The terms have been changed since you began. Those changes are kept.">
      <${Changes} twin=${twin} label="Changes since you began" changes=${preview.meanwhile} />
      ${preview.edit.body instanceof Blob && inFile}
    <//>`;
}

/** Shows what would change, and saves it only over the terms that it was shown against. */
export function Review({ twin, preview: first, onSaved, onClose }) {
  const [preview, setPreview] = useState(first);
  const [asked, setAsked] = useState();
  const action = useAction();
  const again = (edit, prefer) => action.run(async () => setPreview(await previewOf(twin, edit, prefer)));
  const isOpenQuestion = preview.clashes.length > 0 && !preview.prefer;
  const cannotSave = action.busy || isOpenQuestion || preview.changes.length === 0;

  const save = async () => {
    const headers = { "If-Match": `"${encodeURIComponent(preview.revision)}"` };
    try {
      await call(twin.route, { method: "PUT", body: JSON.stringify(preview.scenario), headers });
    } catch (error) {
      if (error.status !== preconditionFailed) throw error;
      setPreview(await previewOf(twin, preview.edit));
      throw new Error(
        "Someone else has just changed the terms, so nothing was saved. Check this again, and then save.",
      );
    }
    twin.refreshTerms();
    twin.tell({ message: "The terms are saved." });
    onSaved();
  };
  const choose = side => {
    setAsked(side);
    again(preview.edit, side);
  };
  const chosen = action.busy ? asked : preview.prefer;
  const replaceAll = () => again({ ...preview.edit, basedOn: preview.revision });
  const name = html`
    <label>
      Your name <input defaultValue=${author.get()} maxlength="48" onInput=${event => author.set(event.target.value)} />
    </label>`;
  const tryFirst = html`
    <button disabled=${cannotSave} onClick=${() => action.run(() => startWhatIf(twin, "", preview))}>
      Try it as a what-if first
    </button>`;
  return html`
    <${Dialog} title="What would change" onClose=${onClose}>
      ${preview.clashes.length > 0 && html`<${Clashes} ...${{ twin, preview, chosen, choose }} />`}
      <${Changes} twin=${twin} label="Changes" changes=${preview.changes} empty="Nothing would change." />
      ${preview.warnings.map(warning => html`<${Warning} text=${warning} />`)}
      ${preview.meanwhile.length > 0 && html`<${Meanwhile} ...${{ twin, preview, replaceAll }} />`}
      <${Outcome} action=${action} />
      <p class="row">
        ${!twin.session.needsKey && name}
        <button class="main" disabled=${cannotSave} onClick=${() => action.run(save)}>Save the changes</button>
        ${!preview.edit.isPatch && tryFirst}
      </p>
    <//>`;
}
