import { html } from "../vendor/htm-preact.js";
import { go } from "../address.js";
import { dayLength, daysLater } from "../clock.js";

/** Moves every page to an earlier day. Its right end is live. */
export function TimeSlider({ twin, now, asOf }) {
  const { start } = twin.scenario.calendar;
  const daysTo = time => (Date.parse(time) - Date.parse(start)) / dayLength;
  const dateAfter = days => daysLater(start, days);
  const last = Math.max(0, Math.ceil(daysTo(now)));
  const chosen = asOf ? Math.round(daysTo(asOf)) : last;
  const move = ({ target }) => go({ asOf: target.valueAsNumber < last && dateAfter(target.valueAsNumber) }, true);
  const moment = twin.moment(twin.fleet.now);
  return html`
    <div class="row soft slider">
      <span id="now">${asOf ? "As it was on" : "Live,"} ${moment}</span>
      <input type="range" aria-label="Show an earlier day" aria-valuetext=${moment} hidden=${last === 0}
        min="0" max=${last} value=${chosen} onInput=${move} />
      ${asOf && html`<button onClick=${() => go({ asOf: "" })}>Back to now</button>`}
    </div>`;
}
