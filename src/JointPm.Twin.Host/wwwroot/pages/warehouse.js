import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { estimated, percent, seconds, whole } from "../format.js";
import { Figures, Problem } from "../parts/basics.js";
import { Chart } from "../parts/chart.js";
import { Doubts } from "../parts/doubts.js";
import { Events } from "../parts/events.js";

const pastPeriodsShown = 52;
const daysIn = { day: 1, week: 7 };

/** The start, in seconds, of the period that comes some periods after a date. */
function later(date, periods, period) {
  const time = new Date(date);
  if (period === "month") time.setUTCMonth(time.getUTCMonth() + periods);
  else time.setUTCDate(time.getUTCDate() + periods * daysIn[period]);
  return time.getTime() / 1000;
}

function Stock({ twin, id, history }) {
  const { period } = twin.scenario.calendar;
  const planned = twin.plan?.warehouses.find(each => each.id === id)?.periods ?? [];
  const atEnds = value => planned.map(step => [later(step.arrives, 1, period), value(step)]);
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

export function Warehouse({ twin, id }) {
  const path = `/warehouses/${encodeURIComponent(id)}`;
  const { data: warehouse, error } = useRead(twin.at(path), twin.stamp);
  const { data: history } = useRead(warehouse && twin.at(`${path}/history`), twin.stamp);
  const { data: learning } = useRead(twin.at("/learning"), twin.stamp);
  if (!warehouse) return html`<${Problem} text=${error} />`;

  const { stock, safetyStock, inTransit, serviceLevel } = warehouse;
  const demand = learning?.warehouses.find(each => each.id === id);
  const stockNote = `safety stock ${whole(safetyStock)}${estimated(warehouse.estimatedStock, stock)}`;
  const figures = [
    [stock < 0 ? "▲ Backlog" : "Stock", whole(Math.abs(stock)), stockNote],
    ["In transit", whole(inTransit), `units${estimated(warehouse.estimatedInTransit, inTransit)}`],
    ["Service achieved", percent(serviceLevel.achieved), `target ${percent(serviceLevel.target)}`],
    ["Fill rate", percent(serviceLevel.fillRate), "of units demanded"],
  ];
  return html`
    <${Problem} text=${error} />
    <h1>${id}</h1>
    <${Figures} items=${figures} />
    <${Doubts} twin=${twin} subject=${id} />
    ${history && html`<${Stock} twin=${twin} id=${id} history=${history} />`}
    ${demand && html`<${Demand} calendar=${twin.scenario.calendar} demand=${demand} />`}
    ${history && html`<${Events} twin=${twin} subject=${id} events=${history.events} />`}`;
}
