import { html } from "../vendor/htm-preact.js";
import { useAction } from "../api.js";
import { capital } from "../format.js";
import { fieldWords, typeWords } from "../words/events.js";
import { Problem } from "./basics.js";
import { action, number, prose } from "./columns.js";
import { Table } from "./table.js";

const dateOrders = { dayFirst: "Day first", monthFirst: "Month first" };
const decimalMarks = { point: "Point", comma: "Comma" };

const columnWords = {
  time: "When it happened",
  type: "What happened",
  subject: "Machine or warehouse",
  hours: "Hours",
  from: "Covers the time from",
};

const labelOf = field => columnWords[field] ?? capital(fieldWords("", field).label);

// What a word can stand for besides one type of event. Types are joined by spaces.
const noEvent = "none";
const breakdown = "machine.failed machine.repaired";

export const Choice = ({ label, options, value, onChange }) => html`
  <label>
    ${label}
    <select value=${value ?? ""} onChange=${event => onChange(event.target.value || undefined)}>
      <option value="">Work it out</option>
      ${Object.entries(options).map(([key, text]) => html`<option value=${key}>${text}</option>`)}
    </select>
  </label>`;

/** The mapping with one column read as a field, or as none. */
function withColumn(mapping, column, field) {
  const freed = column.fields.map(old => [old, []]);
  const taken = field ? [[field, [column.key]]] : [];
  return { ...mapping, columns: { ...mapping.columns, ...Object.fromEntries([...freed, ...taken]) } };
}

function Columns({ preview, mapping, onChange }) {
  const readAs = column => html`
    <select aria-label=${`Read ${column.key} as`} value=${column.fields[0] ?? ""}
      onChange=${event => onChange(withColumn(mapping, column, event.target.value))}>
      <option value="">Not used</option>
      ${preview.fields.map(field => html`<option value=${field}>${labelOf(field)}</option>`)}
    </select>`;
  const columns = [
    prose("Column", column => column.heading || column.key),
    action("Read as", readAs),
    prose("In", column => column.note),
    prose("It holds", column => column.values.slice(0, 3).join(" · ")),
  ];
  return html`<${Table} label="Columns" rows=${preview.columns} columns=${columns} size=${30} />`;
}

function Words({ preview, mapping, onChange }) {
  const choose = word => event => {
    const types = event.target.value === noEvent ? [] : event.target.value.split(" ");
    onChange({ ...mapping, types: { ...mapping.types, [word.word]: types } });
  };
  const meaning = word => html`
    <select aria-label=${`Read the word ${word.word} as`} onChange=${choose(word)}
      value=${word.types ? word.types.join(" ") || noEvent : ""}>
      <option value="" disabled>Not known</option>
      <option value=${noEvent}>Nothing to record</option>
      <option value=${breakdown}>A breakdown and its repair</option>
      ${preview.types.map(type => html`<option value=${type}>${typeWords(type).title}</option>`)}
    </select>`;
  const columns = [prose("Word", word => word.word), action("Means", meaning), number("Rows", word => word.rows)];
  return preview.words.length > 0 && html`<${Table} label="Words" rows=${preview.words} columns=${columns} />`;
}

/** For what has no drop-down, such as units and filters. */
function MappingText({ mapping, onChange }) {
  const reading = useAction();
  const edit = event => reading.run(async () => onChange(JSON.parse(event.target.value || "{}")));
  return html`
    <details>
      <summary>The matching as text</summary>
      <p class="soft">Write it in JSON, such as <code>{"units": {"cost": "0.92 EUR"}}</code>.</p>
      <textarea aria-label="Mapping" rows="8" value=${JSON.stringify(mapping, null, 2)} onChange=${edit} />
      <${Problem} text=${reading.error} />
    </details>`;
}

/** How a table is read, to check and to change. */
export function Mapping({ preview, mapping, onChange, children }) {
  const setting = key => ({ value: mapping[key], onChange: value => onChange({ ...mapping, [key]: value }) });
  const sheets = Object.fromEntries(preview.sheets.map(sheet => [sheet, sheet]));
  const hasProblems = preview.problems.length > 0;
  return html`
    <h3>How it is read</h3>
    <div class="row labelled">
      ${children}
      ${preview.sheets.length > 1 && html`<${Choice} label="Sheet" options=${sheets} ...${setting("sheet")} />`}
      <${Choice} label="Date order" options=${dateOrders} ...${setting("dateOrder")} />
      <${Choice} label="Decimal mark" options=${decimalMarks} ...${setting("decimal")} />
      ${
        hasProblems &&
        preview.mapping &&
        html`
        <button type="button" onClick=${() => onChange(preview.mapping)}>Try the twin's guesses</button>`
      }
    </div>
    ${preview.columns.length > 0 && html`<${Columns} preview=${preview} mapping=${mapping} onChange=${onChange} />`}
    <${Words} preview=${preview} mapping=${mapping} onChange=${onChange} />
    <${MappingText} mapping=${mapping} onChange=${onChange} />`;
}
