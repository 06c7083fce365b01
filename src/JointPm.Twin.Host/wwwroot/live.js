import { useEffect, useState } from "./vendor/htm-preact.js";
import { root } from "./api.js";

const retryMilliseconds = 3000;

function useIsInView() {
  const [isInView, setIsInView] = useState(!document.hidden);
  useEffect(() => {
    const look = () => setIsInView(!document.hidden);
    document.addEventListener("visibilitychange", look);
    return () => document.removeEventListener("visibilitychange", look);
  }, []);
  return isInView;
}

/**
 * The latest event of one kind from a stream, as {latest, isCut}. A hidden page lets go of its stream, since a browser
 * allows only six to one server.
 */
export function useStream(route, kind, isLast = () => false) {
  const [state, setState] = useState({});
  const [attempt, setAttempt] = useState(0);
  const isInView = useIsInView();
  useEffect(() => {
    if (!route || !isInView) return undefined;

    let retry;
    const source = new EventSource(root + route);
    source.addEventListener(kind, event => {
      const latest = JSON.parse(event.data);
      setState({ route, latest });
      if (isLast(latest)) source.close();
    });
    source.onerror = () => {
      source.close();
      setState(last => ({ ...(last.route === route && last), route, isCut: true }));
      // The stream does not say why it ended, and a revoked key is one cause.
      dispatchEvent(new Event("unauthorized"));
      retry = setTimeout(() => setAttempt(attempt + 1), retryMilliseconds);
    };
    return () => {
      source.close();
      clearTimeout(retry);
    };
  }, [route, isInView, attempt]);
  return state.route === route ? state : {};
}

/** A replay's or a what-if's report, for as long as it changes. */
export function useJob(route) {
  const { latest, isCut } = useStream(route && `${route}/stream`, "report", report => report.status !== "running");
  return { report: latest, error: isCut && "This cannot be read just now. It may have been discarded." };
}
