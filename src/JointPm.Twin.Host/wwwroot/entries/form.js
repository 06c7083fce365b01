import { html, useState } from "../vendor/htm-preact.js";
import { call, Refusal, useAction, useRead } from "../api.js";
import { instantOf } from "../clock.js";
import { Fields } from "../editing/field.js";
import { problemsByCell } from "../editing/sheets.js";
import { isEmpty, readCell } from "../editing/values.js";
import { Dialog, More, Problem } from "../parts/basics.js";
import { fieldWords, typesInOrder, typeWords } from "../words/events.js";
import { useRecorder } from "./sending.js";

const kinds = { amount: "number", counter: "number", series: "numbers", dateOrTime: "time", remark: "text" };
const subjectLabels = { machine: "Machine", warehouse: "Warehouse", place: "Where", tool: "Tool" };
const idsOf = things => things.map(thing => thing.id);

// A person's watch may be this far ahead of the twin's.
const graceMilliseconds = 5 * 60_000;

/** The events may know machines and tools that the terms do not list. */
function useSubjects(twin, about) {
  const list = { machine: "/machines", tool: "/tools" }[about];
  const { scenario } = twin;
  const known = useRead(list && twin.route + list, null, async route => ({ route, ...(await call(route)) })).data;
  const listed = {
    machine: scenario.machines,
    tool: scenario.tools,
    warehouse: scenario.warehouses,
    place: [{ id: "store" }, ...scenario.warehouses],
  };
  return idsOf(known?.route === twin.route + list ? known.items : listed[about]);
}

function dataFieldsOf({ forms, scenario }, type) {
  const choices = {
    product: idsOf(scenario.products ?? []),
    machineType: idsOf(scenario.machineTypes),
    toolType: idsOf(scenario.toolTypes),
    tool: idsOf(scenario.tools),
  };
  const fieldOf = ({ name, form, required }) => ({
    path: name,
    kind: kinds[form] ?? form,
    needed: required,
    least: 0,
    choices: choices[name],
    isOpen: name === "tool",
    term: { ...fieldWords(type, name), unit: name === "cost" ? "money" : null },
  });
  const fields = forms.events.find(event => event.type === type).fields.map(fieldOf);
  return fields.filter(field => field.path !== "product" || scenario.products);
}

/** A cell's value, with a time of day read in the plant's zone. */
function readIn(twin, field, cell) {
  if (field.kind !== "time" || isEmpty(cell)) return readCell(field, cell);

  const value = instantOf(cell, twin.fleet.timeZone);
  if (!value) return { problem: "is a time that the clocks skip; choose another" };

  const isAhead = Date.parse(value) > Date.parse(twin.now()) + graceMilliseconds;
  const mustBePast = field.path === "time" && twin.scenario.planning.clock === "wall";
  return isAhead && mustBePast ? { problem: "is in the future; record it once it has happened" } : { value };
}

function FormOfType({ twin, type, row, setRow, onDone }) {
  const [problems, setProblems] = useState([]);
  const action = useAction();
  const record = useRecorder(twin);
  const { title, about, first } = typeWords(type);
  const subject = {
    path: "subject",
    kind: "text",
    needed: true,
    choices: useSubjects(twin, about),
    isOpen: about === "tool" || type === "machine.leased",
    term: { label: subjectLabels[about] },
  };
  const meaning = `Leave it empty for now. Times are those of ${twin.fleet.timeZone}.`;
  const time = { path: "time", kind: "time", term: { label: "When", meaning } };
  const data = dataFieldsOf(twin, type);
  const usual = first.flatMap(path => data.filter(field => field.path === path));
  const others = data.filter(field => !usual.includes(field));
  const problemAt = (path, cause) => ({ key: row.key, path, cell: row[path], cause });

  const send = async () => {
    const read = [subject, time, ...data].map(field => [field.path, readIn(twin, field, row[field.path])]);
    const found = read.filter(([, own]) => own.problem).map(([path, own]) => problemAt(path, own.problem));
    setProblems(found);
    if (found.length > 0) throw new Error("Nothing was recorded. Put right what is marked.");

    const { subject: name, time: when, ...values } = Object.fromEntries(read.map(([path, own]) => [path, own.value]));
    try {
      await record(
        [{ type, subject: name, time: when, data: values }],
        `Recorded for ${name}: ${title.toLowerCase()}.`,
      );
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
      setProblems(error.problems.map(({ field, cause }) => problemAt(field.replace("data.", ""), cause)));
      throw new Error(`Nothing was recorded: it ${error.problems[0].cause}.`);
    }
    onDone();
  };
  const shared = { row, plant: twin.plant, problemOf: problemsByCell(problems), onChange: setRow };
  return html`
    <form novalidate onSubmit=${action.submit(send)}>
      <${Fields} fields=${[subject, ...usual, time]} ...${shared} />
      ${others.length > 0 && html`<${More} title="More details"><${Fields} fields=${others} ...${shared} /><//>`}
      <${Problem} text=${action.error} />
      <p><button class="main" disabled=${action.busy}>Record it</button></p>
    </form>`;
}

/** A form for any type of event. It begins with what is known of the entry: {type, subject, product}. */
export function EntryForm({ twin, entry = {}, onDone }) {
  const { type: firstType = typesInOrder[0], ...cells } = entry;
  const [type, setType] = useState(firstType);
  const [row, setRow] = useState(cells);
  const sent = twin.forms.events.map(event => event.type).filter(own => own !== "event.voided");
  const types = [...new Set([...typesInOrder, ...sent])];
  const hasTools = twin.scenario.toolTypes.length > 0;
  const option = own => html`<option value=${own}>${typeWords(own).title}</option>`;
  const choose = ({ target }) => {
    const isSameSubject = typeWords(target.value).about === typeWords(type).about;
    setRow({ time: row.time, subject: isSameSubject ? row.subject : undefined });
    setType(target.value);
  };
  const finish = () => {
    setRow({ subject: row.subject, time: row.time });
    onDone?.();
  };
  return html`
    <label class="field">
      What happened
      <select value=${type} onChange=${choose}>
        ${types.filter(own => hasTools || typeWords(own).about !== "tool").map(option)}
      </select>
    </label>
    <${FormOfType} key=${type} ...${{ twin, type, row, setRow }} onDone=${finish} />`;
}

export const EntryDialog = ({ twin, entry, onClose }) => html`
  <${Dialog} title="Record what happened" onClose=${onClose}>
    <${EntryForm} twin=${twin} entry=${entry} onDone=${onClose} />
  <//>`;

/** Opens that form. The past cannot be worked in. */
export const RecordButton = ({ twin, entry, children, ...rest }) =>
  twin.live && html`<button onClick=${() => twin.ask(entry)} ...${rest}>${children}</button>`;
