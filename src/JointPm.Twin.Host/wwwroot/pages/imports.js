import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { call, remove, useAction, useRead } from "../api.js";
import { whole } from "../format.js";
import { Card, Outcome, Problem } from "../parts/basics.js";
import { Choice, Mapping } from "../parts/mapping.js";
import { Findings } from "../parts/preview.js";
import { Table } from "../parts/table.js";

const earlierChoices = { replace: "Replace them", keep: "Keep them" };

const importsOf = fleet => `/${encodeURIComponent(fleet)}/imports`;

function send(route, file, mapping, options) {
  const body = new FormData();
  body.append("file", file);
  body.append("mapping", JSON.stringify(mapping));
  return call(route + queryOf(options), { method: "POST", body });
}

/** The preview of a file under a mapping. An answer to an earlier question is dropped. */
function usePreview(fleet, file, mapping, earlier) {
  const [answer, setAnswer] = useState({});
  useEffect(() => {
    let isCurrent = true;
    setAnswer(last => (file ? { preview: last.file === file ? last.preview : null, file, busy: true } : {}));
    if (file) {
      send(`${importsOf(fleet)}/preview`, file, mapping, { earlier }).then(
        preview => isCurrent && setAnswer({ preview, file }),
        error => isCurrent && setAnswer(last => ({ preview: last.preview, file, error: error.message })),
      );
    }
    return () => (isCurrent = false);
  }, [file, mapping, earlier]);
  return answer;
}

export function ImportHistory({ fleet, refresh }) {
  const [file, setFile] = useState(null);
  const [mapping, setMapping] = useState({});
  const [options, setOptions] = useState({});
  const { preview, busy, error } = usePreview(fleet, file, mapping, options.earlier);
  const action = useAction(refresh);

  const choose = event => {
    setFile(event.target.files[0]);
    setMapping({});
    setOptions({});
  };
  const load = async () => {
    const { accepted, duplicates, replaced } = await send(importsOf(fleet), file, mapping, options);
    setFile(null);
    const earlier = replaced > 0 ? `, ${whole(replaced)} earlier events replaced` : "";
    return `${whole(accepted)} events accepted, ${whole(duplicates)} duplicates${earlier}.`;
  };
  const skip = event => setOptions({ ...options, skipBadRows: event.target.checked });
  return html`
    <${Card} title="2. Add its history, if you have one">
      <p>Choose a table with a time, a kind of event and a machine or warehouse in each row. You see it first.</p>
      <form onSubmit=${action.submit(load)}>
        <label>
          History, in CSV, a workbook or NDJSON
          <input type="file" disabled=${!fleet} onChange=${choose} onClick=${e => (e.target.value = "")} />
        </label>
        ${
          preview &&
          html`
          <${Choice} label="Earlier events that it overlaps" options=${earlierChoices} value=${options.earlier}
            onChange=${earlier => setOptions({ ...options, earlier })} />`
        }
        ${
          preview?.badRows > 0 &&
          html`
          <label>Skip the bad rows<input type="checkbox" checked=${!!options.skipBadRows} onChange=${skip} /></label>`
        }
        <button class="main" disabled=${!file || action.busy}>Import the history</button>
      </form>
      <${Outcome} action=${{ ...action, busy: action.busy || busy }} />
      <${Problem} text=${error} />
      ${preview && html`<${Mapping} preview=${preview} mapping=${mapping} onChange=${setMapping} />`}
      ${preview && html`<${Findings} preview=${preview} />`}
    <//>`;
}

export function PastImports({ fleet, stamp, refresh }) {
  const imports = useRead(importsOf(fleet), stamp).data?.items ?? [];
  const action = useAction(refresh);
  const undo = item => {
    if (!confirm(`Take back the ${whole(item.accepted)} events of ${item.name ?? item.id}?`)) return;
    action.run(async () => {
      await remove(`${importsOf(fleet)}/${item.id}`);
      return "The import is undone.";
    });
  };
  const button = item => html`<button disabled=${action.busy} onClick=${() => undo(item)}>Undo this import</button>`;
  const columns = [
    ["File", item => item.name ?? item.id],
    ["Imported", item => new Date(item.importedAt).toLocaleString()],
    ["Events", item => whole(item.accepted), "number"],
    ["Replaced", item => whole(item.replaced), "number"],
    ["Undo", item => (item.undoneAt ? "Undone" : button(item))],
  ];
  if (imports.length === 0) return null;

  return html`
    <${Card} title="Earlier imports">
      <${Table} rows=${imports} columns=${columns} />
      <${Outcome} action=${action} />
    <//>`;
}
