import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { post, remove, upload, useAction, useRead } from "../api.js";
import { counted, whole } from "../format.js";
import { Card, FileDrop, Outcome, Problem, Progress, Tick } from "../parts/basics.js";
import { action, names, number, prose, text } from "../parts/columns.js";
import { Choice, Mapping } from "../parts/mapping.js";
import { Findings } from "../parts/preview.js";
import { Table } from "../parts/table.js";

const earlierChoices = { replace: "Replace them", keep: "Keep them" };
const longestName = 128;

const headingsOf = preview => preview.columns.map(column => column.heading).filter(Boolean);
const sameHeadings = (a, b) => a.length > 0 && a.toSorted().join("\n") === b.toSorted().join("\n");

/** The words and the share of a bar. The last step goes to the database, which tells no share. */
function stepOf({ sent, rows, of }, lastStep) {
  if (sent < 1) return ["Sending the file", sent];
  if (!of) return [rows ? `Checking its rows: ${whole(rows)} so far` : "Opening the file"];
  return rows < of ? [`Working through row ${whole(rows)} of ${whole(of)}`, rows / of] : [lastStep];
}

/** Sends a file with its mapping: [the function that does, the bar that shows how far it is]. */
function useSending(lastStep) {
  const [progress, setProgress] = useState({});
  const send = (route, file, mapping, options) => {
    const form = new FormData();
    form.append("file", file);
    form.append("mapping", JSON.stringify(mapping));
    setProgress({ sent: 0 });
    return upload(route + queryOf(options), form, setProgress);
  };
  const [label, share] = stepOf(progress, lastStep);
  return [send, html`<${Progress} label=${label} share=${share} />`];
}

/** The preview of a file under a mapping. An answer to an earlier question is dropped. */
function usePreview(twin, file, mapping, earlier) {
  const [answer, setAnswer] = useState({});
  const [send, progress] = useSending("Comparing them with what is on record");
  const question = JSON.stringify([mapping, earlier]);
  useEffect(() => {
    let isCurrent = true;
    send(`${twin.route}/imports/preview`, file, mapping, { earlier }).then(
      preview => isCurrent && setAnswer({ preview, question }),
      error => isCurrent && setAnswer(last => ({ preview: last.preview, question, error: error.message })),
    );
    return () => (isCurrent = false);
  }, [question]);
  return { ...answer, progress: answer.question !== question && progress };
}

/** The mapping of a file: the planner's own, or else the kept one that was made for the same headings. */
function useMapping(kept) {
  const [state, setState] = useState({ mapping: {} });
  const recognise = preview => {
    const match = kept.find(own => sameHeadings(own.headings, headingsOf(preview)));
    if (match && !state.isChosen) setState({ mapping: match.mapping, name: match.name, isChosen: true });
  };
  const use = name => setState({ mapping: kept.find(own => own.name === name)?.mapping ?? {}, name, isChosen: true });
  const change = mapping => setState({ ...state, mapping, isChosen: true, isChanged: true });
  return { ...state, recognise, use, change };
}

