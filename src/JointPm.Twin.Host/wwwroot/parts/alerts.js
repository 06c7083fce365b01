import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { Card, Problem } from "./basics.js";
import { prose } from "./columns.js";
import { Table } from "./table.js";

const alertsOnPage = 5;

// These have cards of their own, with their buttons.
const shownElsewhere = ["doubt", "learningShock", "leaseNoticeNear", "sessionLost"];

/** With no alert there is no card. */
export function Alerts({ twin }) {
  const { data, error } = useRead(twin.at("/alerts"), twin.stamp);
  const alerts = data?.items.filter(alert => !shownElsewhere.includes(alert.kind)) ?? [];
  const columns = [prose("Needs attention", alert => `▲ ${twin.plain(alert.message)}`)];
  if (alerts.length === 0) return html`<${Problem} text=${error} />`;

  return html`
    <${Card} title="Alerts"><${Table} label="Alerts" rows=${alerts} size=${alertsOnPage} columns=${columns} /><//>`;
}
