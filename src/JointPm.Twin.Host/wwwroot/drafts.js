import { useState } from "./vendor/htm-preact.js";

const prefix = "jointpm ";

// A browser may forbid storage, or have no room left. The draft then lasts until the page is closed.
function load(name) {
  try {
    return JSON.parse(localStorage.getItem(prefix + name));
  } catch {
    return null;
  }
}

/** False if it could not be kept. Null removes it. */
function keep(name, value) {
  try {
    localStorage.removeItem(prefix + name);
    if (value !== null) localStorage.setItem(prefix + name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** State that survives a reload: [the draft or null, its setter, whether it is safely kept]. */
export function useDraft(name) {
  const [state, setState] = useState(() => ({ draft: load(name), isKept: true }));
  const change = draft => setState({ draft, isKept: keep(name, draft) });
  return [state.draft, change, state.isKept];
}

/** Drafts hold a plant's prices, and the next person at this browser may have no key to see them. */
export function forgetDrafts() {
  const names = Object.keys(localStorage).filter(name => name.startsWith(prefix));
  names.forEach(name => localStorage.removeItem(name));
}

/** The name under which this browser's changes are listed, in a twin that has no keys. */
export const author = {
  get: () => (load("author") ?? "").toWellFormed(),
  set: name => keep("author", name.trim() || null),
};
