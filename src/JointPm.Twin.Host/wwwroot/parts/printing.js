import { createContext, html, useEffect, useState } from "../vendor/htm-preact.js";

/** True while the page is being printed, when every list shows all of its rows. */
export const Printing = createContext(false);

export function Printable({ children }) {
  const [isPrinting, setIsPrinting] = useState(false);
  useEffect(() => {
    addEventListener("beforeprint", () => setIsPrinting(true));
    addEventListener("afterprint", () => setIsPrinting(false));
  }, []);
  return html`<${Printing.Provider} value=${isPrinting}>${children}<//>`;
}

// From a timer, because the page cannot render again while the script that prints it is still on the stack.
export function PrintButton() {
  const printAll = () => {
    dispatchEvent(new Event("beforeprint"));
    setTimeout(() => print());
  };
  return html`<button onClick=${printAll}>Print</button>`;
}
