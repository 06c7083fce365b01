import { html } from "../../vendor/htm-preact.js";
import { useRead } from "../../api.js";
import { newId } from "../../entries/sending.js";
import { lots, whole } from "../../format.js";
import { Card, More, Problem } from "../../parts/basics.js";
import { action, choice, date, link, names, number, text } from "../../parts/columns.js";
import { Table } from "../../parts/table.js";
import { reportTime, TaskButton, useAmounts, useDay } from "./task-button.js";

const linesOnPage = 12;
const mostBoxesShown = 2;
const digitsOfNote = 6;

const keyOf = (...parts) => JSON.stringify(parts);
const warehouseColumn = name => ({ ...link("Warehouse", "warehouses", name), isFilter: true });

/** A load's lines as {product, units}, in whole units. */
function cargoOf({ ship, cargo }) {
  const lines = cargo ? Object.entries(cargo).map(([product, units]) => ({ product, units })) : [{ units: ship }];
  return lines.map(line => ({ ...line, units: Math.round(line.units) })).filter(line => line.units > 0);
}

/** The boxes of some lines, and the entries that they give. An empty or zero line is left out. */
function loadOf(amounts, name, lines, label) {
  const key = line => keyOf(name, line.product);
  const box = line => {
    const input = amounts.box(key(line), Math.round(line.units), [label, line.product].filter(Boolean).join(", "));
    return html`<div>${input} ${line.product ?? "units"}</div>`;
  };

  // A box shows whole units. Left as it is, it stands for the exact amount, by which the twin knows the load.
  const unitsOf = line => {
    const typed = amounts.valueOf(key(line), Math.round(line.units));
    return typed === Math.round(line.units) ? line.units : typed;
  };
  const entries = (entry, shipment) => {
    const data = lines.map(line => ({ shipment, product: line.product, units: unitsOf(line) }));
    if (!data.some(line => line.units > 0)) throw new Error("Nothing was recorded, since every amount is 0.");
    return data.filter(line => line.units > 0).map(line => ({ ...entry, data: line }));
  };
  const boxes =
    lines.length > mostBoxesShown
      ? html`<${More} title="Other amounts">${lines.map(box)}<//>`
      : html`<div>${lines.map(box)}</div>`;
  return { boxes, entries, forget: () => amounts.forget(lines.map(key)) };
}

export function Loads({ twin, work }) {
  const amounts = useAmounts();
  const [time, dayChooser] = useDay(twin, work, "It left");
  const tasks = work.warehouses.filter(task => cargoOf(task).length > 0);
  const sending = task => {
    const load = loadOf(amounts, task.id, cargoOf(task), `Units sent to ${task.id}`);
    const entry = { type: "shipment.dispatched", subject: task.id, time };
    return html`
      <div class="buttons">
        ${load.boxes}
        <${TaskButton} twin=${twin} work=${work} aria-label=${`Sent: ${task.id}`}
          message=${`The load for ${task.id} is sent.`}
          entries=${() => load.entries(entry, `L${newId().slice(-digitsOfNote)}`)} onDone=${load.forget}>Sent<//>
      </div>`;
  };
  const columns = [
    link("Warehouse", "warehouses", task => task.id),
    number("To send", task => task.ship),
    twin.scenario.products && names("Load", task => lots(task.cargo)),
    twin.live && action("Record", sending),
  ];
  return html`
    <${Card} title="Loads to send">
      ${tasks.length > 0 && dayChooser}
      <${Table} label="Loads" rows=${tasks} empty="Nothing is left to send." columns=${columns}
        keyOf=${task => task.id} />
    <//>`;
}

