import { html, render, useEffect, useMemo, useState } from "./vendor/htm-preact.js";
import { go, Link, useAddress } from "./address.js";
import { useRead } from "./api.js";
import { localTo } from "./format.js";
import { Problem } from "./parts/basics.js";
import { TimeSlider } from "./parts/time-slider.js";
import { Machine } from "./pages/machine.js";
import { Machines, Warehouses } from "./pages/lists.js";
import { Overview } from "./pages/overview.js";
import { Plan } from "./pages/plan.js";
import { Replay } from "./pages/replay.js";
import { Setup } from "./pages/setup.js";
import { SignIn, SignOut, useSession } from "./pages/sign-in.js";
import { Warehouse } from "./pages/warehouse.js";

const pollMilliseconds = 1500;
const pages = [
  { name: "", title: "Overview", view: Overview },
  { name: "plan", title: "Plan", view: Plan },
  { name: "machines", title: "Machines", view: Machines, detail: Machine },
  { name: "warehouses", title: "Warehouses", view: Warehouses, detail: Warehouse },
  { name: "history", title: "History", view: Replay },
  { name: "setup", title: "Add data" },
];

/** Reads what all pages of a fleet share, and gives it to the chosen one as `twin`. */
function Fleet({ summary, page, address, tick, refresh }) {
  const route = `/${encodeURIComponent(summary.id)}`;
  const at = path => `${route}${path}${address.asOf ? `?asOf=${encodeURIComponent(address.asOf)}` : ""}`;
  const { data: fleet, error } = useRead(at(""), tick);
  const version = fleet?.planner.version;
  const { data: plan } = useRead(version ? `${route}/plans/${version}` : null);
  const { data: scenario } = useRead(`${route}/scenario`, version);
  const local = useMemo(() => fleet && localTo(fleet), [fleet?.currency, fleet?.timeZone]);
  if (!fleet || !scenario) return html`<${Problem} text=${error} />`;

  const twin = { fleet, plan, scenario, route, at, refresh, ...local, live: !address.asOf, stamp: `${fleet.sequence} ${version} ${fleet.now.slice(0, 16)}` };
  return html`
    <${TimeSlider} twin=${twin} now=${summary.now} asOf=${address.asOf} />
    <${Problem} text=${error} />
    <${Problem} text=${fleet.planner.failure && `The last re-plan failed: ${fleet.planner.failure}`} />
    <div class="page" key=${`${page.name} ${address.id}`}><${(address.id && page.detail) || page.view} twin=${twin} id=${address.id} /></div>`;
}

function Dashboard({ signedIn }) {
  const address = useAddress();
  const [tick, setTick] = useState(0);
  const refresh = () => setTick(last => last + 1);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || refresh(), pollMilliseconds);
    return () => clearInterval(timer);
  }, []);
  const { data, error } = useRead("/", tick);
  const fleets = data?.items ?? [];
  const summary = address.fleet ? fleets.find(fleet => fleet.id === address.fleet) : fleets[0];
  const page = summary ? pages.find(({ name }) => name === address.page) ?? pages[0] : pages.at(-1);
  useEffect(() => {
    if (summary && !address.fleet) go({ fleet: summary.id }, true);
    document.title = [address.id ?? page.title, summary?.name, "JointPm Twin"].filter(Boolean).join(" · ");
  }, [address, summary?.name]);

  return html`
    <header>
      <strong>JointPm Twin</strong>
      <nav aria-label="Pages">${summary && pages.map(each => html`<${Link} page=${each.name} aria-current=${each === page && "page"}>${each.title}<//>`)}</nav>
      ${fleets.length > 0 && html`<select aria-label="Fleet" value=${summary?.id} onChange=${event => go({ fleet: event.target.value, id: "", asOf: "" })}>
        ${fleets.map(fleet => html`<option value=${fleet.id}>${fleet.id}</option>`)}
      </select>`}
      ${signedIn && html`<${SignOut} />`}
    </header>
    <main>
      <${Problem} text=${error && `This page is out of date: ${error}`} />
      ${data && (page.view
        ? html`<${Fleet} key=${summary.id} ...${{ summary, page, address, tick, refresh }} />`
        : html`<${Setup} fleet=${summary?.id} refresh=${refresh} />`)}
    </main>`;
}

function App() {
  const session = useSession();
  return session && (session.needsKey && !session.signedIn ? html`<${SignIn} />` : html`<${Dashboard} signedIn=${session.signedIn} />`);
}

document.body.replaceChildren();
render(html`<${App} />`, document.body);
