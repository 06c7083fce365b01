import { html, useMemo, useState } from "../vendor/htm-preact.js";
import { go } from "../address.js";
import { exchange, post, Refusal, useAction } from "../api.js";
import { useDraft } from "../drafts.js";
import { Fields } from "../editing/field.js";
import { ProblemList, withFirst } from "../editing/problems.js";
import { Sheet } from "../editing/sheet.js";
import { fieldsOf, newRow, problemsByCell, Reading, settings, sheetsOf } from "../editing/sheets.js";
import { Card, FileDrop, More, Problem, Progress, Warning } from "../parts/basics.js";
import { folded } from "../parts/listing.js";
import { Summary } from "./new-plant-summary.js";

const longestAddress = 40;

const steps = [
  { title: "The plant", sheets: [settings] },
  { title: "Kinds of machine", sheets: ["machineTypes"] },
  { title: "Machines", sheets: ["machines"] },
  { title: "Products", sheets: ["products"] },
  { title: "Warehouses and sales", sheets: ["warehouses", "sales"] },
  { title: "Check", sheets: [] },
];

const introductions = {
  settings: "Grey answers are defaults. Leave them if you are not sure: you can change everything later.",
  machineTypes: "Machines of one kind have the same speed, costs and lease. Most plants have one or two kinds.",
  machines: "List each machine on site, and those that you could lease if you needed them, as available.",
  products: "If one kind of machine makes a product at another speed, give the product a row for each kind.",
  warehouses:
    "List the depots that you ship to. If customers are served from the plant, list one with 0 days on the road.",
  sales: "Give a row for each product that each warehouse sells.",
};

const stepOf = sheet => steps.findIndex(step => step.sheets.includes(sheet));

function firstDraft(sheets) {
  const rows = Object.fromEntries(sheets.map(sheet => [sheet.id, [newRow()]]));
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return { step: 0, rows: { ...rows, [settings]: [newRow({ timeZone })] } };
}

/** A fleet's name in addresses and commands, which no other fleet has. */
function addressOf(name, fleets) {
  const words = folded(name).match(/[a-z0-9]+/g) ?? ["plant"];
  const base = words.join("-").slice(0, longestAddress);
  const candidates = [base, ...fleets.map((_, i) => `${base}-${i + 2}`)];
  return candidates.find(candidate => !fleets.some(fleet => fleet.id === candidate));
}

async function open(fleet, refresh) {
  await post(`/${fleet}/plans`);
  await refresh();
  go({ fleet, page: "", id: "", asOf: "" });
}

function FromFile({ fleets, refresh }) {
  const action = useAction();
  const [loaded, setLoaded] = useState(null);
  const load = async file => {
    const fleet = addressOf(file.name.replace(/\.\w+$/, ""), fleets);
    const { warning } = await exchange(`/${fleet}`, { method: "PUT", body: file, headers: { "If-None-Match": "*" } });
    if (warning) setLoaded({ fleet, warning });
    else await open(fleet, refresh);
  };
  const take = file => action.run(() => load(file));
  const goOn = () => html`
    <${Warning} text=${loaded.warning} />
    <p><button onClick=${() => action.run(() => open(loaded.fleet, refresh))}>Open the plant</button></p>`;
  return html`
    <${More} title="I have a workbook or a scenario file already">
      ${loaded ? goOn() : html`<${FileDrop} label="A workbook, or a scenario in YAML or JSON" onFile=${take} />`}
      ${action.busy && html`<${Progress} label="Reading the file" />`}
      <${Problem} text=${action.error} />
    <//>`;
}

function Questions({ sheet, rows, plant, problems, onChange }) {
  const own = problems.filter(problem => problem.sheet === sheet.id);
  const content =
    sheet.id === settings
      ? html`<${Fields} fields=${sheet.fields} row=${rows[settings][0]} plant=${plant} problemOf=${problemsByCell(own)}
          onChange=${row => onChange([row])} />`
      : html`<${Sheet} title=${sheet.title} fields=${fieldsOf(sheet, rows)} rows=${rows[sheet.id]} plant=${plant}
          problems=${own} asCards=${sheet.id === "machineTypes"} onChange=${onChange} />`;
  return html`<${Card} title=${sheet.title}><p class="soft">${introductions[sheet.id]}</p>${content}<//>`;
}

