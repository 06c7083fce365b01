import { html, render, useEffect, useMemo, useState } from "./vendor/htm-preact.js";
import { go, Link, useAddress } from "./address.js";
import { useRead } from "./api.js";
import { localTo } from "./format.js";
import { Problem } from "./parts/basics.js";
import { TimeSlider } from "./parts/time-slider.js";
import { Machine } from "./pages/machine.js";
import { Machines, Warehouses } from "./pages/lists.js";
import { Overview } from "./pages/overview.js";
import { upToHorizon } from "./horizon.js";
import { Plan } from "./pages/plan.js";
import { Product, Products } from "./pages/products.js";
import { Replay } from "./pages/replay.js";
import { Setup } from "./pages/setup.js";
import { SignIn, SignOut, useSession } from "./pages/sign-in.js";
import { Warehouse } from "./pages/warehouse.js";

const pollMilliseconds = 1500;
const setupPage = { name: "setup", title: "Add data" };
const pages = [
  { name: "", title: "Overview", view: Overview },
  { name: "plan", title: "Plan", view: Plan },
  { name: "machines", title: "Machines", view: Machines, detail: Machine },
  { name: "warehouses", title: "Warehouses", view: Warehouses, detail: Warehouse },
  { name: "products", title: "Products", view: Products, detail: Product, suits: fleet => fleet.products > 0 },
  { name: "history", title: "History", view: Replay },
  setupPage,
];

const pageNamed = name => pages.find(page => page.name === name) ?? pages[0];
const minuteOf = time => time.slice(0, "yyyy-mm-ddThh:mm".length);

/** A count that rises while the page is in view, and a way to raise it at once. */
function useTicks() {
  const [tick, setTick] = useState(0);
  const refresh = () => setTick(last => last + 1);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || refresh(), pollMilliseconds);
    return () => clearInterval(timer);
  }, []);
  return [tick, refresh];
}

/** Reads what all pages of a fleet share, and gives it to the chosen one as `twin`. */
function Fleet({ summary, page, address, tick, refresh }) {
  const route = `/${encodeURIComponent(summary.id)}`;
  const asOf = address.asOf ? `?asOf=${encodeURIComponent(address.asOf)}` : "";
  const at = path => `${route}${path}${path.includes("?") ? asOf.replace("?", "&") : asOf}`;
  const { data: fleet, error } = useRead(at(""), tick);
  const version = fleet?.planner.version;
  const { data: planned } = useRead(version ? `${route}/plans/${version}` : null);
  const plan = upToHorizon(planned);
  const { data: scenario } = useRead(`${route}/scenario`, version);
  const local = useMemo(() => fleet && localTo(fleet), [fleet?.currency, fleet?.timeZone]);
  if (!fleet || !scenario) return html`<${Problem} text=${error} />`;

  // Pages read again when the stamp changes.
  const stamp = `${fleet.sequence} ${version} ${minuteOf(fleet.now)}`;
  const twin = { fleet, plan, scenario, route, at, refresh, ...local, live: !address.asOf, stamp };
  const view = (address.id && page.detail) || page.view;
  return html`
    <${TimeSlider} twin=${twin} now=${summary.now} asOf=${address.asOf} />
    <${Problem} text=${error} />
    <${Problem} text=${fleet.planner.failure && `The last re-plan failed: ${fleet.planner.failure}`} />
    <div class="page" key=${`${page.name} ${address.id}`}><${view} twin=${twin} id=${address.id} /></div>`;
}

function Header({ fleets, summary, page, signedIn }) {
  const link = each => html`<${Link} page=${each.name} aria-current=${each === page && "page"}>${each.title}<//>`;
  const choose = event => go({ fleet: event.target.value, id: "", asOf: "" });
  const chooser = html`
    <select aria-label="Fleet" value=${summary?.id} onChange=${choose}>
      ${fleets.map(fleet => html`<option value=${fleet.id}>${fleet.id}</option>`)}
    </select>`;
  return html`
    <header>
      <strong>JointPm Twin</strong>
      <nav aria-label="Pages">${summary && pages.filter(each => each.suits?.(summary) ?? true).map(link)}</nav>
      ${fleets.length > 0 && chooser}
      ${signedIn && html`<${SignOut} />`}
    </header>`;
}

function Dashboard({ signedIn }) {
  const address = useAddress();
  const [tick, refresh] = useTicks();
  const { data, error } = useRead("/", tick);
  const fleets = data?.items ?? [];
  const summary = address.fleet ? fleets.find(fleet => fleet.id === address.fleet) : fleets[0];
  const page = summary ? pageNamed(address.page) : setupPage;
  useEffect(() => {
    if (summary && !address.fleet) go({ fleet: summary.id }, true);
    document.title = [address.id ?? page.title, summary?.name, "JointPm Twin"].filter(Boolean).join(" · ");
  }, [address, summary?.name]);

  const content =
    page === setupPage
      ? html`<${Setup} fleet=${summary?.id} stamp=${summary?.sequence} refresh=${refresh} />`
      : html`<${Fleet} key=${summary.id} ...${{ summary, page, address, tick, refresh }} />`;
  return html`
    <${Header} ...${{ fleets, summary, page, signedIn }} />
    <main>
      <${Problem} text=${error && `This page is out of date: ${error}`} />
      ${data && content}
    </main>`;
}

function App() {
  const session = useSession();
  if (!session) return null;
  if (session.needsKey && !session.signedIn) return html`<${SignIn} />`;
  return html`<${Dashboard} signedIn=${session.signedIn} />`;
}

document.body.replaceChildren();
render(html`<${App} />`, document.body);
