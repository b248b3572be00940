// Puts the page together. The address's fragment is the number of the program on show.

/** @type {Overview} */
const overview = JSON.parse(byId("overview").textContent ?? "");
/** @type {Map<number, Program>} */
const opened = new Map();
const choices = firstChoices(overview.comparison.rows);

/** @type {(rows: Row[]) => Choices} */
function firstChoices(rows) {
  const [ks, names] = [rows.map((row) => row.k), distinct(rows.map((row) => row.allocator))];
  const first = names.find((name) => name.startsWith("exec:")) ?? (names.includes("color") ? "color" : names[0]);
  const second = names.includes("optimal") ? "optimal" : (names.findLast((name) => name !== first) ?? first);
  // The same order decides which K keeps its code in a large report.
  const k = [4, 8, 3, 6, 2].find((favourite) => ks.includes(favourite)) ?? ks[0];
  return { k, sides: [first, second], measure: "allocator_traffic", isLogarithmic: true, functionName: "", line: null };
}

/** @type {(program: Program, runs: Run[], functions: TacFunction[], choose: (file: number, line: number) => void) => Child} */
function functionView(program, runs, functions, choose) {
  const busiest = () => {
    const traffic = runs[0].functions.map((run) => run.code.reduce((sum, [, , kind, times]) => sum + (kind > 1 ? times : 0), 0));
    return traffic.indexOf(largest(traffic));
  };
  const named = functions.findIndex((tac) => tac.name === choices.functionName);
  const index = named < 0 ? busiest() : named;
  const tac = functions[index];
  const colouring = program.runs.find((run) => run.allocator === "color" && run.k === choices.k)?.functions[index];
  const functionPicker = picker("function", "Function", functions.map((item) => item.name), tac.name, (name) => {
    [choices.functionName, choices.line] = [name, null];
    draw();
  });
  return [
    html("h2", {}, `The code of ${tac.name}`),
    html("div", { class: "controls" }, functionPicker),
    codeView(program, tac, runs.map((run) => run.functions[index]), choices, choose),
    html("h2", {}, `Live ranges in ${tac.name} under ${runs[0].allocator}`),
    rangesView(tac, runs[0].functions[index], choices),
    html("h2", {}, `How color colours ${tac.name}`),
    colouring?.colouring
      ? graphView(colouring.colouring)
      : remark(colouring ? "This function has too many steps to show here; quadc explain lists them." : "color was not run."),
  ];
}

/** @type {(program: Program) => Child} */
function detailView(program) {
  const atK = program.runs.filter((run) => run.k === choices.k);
  if (atK.length === 0) return null;
  const runs = choices.sides.map((name) => atK.find((run) => run.allocator === name) ?? atK[0]);
  choices.sides = [runs[0].allocator, runs[1].allocator];
  const functions = program.functions[choices.k] ?? [];
  // A line leads to its function's integers, unless the floats are on show.
  const letter = functions.find((tac) => tac.name === choices.functionName)?.letter ?? "r";
  const preferredLast = [...functions.filter((tac) => tac.letter !== letter), ...functions.filter((tac) => tac.letter === letter)];
  const functionAt = new Map(preferredLast.flatMap((tac) => tac.ops.map(([, file, line]) => [`${file}:${line}`, tac.name])));
  /** @type {(file: number, line: number) => void} */
  const choose = (file, line) => {
    [choices.line, choices.functionName] = [[file, line], functionAt.get(`${file}:${line}`) ?? ""];
    draw();
  };
  const sidePickers = ["Left", "Right"].map((label, side) =>
    picker(`side-${side}`, label, atK.map((run) => run.allocator), choices.sides[side], (name) => {
      choices.sides[side] = name;
      draw();
    }),
  );
  const ksWithCode = Object.keys(program.functions).filter((k) => program.functions[k]?.length);
  const noCode = ksWithCode.length ? `To stay small, this report has code only for K = ${ksWithCode.join(", ")}.` : "These functions are too large to show.";
  return [
    html("h2", {}, "Traffic by line"),
    html("div", { class: "controls" }, sidePickers, functions.length > 0 && html("span", { class: "muted" }, "Choose a numbered link to see that line's code below.")),
    sourceView(program, runs, choices, functionAt, choose),
    functions.length ? functionView(program, runs, functions, choose) : remark(noCode),
  ];
}

/** @type {(index: number) => Child} */
function programView(index) {
  /** @type {Program} */
  const program = opened.get(index) ?? JSON.parse(byId(`program-${index}`).textContent ?? "");
  opened.set(index, program);
  const rows = overview.comparison.rows.filter((row) => row.program === program.name);
  const errors = overview.comparison.errors.filter((error) => overview.programs.length === 1 || error.program === program.name);
  return [html("h1", {}, program.name), errorList(errors), rows.length > 0 && [totalsView(rows, choices, draw), detailView(program)]];
}

/** Redraws everything, and keeps the reader's place. */
function draw() {
  const focused = document.activeElement?.id;
  const scrolls = [...document.querySelectorAll(".scroll")].map((box) => ({ id: box.id, top: box.scrollTop }));
  const asked = overview.programs.findIndex((_, index) => location.hash === `#${index}`);
  const index = overview.programs.length === 1 ? 0 : asked;

  /** @type {[string, string][]} */
  const pages = overview.programs.map((name, page) => [String(page), name]);
  const navigation = picker("program", "Program", [["", "all programs"], ...pages], String(index), (page) => (location.hash = page));
  byId("navigation").replaceChildren(...(pages.length > 1 ? [navigation] : []));
  byId("view").replaceChildren(html("div", {}, index < 0 ? summaryView(overview, choices, draw) : programView(index)));

  for (const { id, top } of scrolls) document.getElementById(id)?.scrollTo({ top });
  for (const box of document.querySelectorAll(".scroll")) reveal(box, box.querySelector(".chosen"));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

const profiled = overview.isProfiled ? ", profiled" : "";
const floats = overview.floatRegisters ? `, ${overview.floatRegisters} float registers` : "";
byId("settings").textContent = `${overview.level}, ${overview.calleeSaved} callee-saved${floats}${profiled}`;
byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});
addEventListener("hashchange", () => {
  [choices.functionName, choices.line] = ["", null];
  byId("view").replaceChildren();
  draw();
  scrollTo(0, 0);
});
draw();
