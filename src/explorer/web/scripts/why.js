// Why a load or a store is there, and what `optimal` did instead.

/** @typedef {{run: Run, own: FunctionRun, statement: Statement}} Asked */

/** @type {Asked | undefined} */
let asked;

/** @type {(access: Asked | undefined) => void} */
function askWhy(access) {
  asked = access;
  render();
}

/** @type {(names: string[]) => Child} */
const variableList = (names) =>
  distinct(names).map((name, index) => [index > 0 && ", ", html("code", { "data-variable": stem(name) }, name)]);

/** @type {(tac: TacFunction, op: number) => HTMLElement} */
const placeLink = (tac, op) =>
  html("a", { "data-line": lineKey(tac.ops[op]), "data-op": op }, `line ${tac.ops[op].line}`);

/** @typedef {{op: number, text: Child}} Obstacle */

/**
 * The nearest call that the variable waits through.
 * @type {(tac: TacFunction, own: ClassRun, variable: string, wait: number[]) => Obstacle | undefined}
 */
function callInTheWay(tac, own, variable, wait) {
  const op = wait.find((it) => tac.ops[it].is_call);
  if (op === undefined) return undefined;
  const inRegisters = staysAfter(own, op).flatMap((it) => (it.register ? it.variable : []));
  // The call's result is in a register after it too, but did not survive it.
  const survivors = inRegisters.filter((name) => name !== variable && name !== tac.ops[op].defines);
  const others =
    survivors.length > 0
      ? ["the registers that survive it hold ", variableList(survivors), ". "]
      : "no register keeps it through that. ";
  return {
    op,
    text: [variableList([variable]), " is needed after the call at ", placeLink(tac, op), ", and ", others],
  };
}

/**
 * The nearest place where more values are live than there are registers.
 * @type {(tac: TacFunction, own: ClassRun, variable: string, wait: number[]) => Obstacle | undefined}
 */
function crowdInTheWay(tac, own, variable, wait) {
  const k = own.registers.length;
  const op = wait.find((it) => !tac.ops[it].is_call && staysAfter(own, it).length > k);
  if (op === undefined) return undefined;
  const live = staysAfter(own, op);
  const holders = live.flatMap((it) => (it.register ? it.variable : []));
  const crowd = ["At ", placeLink(tac, op), `, ${live.length} values are live and there are ${k} registers. `];
  const held = holders.length > 0 && ["They hold ", variableList(holders), ", and "];
  return { op, text: [crowd, held, variableList([variable]), " waits in memory. "] };
}

/**
 * What keeps the variable out of the registers, the more frequent first.
 * @type {(tac: TacFunction, own: ClassRun, statement: Statement) => Child[]}
 */
function obstacles(tac, own, { moved = "", op, access }) {
  const wait = waitOf(tac, own, moved, op, !access?.is_load);
  const found = [crowdInTheWay, callInTheWay].flatMap((find) => find(tac, own, moved, wait) ?? []);
  /** @type {(obstacle: Obstacle) => number} */
  const frequency = (obstacle) => tac.blocks[tac.ops[obstacle.op].block].guess;
  return found.sort((a, b) => frequency(b) - frequency(a)).map((it) => it.text);
}

/** @type {Record<string, string | undefined>} */
const CONVENTIONS = {
  "%link": "A call overwrites the link, so the return address is saved on the paths that have one.",
  "%argument": "There are more arguments than registers to pass them in.",
  "%result": "The high word of a 64-bit result goes through the callee's frame.",
};

/**
 * The allocator's own words about the variable, the nearest first.
 * @type {(own: ClassRun, variable: string, op: number) => string[]}
 */
function ownWords(own, variable, op) {
  /** @type {(text: string) => boolean} */
  const isAbout = (text) =>
    text
      .split(/[\s:,]+/)
      .slice(0, 3)
      .some((word) => stem(word) === stem(variable));
  const notes = own.notes
    .filter(({ text }) => isAbout(text))
    .sort((a, b) => Math.abs((a.op ?? op) - op) - Math.abs((b.op ?? op) - op));
  return distinct(notes.map((note) => note.text)).slice(0, 2);
}

/**
 * What the best code has in the place of a load or a store.
 * @type {(best: FunctionRun, tac: TacFunction, statement: Statement) => Child}
 */
