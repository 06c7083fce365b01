import { html } from "../vendor/htm-preact.js";
import { isBlank, settings } from "../editing/sheets.js";
import { isEmpty, sampleOf, withUnit } from "../editing/values.js";
import { counted, day, sum, whole } from "../format.js";
import { Card, Figures, Warning } from "../parts/basics.js";
import { names, prose } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { lawInWords } from "../words/plans.js";

const defaultsOnPage = 30;

/** Each question that was left to its default, with the rows that left it. */
function defaultsIn(sheets, rows, plant) {
  const nameOf = row => row.id ?? [row.warehouse, row.product].filter(Boolean).join(" ");
  const ofField = sheet => field => {
    const silent = rows[sheet.id].filter(row => (sheet.id === settings || !isBlank(row)) && isEmpty(row[field.path]));
    if (silent.length === 0 || field.names) return [];

    const question = withUnit(field.term.label, field.term.unit, plant);
    const value = sampleOf(field, field.term.default);
    return [{ question, value, of: silent.map(row => nameOf(row) || sheet.title) }];
  };
  return sheets.flatMap(sheet => sheet.fields.flatMap(ofField(sheet)));
}

/** The weekly hours that the first week's sales need, each product on its fastest kind, and those that there are. */
function loadOf({ machineTypes, machines, warehouses }) {
  const rateOf = (type, product) => type.unitsPerHour ?? type.makes.find(own => own.product === product)?.unitsPerHour;
  const fastest = product => Math.max(...machineTypes.map(type => rateOf(type, product) ?? 0));
  const lines = warehouses.flatMap(warehouse => warehouse.products ?? [warehouse]);
  const hours = new Map(machineTypes.map(type => [type.id, type.regularHours + type.overtimeHours]));
  return {
    needed: sum(lines, line => [line.demand.mean].flat()[0] / fastest(line.product)),
    offered: sum(machines, machine => hours.get(machine.type)),
  };
}

/** What the answers come to, so that a slip of a unit or a zero shows before it is planned on. */
export function Summary({ scenario, sheets, rows, plant }) {
  const { needed, offered } = loadOf(scenario);
  const onSite = scenario.machines.filter(machine => machine.status !== "available").length;
  const figures = [
    ["Machines on site", whole(onSite), `and ${whole(scenario.machines.length - onSite)} that you could lease`],
    ["This week's sales need", counted(needed, "hour"), `of the ${whole(offered)} that all of them could run`],
    ["The plan starts", day(scenario.calendar.start), "with today's stocks"],
  ];
  const columns = [
    prose("Question", own => own.question),
    prose("Default", own => own.value),
    names("For", own => own.of),
  ];
  const overload =
    "Sales need more hours than all the machines have. Check that sales are for one week, and speeds for one hour.";
  return html`
    <${Figures} items=${figures} />
    <${Warning} text=${needed > offered && overload} />
    <${Card} title="What follows from your answers">
      <ul>
        ${scenario.machineTypes.map(type => html`<li><b>${type.id}.</b> ${lawInWords(type.failure)}</li>`)}
        <li>Holding a unit for a year costs a fifth of its price, and a unit that is a week short costs all of it.</li>
        <li>The service crew can come once a week, and can service every machine in one visit.</li>
      </ul>
    <//>
    <${Card} title="Defaults that you have left">
      <p class="soft">The plan rests on these too. You can change any of them later, on the page Terms.</p>
      <${Table} label="Defaults" rows=${defaultsIn(sheets, rows, plant)} size=${defaultsOnPage} empty="None."
        columns=${columns} />
    <//>`;
}
