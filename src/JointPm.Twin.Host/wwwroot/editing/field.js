import { html, useRef, useState } from "../vendor/htm-preact.js";
import { isEmpty, isNumeric, problemInWords, readCell, sampleOf, textOf, unitInWords } from "./values.js";

// A longer list is typed into, with suggestions.
const mostChoicesListed = 40;
const mostSuggestions = 200;

let boxes = 0;

const useId = () => (useRef().current ??= `box-${++boxes}`);

function Select({ choices, text, placeholder, onChange, ...rest }) {
  const options = text && !choices.includes(text) ? [text, ...choices] : choices;
  return html`
    <select ...${rest} class=${text ? null : "default"} value=${text} onChange=${e => onChange(e.target.value)}>
      <option value="">${placeholder}</option>
      ${options.map(option => html`<option value=${option}>${option}</option>`)}
    </select>`;
}

function Suggestions({ id, choices, text }) {
  const fitting = choices.filter(choice => choice.toLowerCase().includes(text.toLowerCase()));
  const option = choice => html`<option value=${choice} />`;
  return html`<datalist id=${id}>${fitting.slice(0, mostSuggestions).map(option)}</datalist>`;
}

function typeOf(field, text) {
  if (field.kind === "time") return "datetime-local";
  return field.kind === "date" && /^(\d{4}-\d\d-\d\d)?$/.test(text) ? "date" : "text";
}

/**
 * The box for one cell, with its problem below it. An empty box shows its default, greyed. What cannot be read is
 * pointed out once the box is left, and a number is then shown as it was understood.
 */
export function Box({ field, cell, problem, onChange, placeholder, note, ...rest }) {
  const id = useId();
  const [isFocused, setIsFocused] = useState(false);
  const text = textOf(field, cell);
  const read = readCell(field, cell);
  const shown = problem ?? (isFocused || isEmpty(cell) ? null : read.problem);
  const choices = field.kind === "flag" ? ["yes", "no"] : field.choices;
  const common = {
    ...rest,
    placeholder: placeholder ?? sampleOf(field, field.term.default) ?? "",
    "aria-invalid": shown ? "true" : null,
    "aria-required": field.needed ? "true" : null,
    "aria-describedby": shown ? `${id}-problem` : note,
  };
  const leave = () => {
    setIsFocused(false);
    if (isNumeric(field) && typeof cell === "string" && "value" in read) onChange(read.value);
  };
  const typed = () => html`
    <input ...${common} type=${typeOf(field, text)} value=${text} list=${choices && `${id}-choices`}
      class=${isNumeric(field) ? field.kind : null} inputmode=${field.kind === "number" ? "decimal" : null}
      autocomplete="off" onInput=${event => onChange(event.target.value)}
      onFocus=${() => setIsFocused(true)} onBlur=${leave} />
    ${choices && html`<${Suggestions} id=${`${id}-choices`} choices=${isFocused ? choices : []} text=${text} />`}`;
  const isListed = choices && !field.isOpen && choices.length <= mostChoicesListed;
  return html`
    ${isListed ? html`<${Select} ...${common} choices=${choices} text=${text} onChange=${onChange} />` : typed()}
    ${shown && html`<span class="wrong" id=${`${id}-problem`}>${problemInWords(shown)}</span>`}`;
}

/** Such as "Default", or "Needed, such as 42". */
function needOf(field, cell) {
  const { example, default: usual } = field.term;
  if (!isEmpty(cell)) return null;
  if (field.needed) return example ? `Needed, such as ${sampleOf(field, example)}` : "Needed";
  return usual ? "Default" : null;
}

/** A box with its label, unit and meaning. */
function Field({ field, plant, ...box }) {
  const id = useId();
  const { label, unit, meaning } = field.term;
  const need = needOf(field, box.cell);
  return html`
    <div class="field">
      <label for=${id}>${label} ${unit && html`<span class="soft">(${unitInWords(unit, plant)})</span>`}</label>
      <div><${Box} field=${field} id=${id} note=${`${id}-note`} ...${box} /></div>
      <small class="soft" id=${`${id}-note`}>${need && html`<span class="tag">${need}</span> `}${meaning}</small>
    </div>`;
}

/** The fields of one row, under their groups. */
export function Fields({ fields, row, plant, problemOf, onChange }) {
  const one = field => html`
    <${Field} key=${field.path} field=${field} plant=${plant} cell=${row[field.path]} problem=${problemOf(row, field)}
      onChange=${cell => onChange({ ...row, [field.path]: cell })} />`;
  const group = ([title, own]) =>
    title
      ? html`<fieldset><legend>${title}</legend><div class="fields">${own.map(one)}</div></fieldset>`
      : html`<div class="fields">${own.map(one)}</div>`;
  return [...Map.groupBy(fields, field => field.group)].map(group);
}
