import { html, useState } from "../../vendor/htm-preact.js";
import { daysLater, instantOf } from "../../clock.js";
import { Box } from "../../editing/field.js";
import { readCell } from "../../editing/values.js";
import { useRecorder, useTask } from "../../entries/sending.js";
import { weekday } from "../../format.js";

const amount = { kind: "number", least: 0, term: {} };

// An earlier day's entry is put in its middle, so that it is at most half a day out.
const midday = "12:00";

/** Records the entries that a function gives. It may throw, or give none if the planner thought better of it. */
export function TaskButton({ twin, work, entries, message, onDone, children, ...rest }) {
  const record = useRecorder(twin);
  const task = useTask(twin, work);
  const send = async () => {
    const own = entries();
    if (own.length === 0) return false;

    await record(own, message);
    return onDone?.();
  };
  return (
    twin.live && html`<button ...${rest} disabled=${task.isBusy} onClick=${() => task.run(send)}>${children}</button>`
  );
}

/** The amounts that have been typed over those that a card suggests, by any key. */
export function useAmounts() {
  const [typed, setTyped] = useState(new Map());
  const cellOf = (key, suggested) => (typed.has(key) ? typed.get(key) : suggested);
  return {
    /** Undefined for an empty box. One that cannot be read throws. */
    valueOf(key, suggested) {
      const { value, problem } = readCell(amount, cellOf(key, suggested));
      if (problem) throw new Error(`Nothing was recorded: ${problem}.`);
      return value;
    },
    peek: (key, suggested) => readCell(amount, cellOf(key, suggested)).value,
    box: (key, suggested, label) => html`
      <span class="amount">
        <${Box} field=${amount} cell=${cellOf(key, suggested)} aria-label=${label}
          onChange=${cell => setTyped(last => new Map(last).set(key, cell))} />
      </span>`,
    forget: keys => setTyped(last => new Map([...last].filter(([key]) => !keys.includes(key)))),
  };
}

/** For work that is ticked off days after it was done: [its time, or undefined for now; the chooser]. */
export function useDay(twin, work, label) {
  const [chosen, choose] = useState("");
  const days = [];
  for (let day = twin.date(work.start); day < twin.today; day = daysLater(day, 1)) days.push(day);
  const day = days.includes(chosen) ? chosen : "";
  const chooser = html`
    <p class="tools">
      <label>
        ${label}${" "}
        <select value=${day} onChange=${event => choose(event.target.value)}>
          <option value="">just now</option>
          ${days.map(own => html`<option value=${own}>on ${weekday(own)}</option>`)}
        </select>
      </label>
    </p>`;
  const time = day ? instantOf(`${day}T${midday}`, twin.fleet.timeZone) : undefined;
  return [time, twin.live && days.length > 0 && chooser];
}

/** The time of a total for the period so far. */
export const reportTime = (twin, work) =>
  new Date(Math.max(...[twin.now(), work.reportUntil].map(Date.parse))).toISOString();
