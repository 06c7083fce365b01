import { html } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { useRead } from "../api.js";
import { day, estimated, whole } from "../format.js";
import { Card, Figures, Problem } from "../parts/basics.js";
import { Table, useSearch } from "../parts/table.js";
import { warehouseColumns } from "./lists.js";

const productsOnPage = 50;
const periodsOnPage = 26;

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/** Each product's stock in the store, with its lines at the warehouses. */
function useProducts(twin) {
  const { data, error } = useRead(twin.at("/warehouses"), twin.stamp);
  const lines = Map.groupBy(data?.items.flatMap(warehouse => warehouse.products ?? []) ?? [], line => line.product);
  const stores = twin.fleet.store.products ?? [];
  return [stores.map(store => ({ id: store.product, store, lines: lines.get(store.product) ?? [] })), error];
}

/** A plan that was made before the product was listed has no periods of it. */
function plannedFor(id, plan) {
  const makes = period => Object.hasOwn(period.make ?? {}, id);
  const makersIn = k => plan.machines.filter(machine => makes(machine.periods[k])).map(machine => machine.id);
  const periods = (plan?.periods ?? []).filter(period => Object.hasOwn(period.products ?? {}, id));
  return periods.map((period, k) => ({ start: period.start, ...period.products[id], makers: () => makersIn(k) }));
}

export function Products({ twin }) {
  const [products, error] = useProducts(twin);
  const [rows, search] = useSearch(products);
  const nextLot = ({ id }) => plannedFor(id, twin.plan).find(period => period.output > 0);
  const columns = [
    ["Id", ({ id }) => html`<${Link} page="products" id=${id}>${id}<//>`],
    ["In the store", ({ store }) => whole(store.stock), "number"],
    ["In transit", ({ lines }) => whole(sum(lines, line => line.inTransit)), "number"],
    ["At warehouses", ({ lines }) => whole(sum(lines, line => line.stock)), "number"],
    ["Next made", product => (nextLot(product) ? day(nextLot(product).start) : "–")],
    ["Units", product => whole(nextLot(product)?.output), "number"],
  ];
  return html`
    <${Card} title="Products">
      <${Problem} text=${error} />
      ${search}
      <${Table} rows=${rows} size=${productsOnPage} empty="This fleet makes one product." columns=${columns} />
    <//>`;
}

export function Product({ twin, id }) {
  const [products, error] = useProducts(twin);
  const product = products.find(each => each.id === id);
  if (!product) return html`<${Problem} text=${error ?? "This fleet has no such product."} />`;

  const { store, lines } = product;
  const planned = plannedFor(id, twin.plan);
  const inTransit = sum(lines, line => line.inTransit);
  const lots = sum(planned, period => period.setups);
  const figures = [
    ["In the store", whole(store.stock), `units${estimated(store.estimatedStock, store.stock)}`],
    ["At warehouses", whole(sum(lines, line => line.stock)), `and ${whole(inTransit)} in transit`],
    ["To make", whole(sum(planned, period => period.output)), `in ${whole(lots)} lots`],
  ];
  const warehouse = ["Warehouse", line => html`<${Link} page="warehouses" id=${line.id}>${line.id}<//>`];
  const planColumns = [
    ["From", period => day(period.start)],
    ["Make", period => whole(period.output), "number"],
    ["On", period => period.makers().join(", "), "text"],
    ["Ship", period => whole(period.shipped), "number"],
    ["Left in the store", period => whole(period.storeStock), "number"],
    ["One more unit costs", period => twin.price(period.unitCost), "number"],
  ];
  return html`
    <${Problem} text=${error} />
    <h1>${id}</h1>
    <${Figures} items=${figures} />
    <${Card} title="Where it is stocked">
      <${Table} rows=${lines} empty="No warehouse stocks it." columns=${[warehouse, ...warehouseColumns]} />
    <//>
    <${Card} title="Its plan">
      <${Table} rows=${planned} size=${periodsOnPage} empty="No plan has it yet." columns=${planColumns} />
    <//>`;
}
