import { html, useState } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { useRead } from "../api.js";
import { EntryForm } from "../entries/form.js";
import { Entries } from "../entries/list.js";
import { ownSource } from "../entries/sending.js";
import { Card, Problem, Tabs } from "../parts/basics.js";

const entriesRead = 500;
const entriesOnPage = 15;
const sources = [
  [ownSource, "Typed in these pages"],
  ["", "From everywhere"],
];

function Latest({ twin }) {
  const [query, setQuery] = useState({ source: ownSource });
  const { data, error } = useRead(`${twin.route}/entries${queryOf({ ...query, limit: entriesRead })}`, twin.stamp);
  const turn = (label, after) =>
    html`<button onClick=${() => setQuery({ source: query.source, after })}>${label}</button>`;
  return html`
    <${Card} title="Latest entries">
      <${Tabs} label="Source" tabs=${sources} chosen=${query.source} choose=${source => setQuery({ source })} />
      <${Problem} text=${error} />
      ${data && html`<${Entries} twin=${twin} entries=${data.items} size=${entriesOnPage} />`}
      <p class="row">
        ${data?.next && turn(`Read the ${entriesRead} before these`, data.next)}
        ${query.after && turn("Back to the latest")}
      </p>
    <//>`;
}

export const Record = ({ twin }) => html`
  <h1>Record</h1>
  <${Card} title="A new entry"><${EntryForm} twin=${twin} /><//>
  <${Latest} twin=${twin} />`;
