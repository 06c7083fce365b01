import { html, useEffect, useMemo, useRef, useState } from "./vendor/htm-preact.js";
import { exchange, useRead } from "./api.js";
import { clockOf } from "./clock.js";
import { EntryDialog } from "./entries/form.js";
import { Toast } from "./entries/toast.js";
import { localTo } from "./format.js";
import { useStream } from "./live.js";
import { Problem, Progress } from "./parts/basics.js";
import { TimeSlider } from "./parts/time-slider.js";
import { plainWords } from "./words/plain.js";

const minuteLength = 60_000;

const minuteOf = time => Math.floor(Date.parse(time) / minuteLength);

/** A count to read by, and a way to raise it. */
function useCount() {
  const [count, setCount] = useState(0);
  return [count, () => setCount(last => last + 1)];
}

/** How often a value has changed since it was first known. */
function useChanges(value) {
  const seen = useRef({ count: 0 }).current;
  if (value && seen.value && value !== seen.value) seen.count += 1;
  seen.value = value ?? seen.value;
  return seen.count;
}

const stateOf = (sequence, { version, solving, failure }, time) =>
  [sequence, version, solving, failure, minuteOf(time)].join();

/** A fleet's view and its terms, read again whenever the stream tells of something newer. */
function useFleet(route, viewRoute, onRevised) {
  const [views, refresh] = useCount();
  const [revisions, refreshTerms] = useCount();
  const { data: fleet, error } = useRead(viewRoute, views);
  const { data: terms, error: termsError } = useRead(`${route}/scenario`, revisions, exchange);
  const { latest: notice, isCut } = useStream(`${route}/stream?changes=true`, "state");
  useEffect(() => {
    if (!notice) return;

    const known = fleet && stateOf(fleet.sequence, fleet.planner, fleet.now);
    if (error || (fleet && known !== stateOf(notice.sequence, notice.planner, notice.minute))) refresh();
    if (termsError || (terms && terms.tag !== notice.revision)) refreshTerms();
  }, [notice, Boolean(fleet), Boolean(terms)]);
  useEffect(() => {
    if (revisions > 0) onRevised();
  }, [terms?.tag]);

  const losses = useChanges(notice?.losses);
  const cut = isCut && "The twin does not answer, so this page may be out of date. It goes on trying.";
  return { fleet, terms, refresh, refreshTerms, now: notice?.minute, losses, error: error ?? termsError ?? cut };
}

/** Reads what all pages of a fleet share, and gives it to the chosen one as `twin`. */
export function Fleet({ summary, page, address, forms, session, onRevised }) {
  const route = `/${encodeURIComponent(summary.id)}`;
  const asOf = page.hasPast && address.asOf;
  const at = path => {
    const separator = path.includes("?") ? "&" : "?";
    return route + path + (asOf ? `${separator}asOf=${encodeURIComponent(asOf)}` : "");
  };
  const { fleet, terms, refresh, refreshTerms, now, losses, error } = useFleet(route, at(""), onRevised);
  const [notice, tell] = useState(null);
  const [entry, ask] = useState(null);
  const scenario = terms?.body;
  const local = useMemo(() => fleet && localTo(fleet), [fleet?.currency, fleet?.timeZone]);
  const clock = useMemo(() => fleet && scenario && clockOf(fleet, scenario), [fleet, scenario]);
  const plain = useMemo(() => plainWords(forms.terms), [forms]);

  // On another page, nobody would know any more what Undo undoes.
  useEffect(() => tell(last => (last?.undo || last?.error ? null : last)), [page, address.id]);
  if (!fleet || !scenario) return html`<${Problem} text=${error} />`;

  const twin = {
    ...{ fleet, scenario, forms, session, route, at, plain, ...local },
    ...{ refresh, refreshTerms, tell, ask },
    revision: terms.tag,
    plant: { currency: fleet.currency, period: scenario.calendar.period },
    today: local.date(fleet.now),
    now: clock,
    live: !asOf,
    // Pages read again when this changes.
    stamp: `${fleet.sequence} ${fleet.planner.version} ${minuteOf(fleet.now)} ${losses}`,
  };
  const view = (address.id && page.detail) || page.view;
  const { failure, solving } = fleet.planner;
  return html`
    <div class="row tools status">
      ${page.hasPast && html`<${TimeSlider} twin=${twin} now=${now ?? summary.now} asOf=${asOf} />`}
      ${solving && html`<${Progress} label="Planning" />`}
    </div>
    <${Problem} text=${error} />
    <${Problem} text=${failure && `The last attempt to plan failed: ${plain(failure)}`} />
    <div class="page" key=${`${page.name} ${address.id}`}><${view} twin=${twin} id=${address.id} /></div>
    ${entry && html`<${EntryDialog} twin=${twin} entry=${entry} onClose=${() => ask(null)} />`}
    <${Toast} notice=${notice} tell=${tell} />`;
}
