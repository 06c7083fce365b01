import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { counted, estimated, sum, whole } from "../format.js";
import { usePlan } from "../horizon.js";
import { Card, Figures, Problem } from "../parts/basics.js";
import { date, link, names, number } from "../parts/columns.js";
import { Table } from "../parts/table.js";
import { stockColumns } from "./lists.js";

const productsOnPage = 50;
const periodsOnPage = 26;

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
  const plan = usePlan(twin);
  const nextLot = ({ id }) => plannedFor(id, plan).find(period => period.output > 0);
  const columns = [
    link("Product", "products", ({ id }) => id),
    number("In the store", ({ store }) => store.stock),
    number("On the road", ({ lines }) => sum(lines, line => line.inTransit)),
    number("At warehouses", ({ lines }) => sum(lines, line => line.stock)),
    date("Next made", product => nextLot(product)?.start),
    number("Units", product => nextLot(product)?.output),
  ];
  return html`
    <h1 class="unseen">Products</h1>
    <${Card} title="Products">
      <${Problem} text=${error} />
      <${Table} label="Products" rows=${products} size=${productsOnPage} empty="This plant makes one product."
        columns=${columns} />
    <//>`;
}

export function Product({ twin, id }) {
  const [products, error] = useProducts(twin);
  const plan = usePlan(twin);
  const product = products.find(each => each.id === id);
  if (!product) return html`<${Problem} text=${error ?? "This plant has no such product."} />`;

  const { store, lines } = product;
  const planned = plannedFor(id, plan);
  const inTransit = sum(lines, line => line.inTransit);
  const lots = sum(planned, period => period.setups);
  const figures = [
    ["In the store", whole(store.stock), `units${estimated(store.estimatedStock, store.stock)}`],
    ["At warehouses", whole(sum(lines, line => line.stock)), `and ${whole(inTransit)} on the road`],
    ["To make", whole(sum(planned, period => period.output)), `in ${counted(lots, "lot")}`],
  ];
  const warehouse = link("Warehouse", "warehouses", line => line.id);
  const planColumns = [
    date("From", period => period.start),
    number("Make", period => period.output),
    names("On", period => period.makers()),
    number("Send", period => period.shipped),
    number("Left in the store", period => period.storeStock),
    number("One more unit costs", period => period.unitCost, twin.price),
  ];
  return html`
    <${Problem} text=${error} />
    <h1>${id}</h1>
    <${Figures} items=${figures} />
    <${Card} title="Where it is stocked">
      <${Table} label="Warehouses" rows=${lines} empty="No warehouse stocks it."
        columns=${[warehouse, ...stockColumns]} />
    <//>
    <${Card} title="Its plan">
      <${Table} label="Plan" rows=${planned} size=${periodsOnPage} empty="No plan has it yet." columns=${planColumns} />
    <//>`;
}
