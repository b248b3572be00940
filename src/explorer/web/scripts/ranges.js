// Live ranges: a column for each register, and for memory, beside the code.

import { askRun } from "./answers.js";
import { fill, html } from "./dom.js";
import { distinct, lineKey, stem, sum, variableColour } from "./format.js";
import { linkedList } from "./linking.js";
import { addedAccesses, staysAfter } from "./queries.js";
import { labelRow, rowAttributes, tacText } from "./rows.js";
import { state } from "./state.js";
import { functionPicker, renderFunctionTab, sidePicker, tabHeading } from "./tabs.js";

/** @import { FunctionRun, Stay, TacFunction } from "../types/data.js" */
/** @import { Child } from "../types/page.js" */

/** @typedef {{names: string[], first: number, last: number}} Bar */

/**
 * Variables that are copies of each other may share a register, and then share a bar.
 * @type {(stays: Stay[]) => Bar[]}
 */
function registerBars(stays) {
  const cuts = distinct(stays.flatMap(({ first, last }) => [first, last + 1])).sort((a, b) => a - b);
  const bars = cuts.slice(1).map((end, index) => {
    const present = stays.filter(({ first, last }) => first < end && cuts[index] <= last);
    return { names: present.map((it) => it.variable), first: cuts[index], last: end - 1 };
  });
  return bars.filter((bar) => bar.names.length > 0);
}

/**
 * A variable keeps one column for all its waits, which it shares with others where they fit.
 * @type {(stays: Stay[]) => Bar[][]}
 */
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

/**
 * The grid has a row for its heading, one for each label and one for each op.
 * @type {(tac: TacFunction, op: number) => number}
 */
const gridRow = (tac, op) => op + tac.ops[op].block + 3;

/**
 * An op with its label, how many values are live after it, and its loads and stores.
 * @type {(tac: TacFunction, own: FunctionRun, index: number) => Child}
 */
function rangeRow(tac, own, index) {
  const [op, row] = [tac.ops[index], gridRow(tac, index)];
  const block = tac.blocks[op.block];
  const label = block.first === index && fill(labelRow(block.name), { style: `grid-row: ${row - 1}` }, []);

  const live = own.classes.map((it) => staysAfter(it, index).length);
  const isCrowded = own.classes.some((it, place) => live[place] > it.registers.length);
  const pressure = html("span", { class: `margin ${isCrowded ? "crowded" : ""}` }, String(sum(live)));

  const accesses = addedAccesses(own.code.filter((it) => it.op === index)).map(({ access, moved = "" }) => {
    const [kind, arrow] = access?.is_load ? ["loads", "↑"] : ["stores", "↓"];
    return html("span", { class: kind, "data-variable": stem(moved) }, `${arrow}${moved}`);
  });
  const title = accesses.map((it) => it.textContent).join(" ");
  const style = `grid-row: ${row}`;
  return [
    label,
    html("div", { ...rowAttributes(op, index), style }, pressure, tacText(op)),
    html(
      "div",
      { class: "accesses", "data-line": lineKey(op), "data-op": index, style },
      html("div", { title }, accesses),
    ),
  ];
}

/** @type {(tac: TacFunction, bar: Bar, column: number, place: string) => HTMLElement} */
function rangeBar(tac, { names, first, last }, column, place) {
  const rows = `${gridRow(tac, first)} / ${gridRow(tac, last) + 1}`;
  const attributes = {
    class: place === "memory" ? "bar memory" : "bar",
    "data-variable": stem(names[0]),
    title: `${names.join(", ")} in ${place}`,
    style: `grid-column: ${column}; grid-row: ${rows}; --own: ${variableColour(stem(names[0]))}`,
  };
  return html("div", attributes, html("span", {}, names.join("=")));
}

/**
 * The columns are the code, the loads and stores, the registers, and then memory.
 * @type {(tac: TacFunction, own: FunctionRun) => HTMLElement}
 */
function rangeChart(tac, own) {
  const stays = own.classes.flatMap((it) => it.stays);
  const all = own.classes.flatMap((it) => it.registers);
  const registers = all.filter((name) => stays.some((it) => it.register === name));
  const memory = memoryColumns(stays.filter((it) => !it.register));
  /** @type {(text: string, columns: string | number, kind?: string) => HTMLElement} */
  const heading = (text, columns, kind = "") =>
    html("div", { class: `column-name ${kind}`, style: `grid-column: ${columns}` }, text);

  const chart = html("div", { class: "ranges", "data-function": tac.name });
  fill(chart, {}, [heading("live  code", 1, "corner"), heading("load, store", 2, "left")]);
  fill(
    chart,
    {},
    tac.ops.map((_, index) => rangeRow(tac, own, index)),
  );
  let column = 3;
  for (const name of registers) {
    const bars = registerBars(stays.filter((it) => it.register === name));
    fill(chart, {}, [heading(name, column), bars.map((bar) => rangeBar(tac, bar, column, name))]);
    column += 1;
  }
  chart.append(heading(memory.length > 0 ? "in memory" : "", `${column} / -1`, "left"));
  for (const bars of memory) {
    fill(
      chart,
      {},
      bars.map((bar) => rangeBar(tac, bar, column, "memory")),
    );
    column += 1;
  }
  const widths = [...registers.map(() => "52px"), ...memory.map(() => "42px")].join(" ");
  chart.style.gridTemplateColumns = `minmax(150px, max-content) 96px ${widths} 1fr`;
  return chart;
}

export function renderRanges() {
  const known = askRun(state()[state().side]);
  renderFunctionTab([known], [state().left, state().right, state().side], (program, tac) => {
    const own = known.value?.functions.find((it) => it.name === tac.name);
    const hint = html("span", { class: "muted" }, "Where each live value is, after each instruction");
    return [
      tabHeading(functionPicker(program, tac), sidePicker(), hint),
      linkedList(html("div", { id: "ranges", class: "body" }, own && rangeChart(tac, own)), "Live ranges"),
    ];
  });
}
