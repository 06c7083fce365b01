import { html } from "../vendor/htm-preact.js";
import { post, useAction } from "../api.js";
import { fine } from "../format.js";
import { Card, Outcome } from "./basics.js";
import { Table } from "./table.js";

const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
const secondAfter = time => new Date(Date.parse(time) + 1000).toISOString();
const shown = value => (typeof value === "number" && !Number.isInteger(value) ? fine(value) : value);
const details = data =>
  Object.entries(data)
    .map(([name, value]) => `${name} ${shown(value)}`)
    .join(", ");

/** Sends one event, timed just after the fleet's now so that it follows all that is on record. */
export function record(twin, subject, type, data, time = secondAfter(twin.fleet.now)) {
  const event = { specversion: "1.0", source: "/dashboard", id: newId(), type: `jointpm.${type}`, subject, time, data };
  return post(`${twin.route}/events`, event);
}

export function Events({ twin, subject, events }) {
  const action = useAction(twin.refresh);
  const cancel = ({ source, id, time }) => {
    if (!confirm("Void this event? It stays in the log, but no longer counts.")) return;
    action.run(async () => {
      await record(twin, subject, "event.voided", { source, id }, time);
      return "Voided.";
    });
  };
  const voidButton = event => twin.live && html`<button onClick=${() => cancel(event)}>Void</button>`;
  const columns = [
    ["When", event => twin.moment(event.time)],
    ["What", event => event.type.replace(/^jointpm\.(machine\.)?/, "").replace(".", " ")],
    ["Details", event => details(event.data), "text"],
    ["Source", event => event.source],
    ["Correction", event => (event.voided ? "Voided" : voidButton(event))],
  ];
  return html`
    <${Card} title="Events">
      <${Table} rows=${events} empty="Nothing is on record yet." columns=${columns} />
      <${Outcome} action=${action} />
    <//>`;
}
