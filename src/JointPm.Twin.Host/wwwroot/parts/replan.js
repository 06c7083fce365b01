import { html } from "../vendor/htm-preact.js";
import { post } from "../api.js";
import { useTask } from "../entries/sending.js";

/** Asks for a new plan. The pages hear of it from the stream. */
export async function replan(twin) {
  await post(`${twin.route}/plans`);
  twin.refresh();
}

export function ReplanButton({ twin }) {
  const task = useTask(twin, twin.fleet);
  const isBusy = !twin.live || task.isBusy || twin.fleet.planner.solving;
  return html`
    <button class="main" disabled=${isBusy} onClick=${() => task.run(() => replan(twin))}>
      ${twin.fleet.planner.version ? "Plan again" : "Make a plan"}
    </button>`;
}
