import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { queryOf } from "../address.js";
import { call, remove, useAction, useRead } from "../api.js";
import { capital, counted } from "../format.js";
import { Card, Figures, More, Outcome, Problem, Warning } from "../parts/basics.js";
import { action, choice, prose, text } from "../parts/columns.js";
import { Table } from "../parts/table.js";

// Beside the fleets, not under them.
const connectionsRoute = "/../connections";
const lettersRoute = "/../dead-letters";

// No fleet's stream tells of these, so the page asks again while it is in view.
const refreshMilliseconds = 3000;

const moments = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

const when = (heading, time) =>
  text(
    heading,
    row => Date.parse(time(row)) || 0,
    own => (own ? moments.format(own) : "–"),
  );

const aliveInWords = ({ alive }) => (alive ? "● Alive" : "▲ Not alive");

const Alive = ({ of }) => html`<span class=${of.alive ? "running" : "down"}>${aliveInWords(of)}</span>`;

const send = route => call(route, { method: "POST" });

/** A count that rises as time passes, and a way to raise it now. */
function useTicks() {
  const [ticks, setTicks] = useState(0);
  const tick = () => setTicks(last => last + 1);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || tick(), refreshMilliseconds);
    return () => clearInterval(timer);
  }, []);
  return [ticks, tick];
}

function Peers({ connection }) {
  const columns = [
    text("Node or device", peer => peer.name),
    choice("State", aliveInWords, (_, peer) => html`<${Alive} of=${peer} />`),
    when("Last message", peer => peer.lastMessageAt),
    prose("Note", peer => peer.note ?? ""),
  ];
  return html`<${Table} label=${`Behind ${connection.name}`} rows=${connection.peers} columns=${columns} />`;
}

function Connection({ connection, refresh }) {
  const { name, protocol, address, since, problem, lastMessageAt, lastMessage } = connection;
  const resuming = useAction(refresh);
  const resume = () => resuming.run(() => send(`${connectionsRoute}/${encodeURIComponent(name)}/resume`));
  const figures = [
    ["State", html`<${Alive} of=${connection} />`, since && `since ${moments.format(new Date(since))}`],
    ["Last message", lastMessageAt ? moments.format(new Date(lastMessageAt)) : "None yet", lastMessage],
    ["Set aside", counted(connection.deadLetters, "message")],
  ];
  return html`
    <${Card} title=${`${protocol} at ${address}`} class="connection">
      <${Figures} items=${figures} />
      <${Warning} text=${problem && `${capital(problem)}.`} />
      ${connection.stopped && html`<p><button disabled=${resuming.busy} onClick=${resume}>Resume</button></p>`}
      <${Problem} text=${resuming.error} />
      ${connection.peers.length > 0 && html`<${Peers} connection=${connection} />`}
    <//>`;
}

async function retryAll() {
  const total = { taken: 0, left: 0 };
  let after;
  do {
    const page = await send(`${lettersRoute}/retry${queryOf({ after, limit: 1000 })}`);
    total.taken += page.taken;
    total.left += page.left;
    after = page.next;
  } while (after);
  return `The twin took ${counted(total.taken, "message")}, and left ${counted(total.left, "message")} aside.`;
}

function DeadLetters({ ticks, refresh }) {
  const [after, setAfter] = useState();
  const { data, error } = useRead(lettersRoute + queryOf({ after }), ticks);
  const work = useAction(refresh);
  const routeOf = letter => `${lettersRoute}/${encodeURIComponent(letter.id)}`;
  const retry = letter => work.run(() => send(`${routeOf(letter)}/retry`).then(() => "The twin took the message."));
  const discard = letter =>
    confirm("Discard this message for good?") && work.run(() => remove(routeOf(letter)).then(() => "It is discarded."));
  const buttons = letter => html`
    <span class="buttons">
      <button disabled=${work.busy} onClick=${() => retry(letter)}>Try again</button>
      <button disabled=${work.busy} onClick=${() => discard(letter)}>Discard</button>
    </span>`;
  const content = (reason, letter) =>
    html`${capital(reason)}<${More} title="The message"><code>${letter.payload}</code><//>`;
  const columns = [
    when("Came", letter => letter.receivedAt),
    choice("Connection", letter => letter.connection),
    text("From", letter => letter.topic),
    prose("Why it was not taken", letter => letter.reason, content),
    action("Answer", buttons),
  ];
  const letters = data?.items.toSorted((a, b) => Date.parse(b.receivedAt) - Date.parse(a.receivedAt)) ?? [];
  const turn = (label, to) => html`<button onClick=${() => setAfter(to)}>${label}</button>`;
  const all = html`<button disabled=${work.busy} onClick=${() => work.run(retryAll)}>Try them all again</button>`;
  return html`
    <${Card} title="Messages set aside">
      <p class="soft">These dead letters count for nothing yet. Mend what the reason names, then try them again.</p>
      <${Problem} text=${error} />
      <${Table} label="Dead letters" rows=${letters} columns=${columns} keyOf=${letter => letter.id}
        empty="There are none." />
      <p class="row">
        ${letters.length > 0 && all}${data?.next && turn("Read more", data.next)}${after && turn("Back to the first")}
      </p>
      <${Outcome} action=${work} />
    <//>`;
}

/** They belong to the twin as a whole, so the page needs no plant. */
export function Connections() {
  const [ticks, refresh] = useTicks();
  const { data, error } = useRead(connectionsRoute, ticks);
  const card = connection => html`<${Connection} key=${connection.name} ...${{ connection, refresh }} />`;
  const none = html`
    <p class="soft">
      No machine is connected. Whoever runs the twin can start it with --mqtt, --sparkplug or --mtconnect.
    </p>`;
  return html`
    <div class="page">
      <h1>Connections</h1>
      <${Problem} text=${error} />
      ${data?.items.length === 0 ? none : data?.items.map(card)}
      ${data && html`<${DeadLetters} ticks=${ticks} refresh=${refresh} />`}
    </div>`;
}
