import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { RecordButton } from "../entries/form.js";
import { fine, isGiven, percent, perThousand } from "../format.js";
import { Card, Problem, State, stateWords } from "../parts/basics.js";
import { action, choice, link, number, text } from "../parts/columns.js";
import { Table } from "../parts/table.js";

const rowsOnPage = 50;

const machineColumns = [
  link("Machine", "machines", machine => machine.id),
  choice("Type", machine => machine.type),
  choice(
    "State",
    machine => stateWords[machine.state],
    (_, machine) => html`<${State} state=${machine.state} />`,
  ),
  number("Hours since service", machine => machine.ageHours),
  number("Breakdowns per 1,000 h", machine => perThousand(machine.hazardPerHour), fine),
  number("Breakdowns", machine => machine.failures),
  number("Services", machine => machine.services),
];

export const stockColumns = [
  number("Stock", line => line.stock),
  number("On the road", line => line.inTransit),
  number("Safety stock", line => line.safetyStock),
  number("Service level", line => line.serviceLevel.achieved, serviceInWords),
  number("Target", line => line.serviceLevel.target, percent),
];

function serviceInWords(achieved, { serviceLevel }) {
  const isMissed = isGiven(achieved) && achieved < serviceLevel.target;
  return `${isMissed ? "▼ " : ""}${percent(achieved)}`;
}

function List({ twin, path, title, columns, size = rowsOnPage }) {
  const { data, error } = useRead(twin.at(path), twin.stamp);
  return html`
    <${Card} title=${title}>
      <${Problem} text=${error} />
      <${Table} label=${title} rows=${data?.items ?? []} size=${size} empty=${data && "None."} columns=${columns} />
    <//>`;
}

function Tools({ twin }) {
  const replaced = tool =>
    html`<${RecordButton} twin=${twin} entry=${{ type: "tool.replaced", subject: tool.id }}>Replaced…<//>`;
  const columns = [
    text("Tool", tool => tool.id),
    choice("Type", tool => tool.type),
    choice("State", tool => (tool.state === "failed" ? "▲ Failed" : "In use")),
    number("Uses", tool => tool.uses),
    number("Replace after", tool => tool.replaceAfterUses),
    action("Record", replaced),
  ];
  return html`<${List} twin=${twin} path="/tools" title="Tools" columns=${columns} />`;
}

export const Machines = ({ twin }) => html`
  <h1 class="unseen">Machines</h1>
  <${List} twin=${twin} path="/machines" title="Machines" columns=${machineColumns} />
  ${twin.scenario.toolTypes.length > 0 && html`<${Tools} twin=${twin} />`}`;

const warehouseColumns = [link("Warehouse", "warehouses", warehouse => warehouse.id), ...stockColumns];

export const WarehouseList = ({ twin, size }) =>
  html`<${List} twin=${twin} path="/warehouses" title="Warehouses" size=${size} columns=${warehouseColumns} />`;

export const Warehouses = ({ twin }) => html`<h1 class="unseen">Warehouses</h1><${WarehouseList} twin=${twin} />`;
