// Why a load or a store is there, and what `optimal` did instead.

/** @typedef {{run: Run, own: FunctionRun, statement: Statement}} Asked */

/** @type {Asked | undefined} */
let asked;

/** @type {(access: Asked | undefined) => void} */
function askWhy(access) {
  asked = access;
  render();
}

/**
 * The live variables after an op, and where each is.
 * @type {(own: ClassRun, op: number) => Stay[]}
 */
const staysAfter = (own, op) => own.stays.filter(({ first, last }) => first <= op && op <= last);

/** @type {(tac: TacFunction, op: number, isForward: boolean) => number[]} */
function neighbouringOps(tac, op, isForward) {
  const { block } = tac.ops[op];
  const next = op + (isForward ? 1 : -1);
  if (tac.ops[next]?.block === block) return [next];
  if (isForward) return tac.blocks[block].successors.map((to) => tac.blocks[to].first);
  return tac.blocks.flatMap((it, index) =>
    it.successors.includes(block) ? (tac.blocks[index + 1]?.first ?? tac.ops.length) - 1 : [],
  );
}

/**
 * The ops after which the variable waits in memory, on the paths on from a store or back from a
 * load. The nearest come first.
 * @type {(tac: TacFunction, own: ClassRun, variable: string, from: number, isForward: boolean) => number[]}
 */
function waitOf(tac, own, variable, from, isForward) {
  const stays = own.stays.filter((stay) => stay.variable === variable);
  const [pending, seen, waiting] = [[{ op: from, hasLeft: false }], new Set([from]), /** @type {number[]} */ ([])];
  for (const { op, hasLeft } of pending) {
    const stay = stays.find(({ first, last }) => first <= op && op <= last);
    // A call may have its saves and reloads at the same op.
    const waits = stay?.register === null || (tac.ops[op].is_call && op === from && stay !== undefined);
    if (waits) waiting.push(op);
    // A path ends where the variable dies, or is back in a register.
    else if (op !== from && (!stay || hasLeft)) continue;
    for (const next of neighbouringOps(tac, op, isForward).filter((it) => !seen.has(it))) {
      seen.add(next);
      pending.push({ op: next, hasLeft: hasLeft || waits });
    }
  }
  return waiting;
}

/** @type {(names: string[]) => Child} */
const variableList = (names) =>
  distinct(names).map((name, index) => [index > 0 && ", ", html("code", { "data-variable": stem(name) }, name)]);

/** @type {(tac: TacFunction, op: number) => HTMLElement} */
const placeLink = (tac, op) =>
  html("a", { "data-line": lineKey(tac.ops[op]), "data-op": op }, `line ${tac.ops[op].line}`);

/**
 * The call or the crowd that keeps the variable out, and the op where that is.
 * @type {(tac: TacFunction, own: ClassRun, variable: string, wait: number[]) => {op?: number, text: Child}}
 */
