import { html } from "../vendor/htm-preact.js";
import { go, Link } from "../address.js";
import { callAndHeed, root, useAction } from "../api.js";
import { Card, Outcome } from "../parts/basics.js";
import { ImportHistory, PastImports } from "./imports.js";

function LoadScenario({ fleet, refresh }) {
  const action = useAction(refresh);
  const workbook = `${root}/${encodeURIComponent(fleet)}/scenario.xlsx`;
  const load = async ({ name, file }) => {
    const [view, warnings] = await callAndHeed(`/${encodeURIComponent(name)}`, { method: "PUT", body: file });
    go({ fleet: name, page: "setup" });
    return `${view.name} is loaded. ${warnings}`;
  };
  return html`
    <${Card} title="1. Describe the fleet">
      <p>
        A scenario lists your machines, leases and warehouses. <code>jointpm init plant.xlsx</code> writes a${" "}
        workbook to fill in. Loading it under a name that exists revises that fleet's terms.
      </p>
      ${fleet && html`<p><a href=${workbook}>Download this fleet's terms as a workbook</a></p>`}
      <form onSubmit=${action.submit(load)}>
        <label>Fleet name<input name="name" required defaultValue=${fleet ?? "plant"} /></label>
        <label>Scenario, as a workbook, YAML or JSON<input name="file" type="file" required /></label>
        <button class="main" disabled=${action.busy}>Load the scenario</button>
      </form>
      <${Outcome} action=${action} />
    <//>`;
}

export const Setup = ({ fleet, stamp, refresh }) => html`
  <h1>${fleet ? "Add data" : "Welcome: set up a fleet"}</h1>
  <${LoadScenario} fleet=${fleet} refresh=${refresh} />
  <${ImportHistory} key=${fleet} fleet=${fleet} refresh=${refresh} />
  ${fleet && html`<${PastImports} fleet=${fleet} stamp=${stamp} refresh=${refresh} />`}
  ${fleet && html`<${Card} title="3. See the plan"><p><${Link} page="">Open the overview<//> of ${fleet}.</p><//>`}`;
