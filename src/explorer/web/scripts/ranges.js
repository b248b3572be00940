// Live ranges: a column for each register, and for memory, beside the code.

/** @typedef {{names: string[], first: number, last: number}} Bar */

/** Variables that are copies of each other may share a register, and then share a bar. @type {(stays: Stay[]) => Bar[]} */
function registerBars(stays) {
  const cuts = distinct(stays.flatMap(({ first, last }) => [first, last + 1])).sort((a, b) => a - b);
  const bars = cuts.slice(1).map((end, index) => {
    const present = stays.filter(({ first, last }) => first < end && cuts[index] <= last);
    return { names: present.map((it) => it.variable), first: cuts[index], last: end - 1 };
  });
  return bars.filter((bar) => bar.names.length > 0);
}

/** A variable keeps one column for all its waits, which it shares with others where they fit. @type {(stays: Stay[]) => Bar[][]} */
function memoryColumns(stays) {
  /** @type {Bar[][]} */
  const columns = [];
  for (const name of distinct(stays.map((it) => it.variable))) {
    const bars = stays.filter((it) => it.variable === name).map(({ first, last }) => ({ names: [name], first, last }));
    const free = columns.find((column) => column.every((a) => bars.every((b) => a.last < b.first || b.last < a.first)));
    if (free) free.push(...bars);
    else columns.push(bars);
  }
  return columns;
}

/** @type {(tac: TacFunction, own: FunctionRun) => HTMLElement} */
function rangeChart(tac, own) {
  const stays = own.classes.flatMap((it) => it.stays);
  const registers = own.classes
    .flatMap((it) => it.registers)
    .filter((name) => stays.some((it) => it.register === name));
  const columns = [
    ...registers.map((name) => ({ name, bars: registerBars(stays.filter((it) => it.register === name)) })),
    ...memoryColumns(stays.filter((it) => !it.register)).map((bars) => ({ name: "memory", bars })),
  ];
  // The grid has a row for its heading, one for each label and one for each op.
  /** @type {(op: number) => number} */
  const rowOf = (op) => op + tac.ops[op].block + 3;

  const rows = tac.ops.map((op, index) => {
    const live = own.classes.map((it) => staysAfter(it, index).length);
    const isCrowded = own.classes.some((it, place) => live[place] > it.registers.length);
    const accesses = addedAccesses(own.code.filter((it) => it.op === index)).map(({ access, moved, executions }) =>
      html(
        "span",
        { class: access?.is_load ? "loads" : "stores", "data-variable": stem(moved ?? ""), title: count(executions) },
        `${access?.is_load ? "↑" : "↓"}${moved} `,
      ),
    );
    const label =
      tac.blocks[op.block].first === index &&
      fill(labelRow(tac.blocks[op.block].name), { style: `grid-row: ${rowOf(index) - 1}` }, []);
    return [
      label,
      html(
        "div",
        { ...rowAttributes(op, index), style: `grid-row: ${rowOf(index)}` },
        html("span", { class: `margin ${isCrowded ? "crowded" : ""}` }, String(sum(live))),
        tacText(op),
      ),
      html(
        "div",
        { class: "accesses", "data-line": lineKey(op), "data-op": index, style: `grid-row: ${rowOf(index)}` },
        accesses,
      ),
    ];
  });
  const bars = columns.map(({ name, bars: all }, index) => [
    html("div", { class: "column-name", style: `grid-column: ${index + 2}` }, name),
    all.map(({ names, first, last }) => {
      const style = `grid-column: ${index + 2}; grid-row: ${rowOf(first)} / ${rowOf(last) + 1}; --own: ${variableColour(stem(names[0]))}`;
      const attributes = {
        class: `bar ${name === "memory" ? "memory" : ""}`,
        "data-variable": stem(names[0]),
        title: `${names.join(", ")} in ${name}`,
        style,
      };
      return html("div", attributes, html("span", {}, names.join("=")));
    }),
  ]);
  const headings = [
    html("div", { class: "column-name corner" }, "live  code"),
    html("div", { class: "column-name", style: "grid-column: -2" }, "loads and stores"),
  ];
  return html(
    "div",
    { class: "ranges", "data-function": tac.name, style: `--columns: ${Math.max(columns.length, 1)}` },
    headings,
    rows,
    bars,
  );
}

function renderRanges() {
  const known = askRun(state[state.side]);
  renderFunctionTab([known], [state.left, state.right, state.side], (program, tac) => {
    const own = known.value?.functions.find((it) => it.name === tac.name);
    const hint = html("span", { class: "muted" }, "Where each live value is, after each instruction");
    return [
      tabHeading(functionPicker(program, tac), sidePicker(), hint),
      linkedList(html("div", { id: "ranges", class: "body" }, own && rangeChart(tac, own)), "Live ranges"),
    ];
  });
}
