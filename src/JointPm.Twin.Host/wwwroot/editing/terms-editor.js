import { html, useMemo, useState } from "../vendor/htm-preact.js";
import { Refusal } from "../api.js";
import { useDraft } from "../drafts.js";
import { Card, Tabs, Warning } from "../parts/basics.js";
import { Demand } from "./demand.js";
import { Fields } from "./field.js";
import { ProblemList, withFirst } from "./problems.js";
import { Sheet } from "./sheet.js";
import { fieldsOf, problemsByCell, Reading, rowsOf, settings, sheetsOf } from "./sheets.js";

const demand = "demand";
const stocked = "warehouses.products";
const overtaken = "The terms have been changed since you began. Those changes do not show here, and they are kept.";
const shownAsCards = ["machineTypes", "toolTypes"];

/** Lists that the twin wants to see even when they are empty. */
function completed(scenario) {
  const warehouses = scenario.warehouses ?? [];
  if (scenario.products) {
    scenario.machineTypes?.filter(type => !type.unitsPerHour).forEach(type => (type.makes ??= []));
    warehouses.filter(warehouse => warehouse.stock === undefined).forEach(warehouse => (warehouse.products ??= []));
  }
  return { ...scenario, warehouses };
}

/**
 * A copy of a fleet's terms to edit. It follows the terms in force until the first change, and then survives a reload.
 */
export function useTermsDraft(twin, purpose) {
  const sheets = useMemo(() => sheetsOf(twin.forms.terms), []);
  const inForce = useMemo(() => ({ basedOn: twin.revision, rows: rowsOf(sheets, twin.scenario) }), [twin.revision]);
  const [stored, setDraft, isKept] = useDraft(`${purpose} ${twin.fleet.id}`);
  const [problems, setProblems] = useState([]);
  const [tab, setTab] = useState(settings);
  const draft = stored ?? inForce;
  const show = found => {
    setProblems(found);
    if (found[0]?.sheet) setTab(found[0].sheet);
  };

  /** Gives the edit to some work, unless it has problems. Those, or the twin's, then stand at their cells. */
  const submit = async work => {
    const reading = new Reading(sheets, draft.rows);
    show(reading.problems);
    if (reading.problems.length > 0) return;

    try {
      await work({ body: JSON.stringify(completed(reading.document)), basedOn: draft.basedOn });
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
      show(error.problems.map(problem => reading.locate(problem)));
    }
  };
  const discard = () => {
    setDraft(null);
    setProblems([]);
  };
  const change = more => setDraft({ ...draft, ...more });
  return { sheets, draft, isEdited: Boolean(stored), isKept, problems, tab, setTab, show, change, submit, discard };
}

export function TermsEditor({ twin, editing }) {
  const { sheets, draft, problems, tab } = editing;
  const { rows } = draft;
  const [plantRow] = rows[settings];
  const plant = { currency: plantRow.currency || "money", period: plantRow["calendar.period"] || "period" };
  const change = id => own => editing.change({ rows: { ...rows, [id]: own } });
  const problemsIn = id => problems.filter(problem => problem.sheet === id);
  const tabs = sheets.map(({ id, title }) => [id, problemsIn(id).length > 0 ? `▲ ${title}` : title]);
  const afterWarehouses = sheets.findIndex(sheet => sheet.id === "warehouses") + 1;
  const sheet = sheets.find(own => own.id === tab);

  const content = () => {
    if (tab === demand) {
      const id = rows[stocked].length > 0 ? stocked : "warehouses";
      return html`
        <${Demand} lines=${rows[id]} calendar=${twin.scenario.calendar} today=${twin.today} plant=${plant}
          onChange=${change(id)} />`;
    }

    if (tab === settings) {
      return html`
        <${Fields} fields=${sheet.fields} row=${plantRow} plant=${plant} problemOf=${problemsByCell(problems)}
          onChange=${row => change(settings)([row])} />`;
    }

    return html`
      <${Sheet} key=${tab} title=${sheet.title} fields=${fieldsOf(sheet, rows)} rows=${rows[tab]} plant=${plant}
        problems=${problemsIn(tab)} asCards=${shownAsCards.includes(tab)} onChange=${change(tab)} />`;
  };
  return html`
    <${ProblemList} problems=${problems} plain=${twin.plain}
      onChoose=${problem => editing.show(withFirst(problems, problem))} />
    <${Warning} text=${!editing.isKept && "This browser cannot keep your edits. Save them before you reload."} />
    <${Warning} text=${draft.basedOn !== twin.revision && overtaken} />
    <${Tabs} label="Kinds of terms" tabs=${tabs.toSpliced(afterWarehouses, 0, [demand, "Demand"])} chosen=${tab}
      choose=${editing.setTab} />
    <${Card} title=${sheet?.title ?? "Demand"}>${content()}<//>`;
}
