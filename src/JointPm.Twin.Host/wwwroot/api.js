import { useLayoutEffect, useRef, useState } from "./vendor/htm-preact.js";
import { author } from "./drafts.js";

export const root = "api/v1/fleets";

const unreachable = "The twin cannot be reached. Check that it is running, and try again.";

/** The twin's no, in its own words. Each of its problems is {field, cause}. */
export class Refusal extends Error {
  constructor(status, { detail, title, errors }) {
    super(detail ?? title ?? `The twin answered with status ${status}.`);
    this.status = status;
    this.problems = errors ?? [];
  }
}

/** The body of an answer. A refusal throws, even one from a proxy that is not JSON. */
function bodyOf(status, text) {
  if (status === 401) dispatchEvent(new Event("unauthorized"));
  if (status < 400) return text ? JSON.parse(text) : null;
  throw new Refusal(status, text.startsWith("{") ? JSON.parse(text) : {});
}

/** The answer's JSON, with its tag and with what the twin had to assume about the request. */
export async function exchange(route, options = {}) {
  const headers = { "JointPm-Author": encodeURIComponent(author.get()), ...options.headers };
  const response = await fetch(root + route, { ...options, headers }).catch(() => {
    throw new Error(unreachable);
  });
  return {
    body: bodyOf(response.status, await response.text()),
    tag: decodeURIComponent(response.headers.get("ETag")?.split('"')[1] ?? ""),
    warning: decodeURIComponent(response.headers.get("JointPm-Warning") ?? ""),
  };
}

export const call = async (route, options) => (await exchange(route, options)).body;

export const post = (route, body) =>
  call(route, { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });

export const remove = route => call(route, { method: "DELETE" });

/** The last whole one of some server-sent events, as [its kind, its data]. */
function lastEventIn(text) {
  const [, kind, data] = [...text.matchAll(/^event: (\w+)\ndata: (.*)\n\n/gm)].at(-1) ?? [];
  return [kind, data && JSON.parse(data)];
}

function resultOf({ status, responseText }) {
  if (status >= 400) return bodyOf(status, responseText);

  const [kind, data] = lastEventIn(responseText);
  if (kind === "problem") throw new Refusal(data.status, data);
  if (kind !== "result") throw new Error("The twin broke off. See whether the file is listed, and if not, try again.");
  return data;
}

/**
 * Posts a form with a file. It tells first what share has gone, as {sent}, which fetch could not, and then how many
 * rows the twin has read, as {rows, of}.
 */
export function upload(route, form, onProgress) {
  const answered = new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.upload.onprogress = event => onProgress({ sent: event.loaded / event.total });
    request.onprogress = () => {
      const [kind, data] = lastEventIn(request.responseText);
      if (kind === "progress") onProgress(data);
    };
    request.onload = () => resolve(request);
    request.onerror = () => reject(new Error(`${unreachable} If the file has changed since, choose it again.`));
    request.open("POST", root + route);
    request.setRequestHeader("Accept", "text/event-stream");
    request.send(form);
  });
  return answered.then(resultOf);
}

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
export function useRead(route, stamp, read = call) {
  const [answer, setAnswer] = useState({});
  const reader = useRef({}).current;
  reader.wanted = route && `${route} ${stamp}`;
  reader.route = route;
  const catchUp = async () => {
    while (!reader.busy && reader.wanted && reader.wanted !== reader.done) {
      reader.busy = true;
      reader.done = reader.wanted;
      const outcome = await outcomeOf(read(reader.route), "data");
      setAnswer(last => ({ data: last.data, ...outcome }));
      reader.busy = false;
    }
  };
  useLayoutEffect(() => {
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
