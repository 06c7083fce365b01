import { html } from "../vendor/htm-preact.js";
import { capital } from "../format.js";

/**
 * How the last action ended: {message, undo} or {error}. It stays until it is closed, so that there is time to undo.
 */
export function Toast({ notice, tell }) {
  const undo = () => {
    tell({ message: "Undoing…" });
    notice.undo().then(
      () => tell({ message: "That is undone." }),
      error => tell({ error: error.message, undo: notice.undo }),
    );
  };
  const content = () => html`
    <div class=${notice.error ? "problem" : null}>
      <span role=${notice.error ? "alert" : null}>${notice.error ? capital(notice.error) : notice.message}</span>
      ${notice.undo && html`<button onClick=${undo}>Undo</button>`}
      <button aria-label="Close this message" onClick=${() => tell(null)}>✕</button>
    </div>`;
  return html`<aside class="toast" aria-label="Last action" aria-live="polite">${notice && content()}</aside>`;
}
