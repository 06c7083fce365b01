import { html } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { useRead } from "../api.js";
import { fine, isGiven, percent, perThousand, whole } from "../format.js";
import { Card, Problem, State } from "../parts/basics.js";
import { Table, useSearch } from "../parts/table.js";

const machineColumns = [
  ["State", machine => html`<${State} state=${machine.state} />`],
  ["Age, h", machine => whole(machine.ageHours), "number"],
  ["Failures per 1,000 h", machine => fine(perThousand(machine.hazardPerHour)), "number"],
  ["Failures", machine => whole(machine.failures), "number"],
  ["Services", machine => whole(machine.services), "number"],
];

export const warehouseColumns = [
  ["Stock", warehouse => whole(warehouse.stock), "number"],
  ["In transit", warehouse => whole(warehouse.inTransit), "number"],
  ["Safety stock", warehouse => whole(warehouse.safetyStock), "number"],
  ["Service", warehouse => serviceInWords(warehouse.serviceLevel), "number"],
  ["Target", warehouse => percent(warehouse.serviceLevel.target), "number"],
];

function serviceInWords({ achieved, target }) {
  const missed = isGiven(achieved) && achieved < target;
  return `${missed ? "▼ " : ""}${percent(achieved)}`;
}

function List({ twin, page, title, columns, size = 50 }) {
  const { data, error } = useRead(twin.at(`/${page}`), twin.stamp);
  const [rows, search] = useSearch(data?.items ?? []);
  const idColumn = ["Id", row => html`<${Link} page=${page} id=${row.id}>${row.id}<//>`];
  return html`
    <${Card} title=${title}>
      <${Problem} text=${error} />
      ${search}
      <${Table} rows=${rows} size=${size} empty=${data && "None."} columns=${[idColumn, ...columns]} />
    <//>`;
}

export const Machines = ({ twin, size }) =>
  html`<${List} twin=${twin} page="machines" title="Machines" size=${size} columns=${machineColumns} />`;

export const Warehouses = ({ twin, size }) =>
  html`<${List} twin=${twin} page="warehouses" title="Warehouses" size=${size} columns=${warehouseColumns} />`;
