// Two allocators side by side: the source shaded by traffic, and the code that it became.

/** Of a longer file, only this many lines are shown: those with the most traffic. */
const MAX_SOURCE_LINES = 1500;

/**
 * @param {Program} program
 * @param {Run[]} runs The two sides.
 * @param {Choices} choices
 * @param {Map<string, string>} functionAt The function that each `file:line` has code in.
 * @param {(file: number, line: number) => void} choose
 */
function sourceView(program, runs, choices, functionAt, choose) {
  const column = choices.measure === "traffic" ? 2 : 3;
  const traffic = runs.map((run) => new Map(run.lines.map((entry) => [`${entry[0]}:${entry[1]}`, entry[column]])));
  const hottest = Math.max(largest(traffic.flatMap((side) => [...side.values()])), 1);
  const rows = program.files.map(({ name, lines }, file) => {
    /** @type {(line: number) => number[]} */
    const amounts = (line) => traffic.map((side) => side.get(`${file}:${line}`) ?? 0);
    const isLong = lines.length > MAX_SOURCE_LINES;
    const byHeat = () => [...lines].sort((a, b) => largest(amounts(b[0])) - largest(amounts(a[0])));
    const shown = isLong ? byHeat().slice(0, MAX_SOURCE_LINES).sort((a, b) => a[0] - b[0]) : lines;
    const heading = html("tr", {}, html("td", { colspan: 3, class: "muted" }, name, isLong && ` (its ${MAX_SOURCE_LINES} busiest lines)`));
    return [
      heading,
      shown.map(([line, text]) => {
        const hasCode = functionAt.has(`${file}:${line}`);
        const number = hasCode ? html("button", { id: `line-${file}-${line}`, "aria-label": `Show the code of line ${line}` }, String(line)) : String(line);
        const sides = amounts(line).map((amount, side) => {
          const style = `--share: ${Math.sqrt(amount / hottest).toFixed(2)}`;
          return [
            html("td", { class: "number heated", style }, amount > 0 && count(amount)),
            html("td", { class: side ? "heated second" : "heated", style, title: text }, text),
          ];
        });
        const isChosen = String(choices.line) === String([file, line]);
        return html("tr", { class: isChosen && "chosen", click: () => hasCode && choose(file, line) }, html("td", { class: "number" }, number), sides);
      }),
    ];
  });
  const header = runs.map((run, side) => [
    html("th", { class: "number" }, run.allocator.slice(-11)),
    html("th", { class: side > 0 && "second" }, "source"),
  ]);
  const head = html("thead", {}, html("tr", {}, html("th", {}, "line"), header));
  return scroller("source", "Source, shaded by traffic", html("table", { class: "code source" }, head, html("tbody", {}, rows)));
}

/**
 * Each TAC instruction, beside the machine code that each side made of it.
 * @param {Program} program
 * @param {TacFunction} tac
 * @param {FunctionRun[]} sides
 * @param {Choices} choices
 * @param {(file: number, line: number) => void} choose
 */
function codeView(program, tac, sides, choices, choose) {
  const columns = sides.map((side) => {
    /** @type {Child[][]} */
    const byOp = tac.ops.map(() => []);
    for (const [instruction, op, kind, times] of side.code) {
      const name = kind > 0 && KINDS[kind - 1];
      const parts = [html("span", { class: "tag" }, name), program.instructions[instruction], name && html("span", { class: "times" }, `×${count(times)}`)];
      byOp[op].push(html("div", { class: name ? `instruction kind-${name}` : "instruction" }, parts));
    }
    return byOp;
  });
  const rows = tac.ops.map(([text, file, line, block], op) => {
    const startsBlock = tac.ops[op - 1]?.[3] !== block;
    const classes = [startsBlock && "starts-block", String(choices.line) === String([file, line]) && "chosen"];
    return html(
      "tr",
      { class: classes.filter(Boolean).join(" "), click: () => choose(file, line) },
      html("td", { class: "number muted" }, String(line)),
      html("td", { class: "muted" }, startsBlock && `L${block}:`),
      html("td", {}, text),
      columns.map((byOp) => html("td", {}, byOp[op])),
    );
  });
  const head = html("thead", {}, html("tr", {}, ["line", "block", "TAC", ...choices.sides].map((name) => html("th", {}, name))));
  return scroller("code", "TAC and machine code", html("table", { class: "code" }, head, html("tbody", {}, rows)));
}
