import { html, useEffect, useState } from "../vendor/htm-preact.js";
import { useAction } from "../api.js";
import { forgetDrafts } from "../drafts.js";
import { Card, Outcome } from "../parts/basics.js";

const session = "api/v1/session";

/**
 * Null until the twin has said whether it needs a key, and whether this browser has one. A refused request asks again.
 */
export function useSession() {
  const [state, setState] = useState(null);
  const ask = () =>
    fetch(session)
      .then(response => response.json())
      .then(setState, () => setState(last => last ?? {}));
  useEffect(() => {
    ask();
    addEventListener("unauthorized", ask);
  }, []);
  return state;
}

export function SignIn() {
  const action = useAction();
  const signIn = async ({ key }) => {
    const headers = { Authorization: `Bearer ${encodeURIComponent(key.trim())}` };
    const response = await fetch(session, { method: "POST", headers });
    if (response.status === 401) throw new Error("That key is not known, or has been revoked.");
    if (!response.ok) throw new Error((await response.json()).detail);
    location.reload();
  };
  return html`
    <header><strong>JointPm Twin</strong></header>
    <main>
      <h1>Sign in</h1>
      <${Card} title="This twin needs a key">
        <p>Whoever runs it can make you one with <code>jointpm keys create --role admin</code>.</p>
        <p class="soft">With the role read you can only look. With read and ingest you can record too.</p>
        <form class="row labelled" onSubmit=${action.submit(signIn)}>
          <label>API key<input name="key" type="password" autocomplete="current-password" required /></label>
          <button class="main" disabled=${action.busy}>Sign in</button>
        </form>
        <${Outcome} action=${action} />
      <//>
    </main>`;
}

export function SignOut() {
  const signOut = async () => {
    await fetch(session, { method: "DELETE" });
    forgetDrafts();
    location.reload();
  };
  return html`<button onClick=${signOut}>Sign out</button>`;
}
