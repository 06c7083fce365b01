import { useRef, useState } from "../vendor/htm-preact.js";
import { post } from "../api.js";

export const ownSource = "/dashboard";

export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** An entry is {type, subject, data, time}. Without a time it happened just now. */
function eventsOf(twin, entries, batch) {
  const now = twin.now();
  return entries.map(({ type, subject, data = {}, time = now }, i) => ({
    specversion: "1.0",
    source: ownSource,
    id: `${batch}-${i}`,
    type: `jointpm.${type}`,
    subject,
    time,
    data,
  }));
}

/** Takes events back. They stay in the log, and no longer count. */
export async function undo(twin, events) {
  const voids = events.map(({ subject, time, source, id }) => ({
    type: "event.voided",
    subject,
    time,
    data: { source, id },
  }));
  await post(`${twin.route}/events`, eventsOf(twin, voids, newId()));
  twin.refresh();
}

/**
 * Gives a function that records some entries, all or none, and offers to undo them. Their ids change only once they
 * are on record, so that trying again after a lost answer records nothing twice.
 */
export function useRecorder(twin) {
  const batch = useRef();
  return async (entries, message) => {
    const events = eventsOf(twin, entries, (batch.current ??= newId()));
    const { duplicates } = await post(`${twin.route}/events`, events);
    batch.current = null;
    const repeat = "The first try had been recorded after all, and that one stands. Check it on the page Record.";
    twin.tell({ message: duplicates > 0 ? repeat : message, undo: () => undo(twin, events) });
    twin.refresh();
  };
}

/**
 * For a button on a list: {run, isBusy}. It stays busy until the list has been read again, since the task that it
 * finished is on show until then. A failure is told at the foot of the window.
 */
export function useTask(twin, list) {
  const [busyWith, setBusyWith] = useState(null);
  const latest = useRef();
  latest.current = list;
  const run = async work => {
    setBusyWith("work");
    try {
      const isDone = (await work()) !== false;
      setBusyWith(isDone ? latest.current : null);
    } catch (error) {
      twin.tell({ error: twin.plain(error.message) });
      setBusyWith(null);
    }
  };
  return { run, isBusy: busyWith === "work" || busyWith === list };
}
