import { html, useContext, useEffect, useLayoutEffect, useRef, useState } from "../vendor/htm-preact.js";
import { capital, mostNamesListed, whole } from "../format.js";
import { Printing } from "./printing.js";

export const stateWords = { running: "● Running", down: "▲ Down", offSite: "○ Off site" };

export const Card = ({ title, children, ...rest }) =>
  html`<section aria-label=${title} ...${rest}><h2>${title}</h2>${children}</section>`;

export const Problem = ({ text }) => (text ? html`<p class="problem" role="alert">${capital(text)}</p>` : null);

export const Warning = ({ text }) => (text ? html`<p class="warning">▲ ${text}</p>` : null);

export const Outcome = ({ action }) => html`
  <${Problem} text=${action.error} />
  <p role="status">${action.busy ? "Working…" : action.message}</p>`;

export const State = ({ state }) => html`<span class=${state}>${stateWords[state]}</span>`;

/** Of an object that gives each value its words. */
export const Options = ({ words }) =>
  Object.entries(words).map(([value, text]) => html`<option value=${value}>${text}</option>`);

export const Tick = ({ label, isTicked, onChange }) => html`
  <label>
    <input type="checkbox" checked=${Boolean(isTicked)} onChange=${event => onChange(event.target.checked)} /> ${label}
  </label>`;

/** Each figure is [name, value, note]. */
export function Figures({ items }) {
  const figure = ([name, value, note]) =>
    html`<div><dt>${name}</dt><dd>${value}</dd>${note && html`<dd class="soft">${note}</dd>`}</div>`;
  return html`<dl class="figures">${items.map(figure)}</dl>`;
}

/** What most readers do not need. It is made only once it is opened. */
export function More({ title, children }) {
  const [isOpen, setIsOpen] = useState(false);
  return html`
    <details onToggle=${event => setIsOpen(event.target.open)}>
      <summary>${title}</summary>
      ${isOpen && children}
    </details>`;
}

/** The first few of many names, and a button for the rest. */
export function Names({ names }) {
  const [isExpanded, setIsExpanded] = useState(false);
  const isPrinting = useContext(Printing);
  const hidden = names.length - mostNamesListed;
  if (hidden <= 0 || isPrinting) return names.join(", ");

  return html`
    ${(isExpanded ? names : names.slice(0, mostNamesListed)).join(", ")}${" "}
    <button class="link" aria-expanded=${String(isExpanded)} onClick=${() => setIsExpanded(!isExpanded)}>
      ${isExpanded ? "Show fewer" : `and ${whole(hidden)} more`}
    </button>`;
}

/** Each tab is [key, title]. */
export function Tabs({ label, tabs, chosen, choose }) {
  const tab = ([key, title]) =>
    html`<button type="button" aria-pressed=${String(key === chosen)} onClick=${() => choose(key)}>${title}</button>`;
  return html`<div class="tabs" role="group" aria-label=${label}>${tabs.map(tab)}</div>`;
}

/** Open for as long as it is rendered. The browser keeps the focus inside, and closes it on Escape. */
export function Dialog({ title, onClose, children }) {
  const dialog = useRef();
  useLayoutEffect(() => {
    const element = dialog.current;
    element.showModal();
    return () => element.close();
  }, []);
  return html`
    <dialog ref=${dialog} aria-label=${title} onCancel=${onClose}>
      <div class="row"><h2>${title}</h2><button type="button" onClick=${onClose}>Close</button></div>
      ${children}
    </dialog>`;
}

/** Work that is under way, with how long it has taken. Without a share, the bar only shows that it goes on. */
export function Progress({ label, share, children }) {
  const [elapsed, setElapsed] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setElapsed(seconds => seconds + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  const bar =
    share === undefined
      ? html`<progress key="endless" aria-label=${label} />`
      : html`<progress key="measured" aria-label=${label} value=${share} />`;
  return html`
    <p class="row">
      ${bar}<span role="status">${label}…</span>
      ${elapsed > 0 && html`<span class="soft">${whole(elapsed)} s</span>`}${children}
    </p>`;
}

/** A place to drop a file, which is a file chooser too. */
export function FileDrop({ label, onFile }) {
  const [isOver, setIsOver] = useState(false);
  const over = event => {
    event.preventDefault();
    setIsOver(event.type === "dragover");
  };
  const drop = event => {
    over(event);
    if (event.dataTransfer.files.length > 0) onFile(event.dataTransfer.files[0]);
  };
  const choose = ({ target }) => {
    if (target.files.length > 0) onFile(target.files[0]);
    // So that the same file can be chosen again once it has been mended.
    target.value = "";
  };
  return html`
    <label class=${isOver ? "drop over" : "drop"} onDragOver=${over} onDragLeave=${over} onDrop=${drop}>
      <span><b>${label}</b><br />Drop the file here, or <u>choose it</u>.</span>
      <input type="file" class="unseen" onChange=${choose} />
    </label>`;
}
