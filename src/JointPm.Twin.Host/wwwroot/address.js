import { html, useLayoutEffect, useState } from "./vendor/htm-preact.js";

// All that the page shows follows from its query, so any view can be shared.
const current = () => Object.fromEntries(new URLSearchParams(location.search));
const addressOf = changes => queryOf({ ...current(), ...changes });

/** Empty values are left out. */
export const queryOf = values => `?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;

export function go(changes, replace = false) {
  history[replace ? "replaceState" : "pushState"](null, "", addressOf(changes));
  dispatchEvent(new PopStateEvent("popstate"));
}

export function useAddress() {
  const [address, setAddress] = useState(current);
  useLayoutEffect(() => addEventListener("popstate", () => setAddress(current())), []);
  return address;
}

export function Link({ page, id, children, ...rest }) {
  const follow = event => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go({ page, id });
    scrollTo(0, 0);
  };
  return html`<a href=${addressOf({ page, id })} onClick=${follow} ...${rest}>${children}</a>`;
}