function obstacle(tac, own, variable, wait) {
  const name = variableList([variable]);
  const call = wait.find((op) => tac.ops[op].is_call);
  if (call !== undefined) {
    const kept = staysAfter(own, call).filter(
      (it) => it.register && !tac.ops[call].variables.includes(it.variable) && it.variable !== variable,
    );
    const others =
      kept.length > 0
        ? ["The registers that survive it hold ", variableList(kept.map((it) => it.variable)), "."]
        : "No register keeps it through that.";
    return { op: call, text: [name, " is needed after the call at ", placeLink(tac, call), ". ", others] };
  }
  const pressure = wait.map((op) => staysAfter(own, op).length);
  const [peak, k] = [largest(pressure), own.registers.length];
  if (peak <= k)
    return {
      text: [
        `No more than ${counted(k, "value")} are live while `,
        name,
        " waits, so it is the allocator's own method that keeps it in memory.",
      ],
    };
  const op = wait[pressure.indexOf(peak)];
  const holders = staysAfter(own, op)
    .filter((it) => it.register)
    .map((it) => it.variable);
  return {
    op,
    text: [
      "At ",
      placeLink(tac, op),
      `, ${peak} values are live and there are ${k} registers. `,
      holders.length > 0 && [variableList(holders), " have them, and "],
      name,
      " waits in memory.",
    ],
  };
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

/** @type {(access: Asked, tac: TacFunction, op: number | undefined, known: Known<Run>) => Child} */
function insteadOf({ run, own, statement }, tac, op, known) {
  if (run.allocator === "optimal")
    return run.optimum?.proven
      ? "This is optimal: no allocation of this code has less traffic."
      : "This is the best that optimal found.";
  const best = known.isFresh ? known.value?.functions.find((it) => it.name === own.name) : undefined;
  if (!best) return known.refusal?.message ?? "Working…";
  const variable = statement.moved ?? "";
  const [here, there] = [own, best].map(({ code }) =>
    trafficIn(code.filter(({ moved }) => stem(moved ?? "") === stem(variable))),
  );
  const stays =
    best.classes
      .map((it) => staysAfter(it, op ?? statement.op))
      .find((all) => all.some((it) => it.variable === variable)) ?? [];
  const register = stays.find((it) => it.variable === variable)?.register;
  const inMemory = stays.filter((it) => !it.register).map((it) => it.variable);
  const place = [
    "At ",
    placeLink(tac, op ?? statement.op),
    register
      ? [
          " it keeps ",
          variableList([variable]),
          ` in ${register}`,
          inMemory.length > 0 && [", and has ", variableList(inMemory), " in memory"],
          ". ",
        ]
      : [" it has ", variableList([variable]), " in memory too. "],
  ];
  return [
    stays.length > 0 && place,
    `It spends ${count(there)} on `,
    variableList([stem(variable)]),
    ` against ${count(here)}, and ${count(trafficIn(best.code))} on all of ${own.name} against ${count(trafficIn(own.code))}.`,
  ];
}

/** @type {(access: Asked, tac: TacFunction, optimal: Known<Run> | undefined) => Child} */
function whyCard(access, tac, optimal) {
  const { run, own, statement } = access;
  const [variable, isLoad, kind] = [statement.moved ?? "", statement.access?.is_load ?? false, statement.access?.kind];
  const ownClass = own.classes.find(({ stays }) => stays.some((it) => it.variable === variable)) ?? own.classes[0];
  const wait = waitOf(tac, ownClass, variable, statement.op, !isLoad);
  const found = obstacle(tac, ownClass, variable, wait);
  /** @type {Record<Kind, Child>} */
  const reasons = {
    program:
      "The program itself asks for this: it is an array, a pointer or a variable whose address is taken. Every allocator has it.",
    static: [
      variableList([variable]),
      " is a static, whose home is in memory. It is loaded to be read, and stored before a call or a return may look. ",
      isLoad && found.op !== undefined && found.text,
    ],
    call:
      CONVENTIONS[variable] ??
      (variable.startsWith("%")
        ? `The caller expects ${variable.slice(1)} back as it was, and this function uses it.`
        : [variableList([variable]), " was passed on the stack."]),
    spill: found.text,
  };
  const words = ownWords(ownClass, variable, statement.op);
  const parts = [
    ["Why", kind && reasons[kind]],
    words.length > 0 && [`${run.allocator} says`, words.map((text) => html("div", {}, text))],
    optimal && kind !== "program" && ["What optimal did", insteadOf(access, tac, found.op, optimal)],
  ];
  return html(
    "div",
    { "data-function": own.name },
    html(
      "h3",
      {},
      html("code", { class: isLoad ? "loads" : "stores" }, statement.short),
      ` under ${run.allocator}, ${counted(statement.executions, "time")}`,
      button("close-why", "✕", () => askWhy(undefined), "Close"),
    ),
    html(
      "div",
      { class: "parts" },
      parts.map((part) => part && html("div", {}, html("h4", {}, part[0]), part[1])),
    ),
  );
}

function renderWhy() {
  const isOnShow = () =>
    [state.left, state.right].map(askRun).some((known) => known.isFresh && known.value === asked?.run);
  if (currentTab() !== "code" || !isOnShow()) asked = undefined;
  const [access, tac] = [asked, askProgram().value?.functions.find((it) => it.name === asked?.own.name)];
  const optimal = access && start.allocators.includes("optimal") ? askRun("optimal") : undefined;
  one("#why").hidden = !access;
  region(one("#why"), [access, optimal], () => access && tac && whyCard(access, tac, optimal));
}
