import { html } from "../vendor/htm-preact.js";
import { useRead } from "../api.js";
import { Card } from "./basics.js";
import { Table } from "./table.js";

const columns = [
  ["In doubt", doubt => doubt.message, "text"],
  ["Until it is settled", doubt => doubt.assumed, "text"],
];

/** What the twin set aside or assumed, of one subject or of all. With no doubt there is no card. */
export function Doubts({ twin, subject, size }) {
  const query = subject === undefined ? "" : `?${new URLSearchParams({ subject })}`;
  const doubts = useRead(twin.at(`/doubts${query}`), twin.stamp).data?.items ?? [];
  const table = html`<${Table} rows=${doubts} size=${size} columns=${columns} />`;
  return doubts.length > 0 && html`<${Card} title="Doubts">${table}<//>`;
}