/** A list with no row is a problem too, and one that the step itself should point out. */
function problemsOf(reading, sheets) {
  const empty = sheets.filter(sheet => sheet.id !== settings && !reading.document[sheet.id]);
  return [...reading.problems, ...empty.map(({ id, title }) => ({ sheet: id, place: title, cause: "needs a row" }))];
}

/** From nothing to a first plan, by questions that a planner can answer. */
export function NewPlant({ forms, fleets, refresh }) {
  const sheets = useMemo(() => sheetsOf(forms.setup), []);
  const [stored, setDraft, isKept] = useDraft("new plant");
  const [blank, setBlank] = useState(() => firstDraft(sheets));
  const [problems, setProblems] = useState([]);
  const action = useAction();
  const draft = stored ?? blank;
  const { step, rows } = draft;
  const plant = { currency: rows[settings][0].currency || "EUR", period: "week" };
  const isLast = step === steps.length - 1;

  const turnTo = (next, found = []) => {
    setDraft({ ...draft, step: next });
    setProblems(found);
    scrollTo(0, 0);
  };
  const showProblems = found => turnTo(found[0].sheet ? stepOf(found[0].sheet) : step, found);

  /** Goes on to a step if all before it is in order. From the last question on, the twin has its say too. */
  const advance = async next => {
    const reading = new Reading(sheets, rows);
    const found = problemsOf(reading, sheets).filter(problem => stepOf(problem.sheet) < next);
    if (found.length > 0) return showProblems(found.sort((a, b) => stepOf(a.sheet) - stepOf(b.sheet)));
    if (next < steps.length - 1) return turnTo(next);

    const fleet = addressOf(reading.document.name, fleets);
    try {
      if (next < steps.length) {
        const scenario = await post(`/${fleet}/setup/preview`, reading.document);
        setProblems([]);
        return setDraft({ ...draft, step: next, scenario });
      }

      await post(`/${fleet}/setup`, reading.document);
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
      return showProblems(error.problems.map(problem => reading.locate(problem)));
    }
    await open(fleet, refresh);
    return setDraft(null);
  };
  const move = next => (next < step ? turnTo(next) : action.run(() => advance(next)));
  const restart = () => {
    if (!confirm("Throw all your answers away?")) return;
    setBlank(firstDraft(sheets));
    setDraft(null);
    setProblems([]);
  };

  const marker = ({ title }, i) => html`
    <li><button aria-current=${i === step ? "step" : null} onClick=${() => move(i)}>${i + 1}. ${title}</button></li>`;
  const questions = id => html`
    <${Questions} key=${id} sheet=${sheets.find(sheet => sheet.id === id)} ...${{ rows, plant, problems }}
      onChange=${own => setDraft({ ...draft, rows: { ...rows, [id]: own } })} />`;
  return html`
    <h1>Set up your plant</h1>
    <ol class="steps" aria-label="Steps">${steps.map(marker)}</ol>
    <${ProblemList} problems=${problems} onChoose=${problem => showProblems(withFirst(problems, problem))} />
    <${Warning} text=${!isKept && "This browser cannot keep your answers. Do not reload before you have finished."} />
    ${steps[step].sheets.map(questions)}
    ${isLast && html`<${Summary} scenario=${draft.scenario} ...${{ sheets, rows, plant }} />`}
    <${Problem} text=${action.error} />
    <p class="row">
      <button disabled=${step === 0} onClick=${() => move(step - 1)}>Back</button>
      <button class="main" disabled=${action.busy} onClick=${() => move(step + 1)}>
        ${isLast ? "Make my first plan" : "Next step"}
      </button>
      ${stored && html`<span class="soft">Your answers are kept in this browser.</span>`}
      ${stored && html`<button class="link" onClick=${restart}>Start again</button>`}
    </p>
    ${step === 0 && html`<${FromFile} fleets=${fleets} refresh=${refresh} />`}`;
}
