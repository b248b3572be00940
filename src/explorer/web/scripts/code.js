// The panes of code: TAC, and two allocators' instructions.

/** @type {(word: string) => string | undefined} */
function tokenClass(word) {
  if (/^(if|ifz|goto|else|call|return|tailcall|param|use|load|store|Move|Quad|Branch\w+|Jump\w+)$/.test(word))
    return "tok-keyword";
  if (/^\d/.test(word)) return "tok-number";
  return /^\.?L\d+$/.test(word) ? "tok-labelName" : undefined;
}

/**
 * Colours a line of code. `variableOf` is asked about each word in turn.
 * @type {(text: string, variableOf: (word: string) => string | undefined) => Child[]}
 */
function tokens(text, variableOf) {
  // What the pattern matches comes at the odd places.
  return text
    .split(/("(?:[^"\\]|\\.)*"|(?:Register|Float)\(\d+\)|[%.]?[\p{L}\w$][\p{L}\w.$'′₀-₉]*)/u)
    .map((word, index) => {
      if (index % 2 === 0) return word;
      const variable = variableOf(word);
      if (variable)
        return html("span", { "data-variable": stem(variable), title: variable !== word && variable }, word);
      const kind = word.startsWith('"') ? "tok-string" : tokenClass(word);
      return kind ? html("span", { class: kind }, word) : word;
    });
}

/** @type {(op: TacOp, index: number, classes?: string) => Attributes} */
const rowAttributes = (op, index, classes = "") => ({
  class: `row ${band(op.line)} ${classes}`,
  "data-line": lineKey(op),
  "data-op": index,
});

/** @type {(op: TacOp) => HTMLElement} */
const tacText = (op) =>
  html(
    "code",
    {},
    tokens(op.text, (word) => (op.variables.includes(word) ? word : undefined)),
  );

/** @type {(op: TacOp, index: number) => HTMLElement} */
const tacRow = (op, index) =>
  html("div", rowAttributes(op, index), html("span", { class: "margin" }, String(op.line)), tacText(op));

/** @type {(text: string) => HTMLElement} */
const labelRow = (text) => html("div", { class: "label" }, `${text}:`);

/** @type {(name: string, rows: Child[], extra?: Child) => HTMLElement} */
const functionSection = (name, rows, extra) =>
  html("section", { "data-function": name }, html("h3", {}, name, html("span", {}, extra)), rows);

/** @type {(program: Program) => Child} */
function tacListing(program) {
  if (program.functions.length === 0) return noCode(program);
  const sections = program.functions.map(({ name, ops, blocks }) =>
    functionSection(
      name,
      ops.map((op, index) => [blocks[op.block].first === index && labelRow(blocks[op.block].name), tacRow(op, index)]),
    ),
  );
  return [sections, program.left_out.length > 0 && message(`Too large to show: ${program.left_out.join(", ")}.`)];
}

/** The register that an instruction writes comes first in its text. @type {(statement: Statement) => Child[]} */
function statementText(statement) {
  let written = statement.writes;
  return tokens(statement[state.syntax], (word) => {
    const register = word.replace(/^Register\((\d+)\)$/, "r$1").replace(/^Float\((\d+)\)$/, "f$1");
    const holding = written?.[0] === register ? written : statement.reads?.find(([own]) => own === register);
    if (holding === written) written = undefined;
    return holding?.[1];
  });
}

/** @type {(statement: Statement, tac: TacFunction, explain?: () => void) => Child} */
function statementRow(statement, tac, explain) {
  const { label, op, executions, access, moved } = statement;
  const verb = access?.is_load ? "load" : "store";
  const classes = [access && `${verb} ${access.kind}`, executions === 0 && "cold"].filter((it) => it).join(" ");
  const title = access && `${counted(executions, verb)} of kind ${access.kind}. Click for the reason.`;
  return [
    label && labelRow(label),
    html(
      "div",
      { ...rowAttributes(tac.ops[op], op, classes), title, click: access && explain },
      html("span", { class: "margin" }, access && [access.is_load ? "↑" : "↓", compact(executions)]),
      html("code", {}, statementText(statement)),
      moved && html("span", { class: "note", "data-variable": stem(moved) }, moved),
    ),
  ];
}

/** The loads and stores that allocation decides. @type {(code: Statement[]) => Statement[]} */
const addedAccesses = (code) => code.filter(({ access }) => access && access.kind !== "program");

/** @type {(code: Statement[]) => number} */
const trafficIn = (code) => sum(addedAccesses(code).map((it) => it.executions));

/** @type {(run: Run, program: Program) => Child} */
function runListing(run, program) {
  const sections = run.functions.map((own) => {
    const tac = program.functions.find((it) => it.name === own.name);
    const rows = own.code.map(
      (statement) => tac && statementRow(statement, tac, () => askWhy({ run, own, statement })),
    );
    return functionSection(own.name, rows, count(trafficIn(own.code)));
  });
  return [run.trap && message(run.trap, "error pinned"), sections.length > 0 ? sections : noCode(program)];
}

/** @type {(side: Side, run: Run | undefined) => Child} */
function sideHeading(side, run) {
  const added = KINDS.slice(1).flatMap((kind) => run?.counts.by_kind[kind] ?? []);
  const [loads, stores] = [sum(added.map((it) => it.loads)), sum(added.map((it) => it.stores))];
  const proof =
    run?.optimum &&
    (run.optimum.proven ? "Proven least." : `Not proven: the lower bound is ${count(run.optimum.lower_bound)}.`);
  return [
    html("b", { class: "badge" }, side === "left" ? "A" : "B"),
    picker(`${side}-allocator`, "Allocator", start.allocators, state[side], (name) => update({ [side]: name })),
    run &&
      html(
        "span",
        {
          class: "totals",
          title: `${counted(loads, "load")} and ${counted(stores, "store")}, beside the program's own. ${proof ?? ""}`,
        },
        html("span", { class: "loads" }, `↑${compact(loads)}`),
        html("span", { class: "stores" }, `↓${compact(stores)}`),
        run.optimum && !run.optimum.proven && html("span", { class: "muted" }, "unproven"),
      ),
  ];
}

function renderCode() {
  const program = askProgram();
  one("#code-tab").dataset.pane = state.pane;
  region(one("#tac .heading"), [], () => html("strong", {}, "Three-address code"));
  region(one("#tac .body"), [program.value, !program.value && program], () =>
    program.value ? tacListing(program.value) : absence(program),
  );
  one("#tac").classList.toggle("stale", !program.isFresh);

  for (const side of /** @type {Side[]} */ (["left", "right"])) {
    const known = askRun(state[side]);
    const [run, tac, body] = [known.value, program.value, one(`#${side} .body`)];
    region(one(`#${side} .heading`), [run, state[side]], () => sideHeading(side, run));
    one(`#${side}`).classList.toggle("stale", !known.isFresh && run !== undefined);
    // Code is numbered by its TAC, so the two are drawn only when both are of the present state.
    if (run && tac && known.isFresh && program.isFresh)
      region(body, [run, tac, state.syntax], () => runListing(run, tac));
    else if (!run || !tac) region(body, [known], () => absence(run ? program : known));
  }
}
