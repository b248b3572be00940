// Links the panes. An element says what it stands for in `data-` attributes; pointing at one
// lights up all that stand for the same line, instruction or variable.

import { askProgram, askRun } from "./answers.js";
import { one, reveal, takeIfNew } from "./dom.js";
import { lightSource, revealSource, textsShown } from "./editor.js";
import { lineKey } from "./format.js";
import { setShownFile, shownFile, shownProgram } from "./shown.js";
import { renderSource } from "./source.js";
import { start } from "./start.js";
import { state, update } from "./state.js";
import { currentFunction } from "./tabs.js";

/** @import { Focus } from "../types/page.js" */

/**
 * What was clicked, or reached by keyboard. It shows whenever the mouse points at nothing.
 * @type {Focus}
 */
let pinned = {};
/** @type {Focus} */
let lit = {};
/** A pane scrolls to what is lit only when the mouse has rested. */
const DWELL = 200;
let dwellTimer = 0;

export const pinnedFocus = () => pinned;

/**
 * Unlike `pin`, it draws nothing.
 * @type {(focus: Focus) => void}
 */
export function setPinned(focus) {
  pinned = focus;
}

/** @type {(element: Element) => Focus} */
export function focusOf(element) {
  /** @type {(key: string) => string | undefined} */
  const data = (key) => element.closest(`[data-${key}]`)?.getAttribute(`data-${key}`) ?? undefined;
  const op = data("op");
  return {
    function: data("function"),
    line: data("line"),
    op: op === undefined ? op : Number(op),
    variable: data("variable"),
  };
}

/** @type {(focus: Focus) => string} */
const functionSelector = (focus) => `[data-function="${CSS.escape(focus.function ?? "")}"]`;

/** @type {(focus: Focus) => string} */
export const opSelector = (focus) => `${functionSelector(focus)} [data-op="${focus.op}"]`;

/** @type {(focus: Focus) => void} */
function light(focus) {
  lit = focus;
  const within = `#views ${functionSelector(focus)}`;
  const selectors = {
    "lit-line": focus.line && `#views [data-line="${focus.line}"]`,
    "lit-op": focus.op !== undefined && `#views ${opSelector(focus)}`,
    "lit-variable": focus.variable && `${within} [data-variable="${CSS.escape(focus.variable)}"]`,
  };
  for (const [name, selector] of Object.entries(selectors)) {
    const chosen = new Set(selector ? document.querySelectorAll(selector) : []);
    for (const element of [...document.querySelectorAll(`#views .${name}`), ...chosen]) {
      element.classList.toggle(name, chosen.has(element));
    }
  }
  if (takeIfNew(lightSource, [focus, shownProgram(), textsShown()])) lightSource(focus);
}

/** Lights what has been drawn since. */
export function lightAgain() {
  light(lit);
}

/**
 * Scrolls every pane but the one that was pointed in.
 * @type {(origin: Element | null) => void}
 */
export function revealLit(origin) {
  for (const box of document.querySelectorAll("#views .follows")) {
    const exact = box.querySelectorAll(".lit-op");
    if (!box.contains(origin)) reveal(box, [...(exact.length > 0 ? exact : box.querySelectorAll(".lit-line"))]);
  }
  if (!one("#editor").contains(origin)) revealSource(lit);
}

/** @type {(focus: Focus, origin: Element) => void} */
export function hover(focus, origin) {
  const shown = (focus.line ?? focus.variable) ? focus : pinned;
  if (JSON.stringify(shown) === JSON.stringify(lit)) return;
  light(shown);
  window.clearTimeout(dwellTimer);
  if (shown === focus) dwellTimer = window.setTimeout(() => revealLit(origin), DWELL);
}

/**
 * The tabs that show one function go to that of the focus.
 * @type {(focus: Focus, origin: Element | null) => void}
 */
export function pin(focus, origin) {
  pinned = focus;
  const program = shownProgram();
  const onShow = program && currentFunction(program)?.name;
  const isFromThatTab = one("#other-tab").contains(origin);
  if (focus.function && focus.function !== onShow && !isFromThatTab) update({ function: focus.function });
  showFileOf(focus);
  light(focus);
  revealLit(origin);
}

/**
 * Pins the instruction that a stepper is at. Only the source scrolls to it.
 * @type {(row: Element) => void}
 */
export function pinStep(row) {
  pinned = focusOf(row);
  showFileOf(pinned);
  light(pinned);
  revealSource(pinned);
}

/**
 * A report has every file, and goes to that of the focus.
 * @type {(focus: Focus) => void}
 */
function showFileOf({ line }) {
  const file = Number(line?.split(":")[0] ?? shownFile());
  if (start.live || file === shownFile()) return;
  setShownFile(file);
  renderSource();
}

/** A program opens on its costliest line, since that is where the spills are. */
export function focusOnBusiestLine() {
  const [program, known] = [askProgram(), askRun(state().left)];
  if (!program.isFresh || !known.isFresh || !takeIfNew(focusOnBusiestLine, [textsShown()])) return;
  const tac = program.value && currentFunction(program.value);
  const lines = new Set(tac?.ops.map(lineKey));
  const own = known.value?.lines.filter((line) => lines.has(lineKey(line))) ?? [];
  const [busiest] = own.toSorted((a, b) => b.traffic - a.traffic);
  if (pinned.line || !busiest) return;
  pinned = { function: tac?.name, line: lineKey(busiest) };
  showFileOf(pinned);
  light(pinned);
  revealLit(null);
}
