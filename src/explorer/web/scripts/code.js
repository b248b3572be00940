// The panes of code: TAC, and two allocators' instructions.

/** @type {(word: string) => string | undefined} */
function tokenClass(word) {
  if (/^(if|ifz|goto|else|call|return|tailcall|param|use|load|store|Move|Quad|Branch\w+|Jump\w+)$/.test(word))
    return "tok-keyword";
  if (/^\d/.test(word)) return "tok-number";
  return /^L\d+(\.\d+)?$/.test(word) ? "tok-labelName" : undefined;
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

/** @type {(names: string[]) => Child} */
const variableList = (names) =>
  distinct(names).map((name, index) => [index > 0 && ", ", html("code", { "data-variable": stem(name) }, name)]);

/** @type {(op: TacOp, index: number) => Attributes} */
const rowAttributes = (op, index) => ({
  class: `row ${band(op.line)}`,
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

/** @type {(op: TacOp) => Child} */
function tacCells(op) {
  const file = start.live ? otherFile(op) : undefined;
  const note = file && html("span", { class: "note" }, `${file}:${op.line}`);
  return [html("span", { class: "margin" }, !file && String(op.line)), tacText(op), note];
}

/** @type {(text: string) => HTMLElement} */
const labelRow = (text) => html("div", { class: "label" }, `${text}:`);

/** @type {(program: Program) => Child} */
function tacListing(program) {
  if (program.functions.length === 0) return noCode(program);
  const sections = [];
  for (const { name, ops, blocks } of program.functions) {
    const rows = [];
    for (const [index, op] of ops.entries()) {
      if (blocks[op.block].first === index) rows.push(labelRow(blocks[op.block].name));
      rows.push(lazyRow(rowAttributes(op, index), () => tacCells(op)));
    }
    sections.push(functionSection(name, rows));
  }
  return [sections, program.left_out.length > 0 && message(`Too large to show: ${program.left_out.join(", ")}.`)];
}

/**
 * The register that an instruction writes comes first in its text.
 * @type {(statement: Statement) => Child[]}
 */
function statementText(statement) {
  let written = statement.writes;
  return tokens(statement[state.syntax], (word) => {
    const register = word.replace(/^Register\((\d+)\)$/, "r$1").replace(/^Float\((\d+)\)$/, "f$1");
    const holding = written?.[0] === register ? written : statement.reads?.find(([own]) => own === register);
    if (holding === written) written = undefined;
    return holding?.[1];
  });
}

/** @type {(statement: Statement) => Child} */
function statementCells(statement) {
  const { executions, access, moved } = statement;
  const title = access && `${counted(executions, access.is_load ? "load" : "store")}, of kind ${access.kind}`;
  return [
    html("span", { class: "margin", title }, access && [access.is_load ? "↑" : "↓", compact(executions)]),
    html("code", {}, statementText(statement)),
    moved && html("span", { class: "note", "data-variable": stem(moved) }, moved),
  ];
}

/** @type {(statement: Statement, tac: TacFunction, explain?: (statement: Statement) => void) => HTMLElement} */
function statementRow(statement, tac, explain) {
  const { op, executions, access } = statement;
  const row = lazyRow(rowAttributes(tac.ops[op], op), () => statementCells(statement));
  if (executions === 0) row.classList.add("cold");
  if (access) row.classList.add(access.is_load ? "load" : "store", access.kind);
  if (access && explain) row.addEventListener("click", () => explain(statement));
  return row;
}

/** @type {(own: FunctionRun, tac: TacFunction, explain?: (statement: Statement) => void) => HTMLElement} */
function codeSection(own, tac, explain) {
  const rows = [];
  for (const statement of own.code) {
    if (statement.label) rows.push(labelRow(statement.label));
    rows.push(statementRow(statement, tac, explain));
  }
  return functionSection(own.name, rows, count(trafficIn(own.code)));
}

/** @type {(run: Run, program: Program) => Child} */
function runListing(run, program) {
  const sections = run.functions.map((own) => {
    const tac = program.functions.find((it) => it.name === own.name);
    return tac && codeSection(own, tac, (statement) => askWhy({ run, own, statement }));
  });
  return [run.trap && message(run.trap, "error pinned"), sections.length > 0 ? sections : noCode(program)];
}

/** @type {(side: Side, run: Run | undefined) => Child} */
function sideHeading(side, run) {
  const added = KINDS.slice(1).flatMap((kind) => run?.counts.by_kind[kind] ?? []);
  const [loads, stores] = [sum(added.map((it) => it.loads)), sum(added.map((it) => it.stores))];
  const bound = contradiction() ?? `the lower bound is ${count(run?.optimum?.lower_bound ?? 0)}`;
  const proof = run?.optimum && (isProven(run) ? "Proven least." : `Not proven: ${bound}.`);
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
        run.optimum && !isProven(run) && html("span", { class: "muted" }, "unproven"),
      ),
  ];
}

function renderCode() {
  const program = askProgram();
  one("#code-tab").dataset.pane = state.pane;
  region(one("#tac .heading"), [], () => html("strong", {}, "Three-address code"));
  listingRegion(one("#tac .body"), [program.value, !program.value && program], () =>
    program.value ? tacListing(program.value) : absence(program),
  );
  one("#tac").classList.toggle("stale", !program.isFresh);

  for (const side of /** @type {Side[]} */ (["left", "right"])) {
    const known = askRun(state[side]);
    const [run, tac, body] = [known.value, program.value, one(`#${side} .body`)];
    region(one(`#${side} .heading`), [run, state[side], contradiction()], () => sideHeading(side, run));
    one(`#${side}`).classList.toggle("stale", !known.isFresh && run !== undefined);
    one(`#${side}`).classList.toggle("pending", known.isPending);
    // Code is numbered by its TAC, so the two are drawn only when both are of the present state.
    if (run && tac && known.isFresh && program.isFresh) {
      listingRegion(body, [run, tac, state.syntax], () => runListing(run, tac));
      body.dataset.allocator = state[side];
    } else if (!run || !tac || body.dataset.allocator !== state[side]) {
      region(body, [known, program], () => absence(known.isFresh ? program : known));
    }
  }
}
