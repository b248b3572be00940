// Links the panes. An element says what it stands for in `data-` attributes; pointing at one
// lights up all that stand for the same line, instruction or variable.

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

/** @type {(element: Element) => Focus} */
function focusOf(element) {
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
const opSelector = (focus) => `${functionSelector(focus)} [data-op="${focus.op}"]`;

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
  if (takeIfNew(lightSource, [focus, shownProgram, textsShown])) lightSource(focus);
}

/**
 * Scrolls every pane but the one that was pointed in.
 * @type {(origin: Element | null) => void}
 */
function revealLit(origin) {
  for (const box of document.querySelectorAll("#views .follows")) {
    const exact = box.querySelectorAll(".lit-op");
    if (!box.contains(origin)) reveal(box, [...(exact.length > 0 ? exact : box.querySelectorAll(".lit-line"))]);
  }
  if (!one("#editor").contains(origin)) revealSource(lit);
}

/** @type {(focus: Focus, origin: Element) => void} */
function hover(focus, origin) {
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
function pin(focus, origin) {
  pinned = focus;
  const onShow = shownProgram && currentFunction(shownProgram)?.name;
  const isFromThatTab = one("#other-tab").contains(origin);
  if (focus.function && focus.function !== onShow && !isFromThatTab) update({ function: focus.function });
  showFileOf(focus);
  light(focus);
  revealLit(origin);
}

/**
 * A report has every file, and goes to that of the focus.
 * @type {(focus: Focus) => void}
 */
function showFileOf({ line }) {
  const file = Number(line?.split(":")[0] ?? shownFile);
  if (start.live || file === shownFile) return;
  shownFile = file;
  renderSource();
}

/** A program opens on its costliest line, since that is where the spills are. */
function focusOnBusiestLine() {
  const [program, known] = [askProgram(), askRun(state.left)];
  if (!program.isFresh || !known.isFresh || !takeIfNew(focusOnBusiestLine, [textsShown])) return;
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

/**
 * The rows of a list are reached with up and down, and a row's variables with left and right.
 * @type {(event: Event) => void}
 */
function moveByKey(event) {
  const [list, key] = [/** @type {HTMLElement} */ (event.currentTarget), /** @type {KeyboardEvent} */ (event).key];
  const rows = [...list.querySelectorAll(".row")];
  const cursor = list.querySelector(".cursor");
  const down = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: rows.length, Home: -rows.length }[key];
  const across = { ArrowRight: 1, ArrowLeft: -1 }[key];
  if (down !== undefined && rows.length > 0) {
    const first = cursor ? rows.indexOf(cursor) + down : rows.findIndex((row) => row.classList.contains("lit-line"));
    const row = rows[Math.min(Math.max(first, 0), rows.length - 1)];
    choose(row, row);
    row.scrollIntoView({ block: "nearest" });
    fillRowsInView(list);
  } else if (across !== undefined && cursor) {
    const tokens = [...cursor.querySelectorAll("[data-variable]")];
    const names = [undefined, ...distinct(tokens.map((token) => focusOf(token).variable))];
    pin({ ...focusOf(cursor), variable: names.at((names.indexOf(pinned.variable) + across) % names.length) }, list);
  } else if (key === "Enter" && cursor instanceof HTMLElement) {
    cursor.click();
  } else {
    return;
  }
  event.preventDefault();
}

/** @type {(row: Element | null, target: Element) => void} */
function choose(row, target) {
  for (const other of document.querySelectorAll("#views .cursor")) other.classList.remove("cursor");
  row?.classList.add("cursor");
  pin(focusOf(target), target);
}

/**
 * Makes a box that scrolls into a list of rows, which follows the focus.
 * @type {(box: HTMLElement, label: string) => HTMLElement}
 */
function linkedList(box, label) {
  box.classList.add("follows");
  return fill(
    box,
    { tabindex: 0, role: "group", "aria-label": `${label}. Arrow keys move; Enter explains.`, keydown: moveByKey },
    [],
  );
}

function startLinking() {
  /** @type {(event: Event) => Element} */
  const target = (event) => /** @type {Element} */ (event.target);
  fill(
    one("#views"),
    {
      mousemove: (event) => hover(focusOf(target(event)), target(event)),
      mouseleave: (event) => hover({}, target(event)),
      click: (event) => {
        if (target(event).closest("[data-line], [data-variable]")) choose(target(event).closest(".row"), target(event));
      },
    },
    [],
  );
}
