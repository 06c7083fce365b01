import { html } from "../vendor/htm-preact.js";
import { go, Link, queryOf } from "../address.js";
import { call, useAction } from "../api.js";
import { whole } from "../format.js";
import { Card, Outcome } from "../parts/basics.js";

const dateOrders = { dayFirst: "Day first", monthFirst: "Month first" };
const decimalMarks = { point: "Point", comma: "Comma" };

const Choice = ({ label, name, options }) => html`
  <label>
    ${label}
    <select name=${name}>
      <option value="">Work it out</option>
      ${Object.entries(options).map(([value, text]) => html`<option value=${value}>${text}</option>`)}
    </select>
  </label>`;

function LoadScenario({ fleet, refresh }) {
  const action = useAction(refresh);
  const load = async ({ name, file }) => {
    const view = await call(`/${encodeURIComponent(name)}`, { method: "PUT", body: file });
    go({ fleet: name, page: "setup" });
    return `${view.name} is loaded.`;
  };
  return html`
    <${Card} title="1. Describe the fleet">
      <p>
        A scenario lists your machines, leases and warehouses. <code>jointpm init</code> writes one to edit.
        Loading it under a name that exists revises that fleet's terms.
      </p>
      <form onSubmit=${action.submit(load)}>
        <label>Fleet name<input name="name" required defaultValue=${fleet ?? "plant"} /></label>
        <label>Scenario, in YAML or JSON<input name="file" type="file" required /></label>
        <button class="main" disabled=${action.busy}>Load the scenario</button>
      </form>
      <${Outcome} action=${action} />
    <//>`;
}

function ImportHistory({ fleet, refresh }) {
  const action = useAction(refresh);
  const send = async ({ file, ...settings }) => {
    const route = `/${encodeURIComponent(fleet)}/imports${queryOf(settings)}`;
    const { accepted, duplicates, warnings } = await call(route, { method: "POST", body: file });
    return `${whole(accepted)} events accepted, ${whole(duplicates)} duplicates. ${warnings.join(" ")}`;
  };
  return html`
    <${Card} title="2. Add its history, if you have one">
      <p>
        A table with the columns time, type and subject, and others such as hours and units.
        If a row is bad, nothing is imported. For other headings, use <code>jointpm import</code>.
      </p>
      <form onSubmit=${action.submit(send)}>
        <label>History, in CSV, XLSX or NDJSON<input name="file" type="file" required disabled=${!fleet} /></label>
        <${Choice} label="Date order" name="dateOrder" options=${dateOrders} />
        <${Choice} label="Decimal mark" name="decimal" options=${decimalMarks} />
        <button class="main" disabled=${!fleet || action.busy}>Import the history</button>
      </form>
      <${Outcome} action=${action} />
    <//>`;
}

export const Setup = ({ fleet, refresh }) => html`
  <h1>${fleet ? "Add data" : "Welcome: set up a fleet"}</h1>
  <${LoadScenario} fleet=${fleet} refresh=${refresh} />
  <${ImportHistory} fleet=${fleet} refresh=${refresh} />
  ${fleet && html`<${Card} title="3. See the plan"><p><${Link} page="">Open the overview<//> of ${fleet}.</p><//>`}`;
