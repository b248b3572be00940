// Long lists of rows, which are drawn anew at every key. A row starts empty, and gets its text only
// when it comes into view. Until then it can still be found, lit and scrolled to.

import { fill, html, takeIfNew } from "./dom.js";
import { focusOf, lightAgain, opSelector } from "./focus.js";

/** @import { Attributes, Child } from "../types/page.js" */

/** The browser lays out only the chunks that are in view. */
const ROWS_IN_A_CHUNK = 24;

/**
 * For each row that is still empty, what will fill it.
 * @type {WeakMap<Element, () => Child>}
 */
const unfilled = new WeakMap();

/** @type {(attributes: Attributes, contents: () => Child) => HTMLElement} */
export function lazyRow(attributes, contents) {
  const row = html("div", attributes);
  unfilled.set(row, contents);
  return row;
}

/** @type {(name: string, rows: HTMLElement[], extra?: Child) => HTMLElement} */
export function functionSection(name, rows, extra) {
  const section = html("section", { "data-function": name }, html("h3", {}, name, html("span", {}, extra)));
  for (let first = 0; first < rows.length; first += ROWS_IN_A_CHUNK) {
    const own = rows.slice(first, first + ROWS_IN_A_CHUNK);
    section.append(html("div", { class: "chunk unfilled", style: `--rows: ${own.length}` }, own));
  }
  return section;
}

/** @type {(box: Element) => void} */
export function fillRowsInView(box) {
  const { top, bottom } = box.getBoundingClientRect();
  const inView = [...box.querySelectorAll(".chunk.unfilled")].filter((chunk) => {
    const own = chunk.getBoundingClientRect();
    return own.bottom > top && own.top < bottom;
  });
  for (const chunk of inView) {
    chunk.classList.remove("unfilled");
    for (const row of chunk.children) fill(row, {}, [unfilled.get(row)?.()]);
  }
  if (inView.length > 0) lightAgain();
}

/**
 * As `region`, but the op in the middle of the box stays there, while spills come and go around it.
 * @type {(box: HTMLElement, things: unknown[], build: () => Child) => void}
 */
export function listingRegion(box, things, build) {
  if (!takeIfNew(box, things)) return;
  const { left, top, height } = box.getBoundingClientRect();
  // A label has no op, but then its neighbour has.
  const near = [0, 18].map((below) => document.elementFromPoint(left + 10, top + height / 2 + below)?.closest(".row"));
  const anchor = near.find((row) => row && box.contains(row));
  const selector = anchor && box.scrollTop > 0 ? opSelector(focusOf(anchor)) : undefined;
  const place = () => (selector ? box.querySelector(selector)?.getBoundingClientRect().top : undefined);

  const before = place();
  box.replaceChildren(...html("div", {}, build()).childNodes);
  const after = place();
  if (before !== undefined && after !== undefined) box.scrollTop += after - before;
  fillRowsInView(box);
}
