import { html, render, useEffect, useState } from "./vendor/htm-preact.js";
import { go, Link, useAddress } from "./address.js";
import { call, useRead } from "./api.js";
import { Fleet } from "./fleet.js";
import { Problem, Warning } from "./parts/basics.js";
import { Printable } from "./parts/printing.js";
import { Connections } from "./pages/connections.js";
import { Imports } from "./pages/imports.js";
import { Machines, Warehouses } from "./pages/lists.js";
import { Machine } from "./pages/machine.js";
import { NewPlant } from "./pages/new-plant.js";
import { Overview } from "./pages/overview.js";
import { Plan } from "./pages/plan.js";
import { Product, Products } from "./pages/products.js";
import { Record } from "./pages/record.js";
import { Replay } from "./pages/replay.js";
import { SignIn, SignOut, useSession } from "./pages/sign-in.js";
import { Terms } from "./pages/terms.js";
import { Warehouse } from "./pages/warehouse.js";
import { periodTitles, Week } from "./pages/week/week.js";
import { WhatIf, WhatIfs } from "./pages/what-ifs.js";

// A page that "has a past" can be seen as it was on an earlier day. The others work on the present.
const newPlant = { name: "new", title: "Set up" };
const connections = { name: "connections", title: "Connections" };
const pages = [
  { name: "", title: "This week", view: Week, hasPast: true },
  { name: "overview", title: "Overview", view: Overview, hasPast: true },
  { name: "plan", title: "Plan", view: Plan, hasPast: true },
  { name: "machines", title: "Machines", view: Machines, detail: Machine, hasPast: true },
  { name: "warehouses", title: "Warehouses", view: Warehouses, detail: Warehouse, hasPast: true },
  { name: "products", title: "Products", view: Products, detail: Product, hasPast: true },
  { name: "record", title: "Record", view: Record },
  { name: "setup", title: "Import", view: Imports },
  { name: "terms", title: "Terms", view: Terms },
  { name: "what-ifs", title: "What-ifs", view: WhatIfs, detail: WhatIf },
  { name: "history", title: "History", view: Replay },
  connections,
];

// Beside the fleets, not under them.
const formsRoute = "/../forms";

const pageNamed = name => [...pages, newPlant].find(page => page.name === name) ?? pages[0];

const titleOf = (page, summary) => (page === pages[0] ? periodTitles[summary.period][0] : page.title);

function Header({ fleets, summary, page, session }) {
  const link = each =>
    html`<${Link} page=${each.name} aria-current=${each === page ? "page" : null}>${titleOf(each, summary)}<//>`;
  const choose = ({ target: { value } }) => {
    const to = value ? { fleet: value, page: page === newPlant ? "" : page.name } : { page: newPlant.name };
    go({ ...to, id: "", asOf: "" });
  };
  const chooser = html`
    <select aria-label="Plant" value=${page === newPlant ? "" : summary?.id} onChange=${choose}>
      ${fleets?.map(fleet => html`<option value=${fleet.id}>${fleet.id}</option>`)}
      <option value="">Set up another…</option>
    </select>`;
  const suiting = pages.filter(each => summary && (each.name !== "products" || summary.products > 0));
  const links = fleets?.length === 0 ? [newPlant, connections] : suiting;
  return html`
    <header>
      <strong>JointPm Twin</strong>
      <nav aria-label="Pages">${links.map(link)}</nav>
      ${fleets?.length > 0 && chooser}
      ${session.signedIn && html`<${SignOut} />`}
    </header>`;
}

/** The fleets, and a function that reads them again. */
function useFleets() {
  const [state, setState] = useState({});
  const refresh = () =>
    call("/").then(
      ({ items }) => setState({ fleets: items }),
      error => setState(last => ({ ...last, error: error.message })),
    );
  useEffect(() => {
    refresh();
  }, []);
  return { ...state, refresh };
}

function limitsOf({ roles }) {
  if (!roles || roles.includes("admin")) return null;
  return roles.includes("ingest")
    ? "Your key lets you look and record. To change terms or plans, you need one with the role admin."
    : "Your key lets you look, and change nothing.";
}

function Dashboard({ session }) {
  const address = useAddress();
  const { fleets, error, refresh } = useFleets();
  const { data: forms, error: formsError } = useRead(formsRoute);
  const summary = address.fleet ? fleets?.find(fleet => fleet.id === address.fleet) : fleets?.[0];
  const page = summary || address.page === connections.name ? pageNamed(address.page) : newPlant;
  useEffect(() => {
    if (summary && !address.fleet) go({ fleet: summary.id }, true);
    const subject = page.hasPast && address.id;
    document.title = [subject || titleOf(page, summary), summary?.name, "JointPm Twin"].filter(Boolean).join(" · ");
  }, [address, summary]);

  const isUnknown = fleets && address.fleet && !summary && address.page !== newPlant.name;
  const content = () => {
    if (page === connections) return html`<${Connections} />`;
    if (page === newPlant) return html`<${NewPlant} forms=${forms} fleets=${fleets} refresh=${refresh} />`;
    return html`<${Fleet} key=${summary.id} ...${{ summary, page, address, forms, session }} onRevised=${refresh} />`;
  };
  return html`
    <${Header} ...${{ fleets, summary, page, session }} />
    <main>
      <${Problem} text=${error ?? formsError} />
      <${Warning} text=${isUnknown && `There is no plant “${address.fleet}” here. Choose one above, or set one up.`} />
      ${limitsOf(session) && html`<p class="soft tools">${limitsOf(session)}</p>`}
      ${fleets && forms && content()}
    </main>`;
}

function App() {
  const session = useSession();
  if (!session) return null;
  if (session.needsKey && !session.signedIn) return html`<${SignIn} />`;
  return html`<${Printable}><${Dashboard} session=${session} /><//>`;
}

document.body.replaceChildren();
render(html`<${App} />`, document.body);
