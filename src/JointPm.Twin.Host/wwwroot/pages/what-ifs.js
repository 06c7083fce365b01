import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { go, Link } from "../address.js";
import { useAction, useRead } from "../api.js";
import { subjectOf } from "../editing/changes.js";
import { previewOf, startWhatIf } from "../editing/review.js";
import { TermsEditor, useTermsDraft } from "../editing/terms-editor.js";
import { some } from "../format.js";
import { useJob } from "../live.js";
import { Card, Problem } from "../parts/basics.js";
import { choice, number, prose, text } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { nameOf, WhatIfReport } from "./what-if-report.js";

const unsaved = "new";
const statusWords = { running: "Being worked out", done: "Ready", cancelled: "Cancelled", failed: "Failed" };

export function WhatIfs({ twin }) {
  const route = `${twin.route}/what-ifs`;
  const [watched, setWatched] = useState(null);
  const { report: latest } = useJob(watched && `${route}/${watched}`);
  const { data, error } = useRead(route, `${twin.stamp} ${watched} ${latest?.status}`);
  const reports = data?.items.toReversed() ?? [];

  // They are answered in turn, so the list changes when the oldest that is running ends.
  useEffect(() => setWatched(reports.findLast(report => report.status === "running")?.id ?? null), [data]);

  const columns = [
    prose("What if", nameOf, (name, report) => html`<${Link} page="what-ifs" id=${report.id}>${name}<//>`),
    prose("Changes", report => some([...new Set((report.changes ?? []).map(subjectOf))])),
    text("Asked", report => Date.parse(report.createdAt), twin.moment),
    choice("State", report => statusWords[report.status]),
    number("Saving", report => report.saving?.expected, twin.money),
  ];
  return html`
    <div class="row">
      <h1>What-ifs</h1>
      <button class="main" onClick=${() => go({ id: unsaved })}>New what-if</button>
    </div>
    <${Card} title="Offers and ideas that you have tried">
      <p class="soft">
        A what-if plans a copy of the plant under other terms. The plant's own terms and plan stay as they are.
      </p>
      <${Problem} text=${error} />
      <${Table} label="What-ifs" rows=${reports} empty=${data && "There are none yet."} columns=${columns} />
    <//>`;
}

function NewWhatIf({ twin }) {
  const editing = useTermsDraft(twin, "what-if");
  const action = useAction();
  const { name = "" } = editing.draft;
  const compare = async edit => {
    await startWhatIf(twin, name, await previewOf(twin, edit));
    editing.discard();
  };
  return html`
    <div class="row bar">
      <h1>New what-if</h1>
      <label>
        Call it <input value=${name} maxlength="200" onInput=${event => editing.change({ name: event.target.value })} />
      </label>
      <button disabled=${!editing.isEdited} onClick=${editing.discard}>Start again</button>
      <button class="main" disabled=${action.busy} onClick=${() => action.run(() => editing.submit(compare))}>
        Compare the plans
      </button>
    </div>
    <p class="soft">This is a copy of the terms. Change whatever you want to try.</p>
    <${Problem} text=${action.error} />
    <${TermsEditor} twin=${twin} editing=${editing} />`;
}

export const WhatIf = ({ twin, id }) =>
  id === unsaved ? html`<${NewWhatIf} twin=${twin} />` : html`<${WhatIfReport} twin=${twin} id=${id} />`;