function inItsPlace(best, tac, { op, moved = "", access }) {
  const verb = access?.is_load ? "load" : "store";
  const line = lineKey(tac.ops[op]);
  const onThatLine = addedAccesses(best.code).filter((it) => lineKey(tac.ops[it.op]) === line);
  const alike = onThatLine.filter((it) => it.moved === moved && it.access?.is_load === access?.is_load);
  if (alike.length > 0) {
    return [
      `It ${verb}s `,
      variableList([moved]),
      " on ",
      placeLink(tac, op),
      ` too, ${counted(trafficIn(alike), "time")}. `,
    ];
  }
  // A variable that dies at the op was last seen before it.
  const around = [op, ...neighbouringOps(tac, op, false)].flatMap((at) => best.classes.map((it) => staysAfter(it, at)));
  const stays = around.find((all) => all.some((it) => it.variable === moved)) ?? [];
  const register = stays.find((it) => it.variable === moved)?.register;
  const inMemory = stays.flatMap((it) => (it.register ? [] : it.variable));
  const others = inMemory.length > 0 && [", and has ", variableList(inMemory), " in memory"];
  const place = register ? [": it keeps ", variableList([moved]), ` in ${register}`, others] : "";
  return [`It has no such ${verb} on `, placeLink(tac, op), place, ". "];
}

/** @type {(access: Asked, tac: TacFunction, optimal: Known<Run>) => Child} */
function insteadOf({ run, own, statement }, tac, optimal) {
  if (run.allocator === "optimal") {
    const proven = "This is optimal: no allocation of this code has less traffic.";
    return run.optimum?.proven ? proven : "This is the best that optimal found.";
  }
  const best = optimal.isFresh ? optimal.value?.functions.find((it) => it.name === own.name) : undefined;
  if (!best) return optimal.refusal?.message ?? "Working…";
  const name = stem(statement.moved ?? "");
  /** @type {(code: Statement[]) => string} */
  const spentOnIt = (code) => count(trafficIn(code.filter(({ moved }) => stem(moved ?? "") === name)));
  return [
    inItsPlace(best, tac, statement),
    [`It spends ${spentOnIt(best.code)} on `, variableList([name]), ` against ${spentOnIt(own.code)}, `],
    `and ${count(trafficIn(best.code))} on all of ${own.name} against ${count(trafficIn(own.code))}.`,
  ];
}

/** @type {(tac: TacFunction, own: ClassRun, statement: Statement) => Child} */
function reasonFor(tac, own, statement) {
  const { moved = "", access } = statement;
  const [name, found] = [variableList([moved]), obstacles(tac, own, statement)];
  switch (access?.kind) {
    case "program":
      return "The program itself asks for this: it is an array, a pointer or a variable whose address is taken. Every allocator has it.";
    case "static": {
      const rule = "It is loaded to be read, and stored before a call or a return may look. ";
      return [name, " is a static, whose home is in memory. ", rule, access.is_load && found];
    }
    case "call":
      if (!moved.startsWith("%")) return [name, " was passed on the stack."];
      return CONVENTIONS[moved] ?? `The caller expects ${moved.slice(1)} back as it was, and this function uses it.`;
    default:
      if (found.length > 0) return found;
      return [
        "There is room for ",
        name,
        " while it waits here, so the allocator's own method is what keeps it in memory.",
      ];
  }
}

/** @type {(access: Asked, tac: TacFunction, optimal: Known<Run> | undefined) => Child} */
function whyCard(access, tac, optimal) {
  const { run, own, statement } = access;
  const { moved = "", op, short, executions } = statement;
  const ownClass = own.classes.find(({ stays }) => stays.some((it) => it.variable === moved)) ?? own.classes[0];
  const words = ownWords(ownClass, moved, op).map((text) => html("div", {}, text));

  /** @type {(title: string, text: Child) => HTMLElement} */
  const part = (title, text) => html("div", {}, html("h4", {}, title), text);
  const parts = [
    part("Why", reasonFor(tac, ownClass, statement)),
    words.length > 0 && part(`${run.allocator} says`, words),
    optimal && statement.access?.kind !== "program" && part("What optimal did", insteadOf(access, tac, optimal)),
  ];
  const instruction = html("code", { class: statement.access?.is_load ? "loads" : "stores" }, short);
  const close = button("close-why", "✕", () => askWhy(undefined), "Close");
  const heading = html("h3", {}, instruction, ` under ${run.allocator}, ${counted(executions, "time")}`, close);
  return html("div", { "data-function": own.name }, heading, html("div", { class: "parts" }, parts));
}

function renderWhy() {
  const isOnShow = () =>
    [state.left, state.right].map(askRun).some((known) => known.isFresh && known.value === asked?.run);
  if (currentTab() !== "code" || !isOnShow()) asked = undefined;
  const [access, tac] = [asked, askProgram().value?.functions.find((it) => it.name === asked?.own.name)];
  const optimal = access && start.allocators.includes("optimal") ? askRun("optimal") : undefined;
  one("#why").hidden = !access;
  region(one("#why"), [access, optimal], () => access && tac && whyCard(access, tac, optimal));
  // The card may have come up over the row that was clicked.
  if (hasChanged(renderWhy, [access])) document.querySelector("#views .cursor")?.scrollIntoView({ block: "nearest" });
}
