import { html, useEffect, useRef } from "../vendor/htm-preact.js";
import { counted } from "../format.js";

const mostListed = 8;

/** All that stands in the way, each with a link to its sheet. It takes the focus, so that it is not missed. */
export function ProblemList({ problems, plain = text => text, onChoose }) {
  const box = useRef();
  useEffect(() => box.current?.focus(), [problems]);
  if (problems.length === 0) return null;

  const link = problem => html`<button class="link" onClick=${() => onChoose(problem)}>${problem.place}</button>`;
  const item = problem =>
    html`<li>${problem.sheet ? link(problem) : problem.place}${problem.place && ": "}${plain(problem.cause)}</li>`;
  const more = problems.length - mostListed;
  return html`
    <div class="problem" role="alert" tabindex="-1" ref=${box}>
      <b>${counted(problems.length, "thing")} to put right first</b>
      <ul>${problems.slice(0, mostListed).map(item)}${more > 0 && html`<li>and ${more} more</li>`}</ul>
    </div>`;
}

/** The same problems with one of them first, which is the one that its sheet turns to. */
export const withFirst = (problems, chosen) => [{ ...chosen }, ...problems.filter(problem => problem !== chosen)];
