// Numbers, names and colours as the page shows them.

import { start } from "./start.js";

/** @import { Kind } from "../types/page.js" */

/** @type {Kind[]} */
export const KINDS = ["program", "static", "spill", "call"];

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 2 });

/** @type {(value: number) => string} */
export const count = (value) => WHOLE.format(value);

/**
 * At most four characters.
 * @type {(value: number) => string}
 */
export const compact = (value) => (Math.abs(value) < 1000 ? String(value) : COMPACT.format(value).replace("K", "k"));

/** @type {(value: number, noun: string) => string} */
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** @type {(ratio: number) => string} */
export const times = (ratio) => (ratio < 100 ? ratio.toFixed(2) : compact(Math.round(ratio)));

/** @type {<T>(items: T[]) => T[]} */
export const distinct = (items) => [...new Set(items)];

/** @type {(values: number[]) => number} */
export const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

/** @type {(values: number[]) => number} */
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/**
 * The source's name for a variable: `i` for its web `i.1`, and for an inlined `f.i`.
 * @type {(name: string) => string}
 */
export const stem = (name) => name.replace(/(\$lo|\$hi)?(\.\d+)*$/, "").replace(/^.*\./, "");

/** @type {(at: {file: number, line: number}) => string} */
export const lineKey = ({ file, line }) => `${file}:${line}`;

/**
 * Neighbouring lines get different bands, and a line has the same in every pane.
 * @type {(line: number) => string}
 */
export const band = (line) => `band-${line % 6}`;

/** @type {(index: number) => string} */
export const seriesColour = (index) => `var(--series-${index % 10})`;

/** @type {(allocator: string) => string} */
export const allocatorColour = (allocator) => seriesColour(start.allocators.indexOf(allocator));

/** @type {(name: string) => string} */
export const variableColour = (name) =>
  seriesColour(1 + ([...name].reduce((hash, it) => (hash * 31 + it.charCodeAt(0)) % 997, 0) % 9));
