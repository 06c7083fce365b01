import { html, useState } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { periodStart } from "../clock.js";
import { RecordButton } from "../entries/form.js";
import { EntriesOf } from "../entries/list.js";
import { estimated, percent, seconds, whole } from "../format.js";
import { usePlan } from "../horizon.js";
import { Card, Figures, Problem } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { link } from "../parts/columns.js";
import { Doubts } from "../parts/doubts.js";
import { Table } from "../parts/table.js";
import { stockColumns } from "./lists.js";

const pastPeriodsShown = 52;

/** The start, in seconds, of the period that comes some periods after a date. */
const later = (start, periods, period) => seconds(periodStart({ start, period }, periods));

function Stock({ twin, id, product, history }) {
  const { period } = twin.scenario.calendar;
  const planned = usePlan(twin)?.warehouses.find(each => each.id === id)?.periods ?? [];
  const stocksOf = step => (product ? (step.products?.[product] ?? {}) : step);
  const atEnds = value => planned.map(step => [later(step.arrives, 1, period), value(stocksOf(step))]);
  const series = [
    ["Recorded", "line", history.points.map(point => [seconds(point.time), point.stock])],
    [`Planned, at each ${period}'s end`, "dashed", atEnds(step => step.stock)],
    ["Safety stock", "dotted", atEnds(step => step.safetyStock)],
  ];
  return html`<${Chart} title="Stock, in units" timeZone=${twin.fleet.timeZone} series=${series} />`;
}

function Demand({ calendar: { period, horizon }, demand }) {
  const past = value => demand.history.slice(-pastPeriodsShown).map(step => [seconds(step.start), value(step)]);
  const means = [demand.mean ?? []].flat();
  const coming = Array.from({ length: horizon }, (_, k) => [later(demand.from, k, period), means[k] ?? means.at(-1)]);
  const series = [
    ["Recorded", "line", past(step => step.demand)],
    ["Forecast", "dashed", [...past(step => step.forecast), ...coming]],
  ];
  return html`<${Chart} title=${`Demand, in units a ${period}`} timeZone="UTC" series=${series} />`;
}

/** A warehouse's products, and the choice of the one that the charts show. */
function Stocked({ lines, product, choose }) {
  const name = link("Product", "products", line => line.product);
  return html`
    <${Card} title="By product">
      <${Table} label="Products" rows=${lines} empty="It stocks nothing." columns=${[name, ...stockColumns]} />
      <label>
        The charts show${" "}
        <select value=${product} onChange=${event => choose(event.target.value)}>
          ${lines.map(line => html`<option value=${line.product}>${line.product}</option>`)}
        </select>
      </label>
    <//>`;
}

export function Warehouse({ twin, id }) {
  const path = `/warehouses/${encodeURIComponent(id)}`;
  const { data: warehouse, error } = useRead(twin.at(path), twin.stamp);
  const [chosen, choose] = useState();
  const lines = warehouse?.products;
  const product = (lines?.find(line => line.product === chosen) ?? lines?.[0])?.product;
  const query = product ? `?${new URLSearchParams({ product })}` : "";
  const { data: history } = useRead(warehouse && twin.at(`${path}/history${query}`), twin.stamp);
  const { data: learning } = useRead(twin.at("/learning"), twin.stamp);
  if (!warehouse) return html`<${Problem} text=${error} />`;

  const { stock, safetyStock, inTransit, serviceLevel } = warehouse;
  const demand = learning?.warehouses.find(each => each.id === id && each.product === product);
  const stockNote = `safety stock ${whole(safetyStock)}${estimated(warehouse.estimatedStock, stock)}`;
  const figures = [
    [stock < 0 ? "▲ Owed to customers" : "Stock", whole(Math.abs(stock)), stockNote],
    ["On the road", whole(inTransit), `units${estimated(warehouse.estimatedInTransit, inTransit)}`],
    ["Service level", percent(serviceLevel.achieved), `target ${percent(serviceLevel.target)}`],
    ["Sold from stock", percent(serviceLevel.fillRate), "of the units asked for"],
  ];
  return html`
    <${Problem} text=${error} />
    <div class="row">
      <h1>${id}</h1>
      <${RecordButton} twin=${twin} class="main" entry=${{ type: "stock.counted", subject: id }}>
        Record what happened
      <//>
    </div>
    <${Figures} items=${figures} />
    <${Doubts} twin=${twin} subject=${id} />
    ${lines && html`<${Stocked} lines=${lines} product=${product} choose=${choose} />`}
    ${history && html`<${Stock} twin=${twin} id=${id} product=${product} history=${history} />`}
    ${demand && html`<${Demand} calendar=${twin.scenario.calendar} demand=${demand} />`}
    ${history && html`<${EntriesOf} twin=${twin} subject=${id} entries=${history.events} />`}`;
}