function FileImport({ twin, file, kept, onDone }) {
  const mapping = useMapping(kept);
  const [options, setOptions] = useState({});
  const [keeping, setKeeping] = useState({ wanted: true });
  const { preview, progress: checking, error } = usePreview(twin, file, mapping.mapping, options.earlier);
  const [send, importing] = useSending("Saving the entries");
  const work = useAction();
  useEffect(() => {
    if (preview) mapping.recognise(preview);
  }, [preview]);

  const keptAs = keeping.name ?? mapping.name ?? file.name.slice(0, longestName);
  const load = async () => {
    if (mapping.isChanged && keeping.wanted) {
      await post(`${twin.route}/mappings`, { name: keptAs, headings: headingsOf(preview), mapping: mapping.mapping });
    }

    const { accepted, duplicates, replaced } = await send(`${twin.route}/imports`, file, mapping.mapping, options);
    const earlier = replaced > 0 ? `, ${counted(replaced, "earlier entry", "earlier entries")} replaced` : "";
    onDone(`${counted(accepted, "entry", "entries")} imported, ${counted(duplicates, "repeat")} left out${earlier}.`);
  };
  const keep = html`
    <p class="row">
      <${Tick} label="Keep this matching for files with the same headings, as" isTicked=${keeping.wanted}
        onChange=${wanted => setKeeping({ ...keeping, wanted })} />
      <input aria-label="Name of the matching" value=${keptAs} maxlength=${longestName}
        onInput=${event => setKeeping({ ...keeping, name: event.target.value })} />
    </p>`;
  const skip = html`
    <${Tick} label="Skip the bad rows" isTicked=${options.skipBadRows}
      onChange=${skipBadRows => setOptions({ ...options, skipBadRows })} />`;
  const isBusy = Boolean(checking) || work.busy;
  const keptChooser = html`
    <${Choice} label="Kept matching" options=${Object.fromEntries(kept.map(own => [own.name, own.name]))}
      value=${mapping.name} onChange=${mapping.use} />`;
  const understood = () => html`
    <${Mapping} preview=${preview} mapping=${mapping.mapping} onChange=${mapping.change}>
      ${kept.length > 0 && keptChooser}
    <//>
    <${Findings} twin=${twin} preview=${preview} />
    ${mapping.isChanged && keep}
    <div class="row labelled">
      <${Choice} label="Earlier entries that it overlaps" options=${earlierChoices} value=${options.earlier}
        onChange=${earlier => setOptions({ ...options, earlier })} />
      ${preview.badRows > 0 && skip}
      <button class="main" disabled=${isBusy} onClick=${() => work.run(load)}>Import the file</button>
    </div>`;
  return html`
    <${Card} title=${file.name}>
      ${checking}
      <${Problem} text=${error} />
      ${preview && understood()}
      ${work.busy && importing}
      <${Problem} text=${work.error} />
    <//>`;
}

function PastImports({ twin }) {
  const imports = useRead(`${twin.route}/imports`, twin.stamp).data?.items ?? [];
  const work = useAction(twin.refresh);
  const undo = item => {
    if (!confirm(`Take back the ${counted(item.accepted, "entry", "entries")} of ${item.name ?? item.id}?`)) return;
    work.run(async () => {
      await remove(`${twin.route}/imports/${item.id}`);
      return "The import is undone.";
    });
  };
  const button = item => html`<button disabled=${work.busy} onClick=${() => undo(item)}>Undo this import</button>`;
  const columns = [
    prose("File", item => item.name ?? item.id),
    text("Imported", item => Date.parse(item.importedAt), twin.moment),
    number("Entries", item => item.accepted),
    number("Replaced", item => item.replaced),
    action("Undo", item => (item.undoneAt ? "Undone" : button(item))),
  ];
  if (imports.length === 0) return null;

  return html`
    <${Card} title="Earlier imports">
      <${Table} label="Earlier imports" rows=${imports} columns=${columns} />
      <${Outcome} action=${work} />
    <//>`;
}

function KeptMappings({ twin, kept, onChange }) {
  const work = useAction(onChange);
  const forget = ({ name }) => work.run(() => remove(`${twin.route}/mappings${queryOf({ name })}`));
  const columns = [
    prose("Name", own => own.name),
    names("For files with the headings", own => own.headings),
    action("Forget", own => html`<button disabled=${work.busy} onClick=${() => forget(own)}>Forget it</button>`),
  ];
  if (kept.length === 0) return null;

  return html`
    <${Card} title="Kept matchings">
      <${Table} label="Kept matchings" rows=${kept} columns=${columns} />
      <${Problem} text=${work.error} />
    <//>`;
}

export function Imports({ twin }) {
  const [{ file, count }, setChosen] = useState({ count: 0 });
  const choose = next => setChosen({ file: next, count: count + 1 });
  const kept = useRead(`${twin.route}/mappings`, count).data?.items ?? [];
  const done = message => {
    choose(null);
    twin.tell({ message });
    twin.refresh();
  };
  return html`
    <h1>Import</h1>
    <${Card} title="Bring in a history">
      <p>
        Any table of hours, breakdowns, services, sales, loads or counts will do, if each row has a time and names a
        machine or a warehouse. You see how it is understood before anything is imported.
      </p>
      <${FileDrop} label="History, in a workbook, CSV or NDJSON" onFile=${choose} />
    <//>
    ${file && html`<${FileImport} key=${count} twin=${twin} file=${file} kept=${kept} onDone=${done} />`}
    <${PastImports} twin=${twin} />
    <${KeptMappings} twin=${twin} kept=${kept} onChange=${() => choose(file)} />`;
}
