import { html } from "../vendor/htm-preact.js";

const stateWords = { running: "● Running", down: "▲ Down", offSite: "○ Off site" };

export const Card = ({ title, children }) => html`<section aria-label=${title}><h2>${title}</h2>${children}</section>`;

export const Problem = ({ text }) => (text ? html`<p class="problem" role="alert">${text}</p>` : null);

export const Outcome = ({ action }) => html`
  <${Problem} text=${action.error} />
  <p role="status">${action.busy ? "Working…" : action.message}</p>`;

export const State = ({ state }) => html`<span class=${state}>${stateWords[state]}</span>`;

export const Options = ({ values }) => values.map(value => html`<option value=${value}>${value}</option>`);

/** Each figure is [name, value, note]. */
export function Figures({ items }) {
  const figure = ([name, value, note]) =>
    html`<div><dt>${name}</dt><dd>${value}</dd><dd class="soft">${note}</dd></div>`;
  return html`<dl class="figures">${items.map(figure)}</dl>`;
}
