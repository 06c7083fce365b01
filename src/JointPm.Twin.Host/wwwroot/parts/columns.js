import { html } from "../vendor/htm-preact.js";
import { Link } from "../address.js";
import { fullDate, whole } from "../format.js";
import { Names } from "./basics.js";

// A column has a heading, the value by which a row is sorted and found, and a way to show (value, row).

export const text = (heading, value, show = own => own) => ({ heading, value, show });

/** It wraps. */
export const prose = (heading, value, show) => ({ ...text(heading, value, show), kind: "prose" });

export const number = (heading, value, show = whole) => ({ heading, value, show, kind: "number" });

export const date = (heading, value, show = fullDate) => text(heading, value, own => (own ? show(own) : "–"));

/** It has few values, and the list can be filtered by them. */
export const choice = (heading, value, show) => ({ ...text(heading, value, show), isFilter: true });

/** It only filters the list, and is not shown. */
export const filter = (heading, value) => ({ ...choice(heading, value), isHidden: true });

export const names = (heading, list) =>
  prose(
    heading,
    row => list(row).join(", "),
    (_, row) => html`<${Names} names=${list(row)} />`,
  );

export const link = (heading, page, id) => text(heading, id, own => html`<${Link} page=${page} id=${own}>${own}<//>`);

/** Its cells are buttons and boxes, which are not printed. */
export const action = (heading, show) => ({ heading, show: (_, row) => show(row), kind: "action" });

/** For rows that are a name and figures which are text already. They keep their order. */
export const sideBySide = (name, ...headings) => [
  { heading: name, show: (_, row) => row[0] },
  ...headings.map((heading, i) => ({ heading, show: (_, row) => row[i + 1], kind: "number" })),
];
