import { useEffect, useRef, useState } from "./vendor/htm-preact.js";

export const root = "api/v1/fleets";

/** The answer's JSON, and what the twin had to assume about the request. A refusal throws, in the twin's words. */
export async function callAndHeed(route, options) {
  const response = await fetch(root + route, options);
  const body = response.status === 204 ? null : await response.json();
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  if (!response.ok) throw new Error(body.detail ?? body.title);
  return [body, decodeURIComponent(response.headers.get("JointPm-Warning") ?? "")];
}

export const call = async (route, options) => (await callAndHeed(route, options))[0];

export const post = (route, body) =>
  call(route, { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });

export const remove = route => call(route, { method: "DELETE" });

/** What some work gave, under a name, or the message of its error. */
const outcomeOf = (work, name) =>
  work.then(
    value => ({ [name]: value }),
    error => ({ error: error.message }),
  );

/**
 * Reads a route, and again whenever the stamp changes. One read is under way at a time, and the last answer stays on
 * show until the next one comes. A null route reads nothing.
 */
export function useRead(route, stamp) {
  const [answer, setAnswer] = useState({});
  const reader = useRef({}).current;
  reader.wanted = route && `${route} ${stamp}`;
  reader.route = route;
  const catchUp = async () => {
    while (!reader.busy && reader.wanted && reader.wanted !== reader.done) {
      reader.busy = true;
      reader.done = reader.wanted;
      const read = await outcomeOf(call(reader.route), "data");
      setAnswer(last => ({ data: last.data, ...read }));
      reader.busy = false;
    }
  };
  useEffect(() => {
    catchUp();
  }, [route, stamp]);
  return route ? answer : {};
}

/** Wraps something that a person does, so that the page can show that it is under way and how it ended. */
export function useAction(afterwards) {
  const [state, setState] = useState({});
  const run = async work => {
    setState({ busy: true });
    setState(await outcomeOf(work(), "message"));
    afterwards?.();
  };
  const submit = work => event => {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(event.target));
    run(() => work(fields));
  };
  return { ...state, run, submit };
}