export function Arrivals({ twin, work }) {
  const amounts = useAmounts();
  const [time, dayChooser] = useDay(twin, work, "It came");
  const byLoad = Map.groupBy(work.arrivals, line => keyOf(line.warehouse, line.shipment ?? line.due));
  const loads = [...byLoad].map(([key, lines]) => ({ ...lines[0], key, lines }));
  const receiving = ({ key, warehouse, shipment, due, lines }) => {
    const load = loadOf(amounts, key, lines, `Units arrived at ${warehouse}`);
    const entry = { type: "shipment.received", subject: warehouse, time };
    return html`
      <div class="buttons">
        ${load.boxes}
        <${TaskButton} twin=${twin} work=${work} aria-label=${`Arrived: ${warehouse}`}
          message=${`The load is in ${warehouse}.`}
          entries=${() => load.entries(entry, shipment ?? `opening-${due}`)} onDone=${load.forget}>Arrived<//>
      </div>`;
  };
  const columns = [
    warehouseColumn(load => load.warehouse),
    date("Due from", load => load.due),
    names("Load", load => load.lines.map(line => `${whole(line.units)} ${line.product ?? "units"}`)),
    twin.live && action("Record", receiving),
  ];
  if (loads.length === 0) return null;

  return html`
    <${Card} title="On the road">
      ${dayChooser}
      <${Table} label="On the road" rows=${loads} columns=${columns} keyOf=${load => load.key} />
    <//>`;
}

/** Each product at each place, with its stock as the twin believes it and the sales that are on record. */
function linesOf(store, warehouses, sales) {
  const salesByLine = new Map(sales.map(line => [keyOf(line.warehouse, line.product), line]));
  const linesAt = (place, view) =>
    (view.products ?? [view]).map(({ product, estimatedStock }) => {
      const key = keyOf(place, product);
      return { key, place, product, stock: estimatedStock, sales: salesByLine.get(key) };
    });
  return [...warehouses.flatMap(warehouse => linesAt(warehouse.id, warehouse)), ...linesAt("store", store)];
}

/** A count is never filled in for the planner, or a guess would come back as a fact. */
export function Stocks({ twin, work }) {
  const amounts = useAmounts();
  const { data, error } = useRead(twin.at("/warehouses"), twin.stamp);
  const lines = data ? linesOf(twin.fleet.store, data.items, work.sales) : [];
  const salesFrom = line => line.sales.lastAt ?? work.start;
  const asking = (type, label, button) => line => {
    const key = keyOf(line.key, type);
    const name = [line.product, line.place].filter(Boolean).join(" at ");
    const entries = () => {
      const units = amounts.valueOf(key);
      if (units === undefined) throw new Error(`Type the ${label.toLowerCase()} first, even if they are 0.`);

      const entry = { type, subject: line.place, data: { units, product: line.product } };
      if (type === "stock.counted") return [entry];

      // Without its start, a total after a long silence would be taken for one period's, and the rest assumed on top.
      return [{ ...entry, time: reportTime(twin, work), data: { ...entry.data, from: salesFrom(line) } }];
    };
    return html`
      <div class="buttons">
        ${amounts.box(key, undefined, `${label}, ${name}`)}
        <${TaskButton} ...${{ twin, work, entries }} aria-label=${`${button}: ${name}`}
          message=${`Recorded the ${label.toLowerCase()}: ${name}.`} onDone=${() => amounts.forget([key])}>${button}<//>
      </div>`;
  };
  const selling = asking("demand.recorded", "Units sold", "Sold");
  const columns = [
    choice("Where", line => (line.sales ? line.place : "The plant's store")),
    twin.scenario.products && text("Product", line => line.product),
    number("Stock, as believed", line => line.stock),
    number(`Sold this ${twin.plant.period}`, line => line.sales?.sold),
    text(
      "Sales are known until",
      line => line.sales && Date.parse(salesFrom(line)),
      time => (time ? twin.moment(time) : "–"),
    ),
    twin.live && action("Sold since then", line => line.sales && selling(line)),
    twin.live && action("Counted just now", asking("stock.counted", "Units counted", "Count it")),
  ];
  return html`
    <${Card} title="Sales and counts" class="tools">
      <${Problem} text=${error} />
      <${Table} label="Sales and counts" rows=${lines} size=${linesOnPage} columns=${columns}
        keyOf=${line => line.key} />
    <//>`;
}
