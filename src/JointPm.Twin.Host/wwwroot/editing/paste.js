import { html, useState } from "../vendor/htm-preact.js";
import { counted } from "../format.js";
import { Dialog, Problem, Tick, Warning } from "../parts/basics.js";
import { folded } from "../parts/listing.js";
import { headingRowOf, matchHeadings, mostRowsPasted, separatorOf, tableIn } from "./clipboard.js";
import { isBlank, newRow } from "./sheets.js";
import { labelOf, unitInWords, withUnit } from "./values.js";

const rowsShown = 4;

/** What tells one row from the others. Null where rows have no name, or may share one. */
function nameOf(row, fields) {
  const naming = fields.filter(field => ["id", "owner", "warehouse", "product"].includes(field.path));
  const name = naming.map(field => folded(String(row[field.path] ?? "").trim())).join("\n");
  return name.trim() && !fields.some(field => field.path === "date") ? name : null;
}

/** A pasted row takes the place of the cells of one with its name, once. Any other is added. */
function joined(rows, pasted, fields) {
  const result = rows.filter(row => !isBlank(row));
  const places = Map.groupBy(result.keys(), place => nameOf(result[place], fields));
  for (const cells of pasted) {
    const name = nameOf(cells, fields);
    const place = name === null ? undefined : places.get(name)?.shift();
    if (place === undefined) result.push(newRow(cells));
    else result[place] = { ...result[place], ...cells, ...(result[place].id && { id: result[place].id }) };
  }
  return result;
}

/** A heading that names another unit than its field's would be read wrongly without a word. */
function unitWarning(heading, field, plant) {
  const given = heading?.match(/[([](.+)[)\]]/)?.[1];
  const units = field?.term.unit ? [field.term.unit, unitInWords(field.term.unit, plant)] : [];
  const differs = given && units.length > 0 && !units.some(unit => folded(unit) === folded(given));
  return differs && `“${heading}” is read in ${units[1]}. Convert the figures first if they are not.`;
}

function Columns({ body, headings, paths, fields, plant, choose }) {
  const option = field =>
    html`<option value=${field.path}>${withUnit(labelOf(field), field.term.unit, plant)}</option>`;
  const chooser = (path, i) => html`
    <td>
      <select aria-label=${`Read ${headings[i] || `column ${i + 1}`} as`} value=${path}
        onChange=${event => choose(i, event.target.value)}>
        <option value="">Not used</option>${fields.map(option)}
      </select>
    </td>`;
  return html`
    <div class="scroll" tabindex="0">
      <table aria-label="Pasted columns">
        <thead><tr>${paths.map((_, i) => html`<th scope="col">${headings[i] || `Column ${i + 1}`}</th>`)}</tr></thead>
        <tbody>
          <tr>${paths.map(chooser)}</tr>
          ${body.slice(0, rowsShown).map(row => html`<tr>${paths.map((_, i) => html`<td>${row[i]}</td>`)}</tr>`)}
        </tbody>
      </table>
    </div>`;
}

/** Takes rows from a spreadsheet, with their columns matched by their headings or by hand. */
export function PasteDialog({ title, fields, rows, plant, text: first, onChange, onClose }) {
  const [state, setState] = useState({ text: first, chosen: {} });
  const table = tableIn(state.text, separatorOf(state.text)).filter(row => row.some(Boolean));
  const found = headingRowOf(table, fields);
  const hasHeadings = state.hasHeadings ?? found >= 0;
  const headingRow = hasHeadings ? Math.max(0, found) : -1;
  const headings = table[headingRow] ?? [];
  const body = table.slice(headingRow + 1);
  const guessed = hasHeadings ? matchHeadings(headings, fields) : fields.map(field => field.path);
  const width = Math.max(0, ...body.map(row => row.length));
  const paths = Array.from({ length: width }, (_, i) => state.chosen[i] ?? guessed[i] ?? "");
  const used = paths.filter(Boolean);
  const problem = [
    body.length > mostRowsPasted && `Paste up to ${counted(mostRowsPasted, "row")} at a time.`,
    new Set(used).size < used.length && "Two columns are read as the same thing. Choose another for one of them.",
  ].find(Boolean);

  const take = () => {
    const cellsOf = row => Object.fromEntries(paths.flatMap((path, i) => (path ? [[path, row[i] ?? ""]] : [])));
    onChange(joined(rows, body.map(cellsOf), fields));
    onClose();
  };
  const choose = (i, path) => setState({ ...state, chosen: { ...state.chosen, [i]: path } });
  const fieldAt = i => fields.find(field => field.path === paths[i]);
  const matching = html`
    <${Tick} label="The rows begin with headings" isTicked=${hasHeadings}
      onChange=${isTicked => setState({ text: state.text, chosen: {}, hasHeadings: isTicked })} />
    <${Columns} ...${{ body, headings, paths, fields, plant, choose }} />
    ${paths.map((_, i) => html`<${Warning} text=${unitWarning(headings[i], fieldAt(i), plant)} />`)}`;
  return html`
    <${Dialog} title=${`Paste into ${title}`} onClose=${onClose}>
      <label>
        Copy the rows in your spreadsheet, with their headings if they have any, and paste them here.
        <textarea rows="7" autofocus value=${state.text}
          onInput=${e => setState({ text: e.target.value, chosen: {} })} />
      </label>
      ${table.length > 0 && matching}
      <${Problem} text=${problem} />
      <p class="row">
        <button class="main" disabled=${Boolean(problem) || used.length === 0} onClick=${take}>
          Take ${counted(body.length, "row")}
        </button>
        <span class="soft">A row whose name is in the list already changes that one.</span>
      </p>
    <//>`;
}
