// The totals: across the programs, and for one.

/**
 * @template {{allocator: string, k: number}} T
 * @param {T[]} items
 * @param {(item: T) => number} value
 * @returns {Series[]}
 */
function seriesOf(items, value) {
  return distinct(items.map((item) => item.allocator)).map((name) => ({
    name,
    points: items.filter((item) => item.allocator === name).map((item) => ({ k: item.k, value: value(item) })),
  }));
}

/** @type {(errors: Overview["comparison"]["errors"]) => Child} */
const errorList = (errors) =>
  errors.map(({ program, allocator, k, message }) =>
    html("pre", { class: "error" }, `${program}${allocator === null ? "" : `, ${allocator}, K = ${k}`}: ${message}`),
  );

/** @type {(id: string, ks: number[], choices: Choices, redraw: () => void) => HTMLElement} */
const kPicker = (id, ks, choices, redraw) =>
  picker(id, "K", ks.map(String), String(choices.k), (value) => {
    choices.k = Number(value);
    redraw();
  });

/**
 * @param {Overview} overview
 * @param {Choices} choices
 * @param {() => void} redraw
 * @returns {Child}
 */
function summaryView({ comparison, programs }, choices, redraw) {
  const means = comparison.geometric_means;
  const allocators = distinct(comparison.rows.map((row) => row.allocator));
  const rows = comparison.rows.filter((row) => row.k === choices.k);
  /** @type {(items: {allocator: string, relative_to_best: number}[]) => Child[]} */
  const ratios = (items) => allocators.map((name) => items.find((item) => item.allocator === name)?.relative_to_best.toFixed(2) ?? "failed");
  const byProgram = programs.map((name, index) => [html("a", { href: `#${index}` }, name), ...ratios(rows.filter((row) => row.program === name))]);
  const spread = means.filter((mean) => mean.k === choices.k).map((mean) => [
    mean.allocator,
    ...[mean.relative_to_optimal ?? mean.relative_to_best, mean.median, mean.ratio_of_totals, mean.worst.ratio].map((ratio) => ratio.toFixed(3)),
    html("a", { href: `#${programs.indexOf(mean.worst.program)}` }, mean.worst.program),
  ]);
  const chart = lineChart(seriesOf(means, (item) => item.relative_to_best), true, "Each allocator's distance from the best, against K");
  return [
    html("h1", {}, `${allocators.length} allocators on ${programs.length} programs`),
    errorList(comparison.errors),
    html("h2", {}, `Times the traffic of ${allocators.includes("optimal") ? "the optimum" : "the best"}`),
    remark("Geometric means of the loads and stores that allocation decides (static + spill + call + 1)."),
    html("div", { style: "max-width: 48rem" }, chart),
    html("div", { class: "controls" }, kPicker("k", distinct(means.map((item) => item.k)), choices, redraw)),
    html("h2", {}, `What the means hide, at K = ${choices.k}`),
    numberTable("means", "Ratios over all programs", ["allocator", "geometric mean", "median", "ratio of totals", "worst", "worst program"], spread),
    html("h2", {}, "Program by program"),
    numberTable("summary", "Ratios by program", ["program", ...allocators], byProgram),
  ];
}

/**
 * @param {Row[]} rows One program's.
 * @param {Choices} choices
 * @param {() => void} redraw
 * @returns {Child}
 */
function totalsView(rows, choices, redraw) {
  const atK = rows.filter((row) => row.k === choices.k);
  const controls = [
    kPicker("k", distinct(rows.map((row) => row.k)), choices, redraw),
    picker("measure", "Count", [["allocator_traffic", "allocator traffic"], ["traffic", "all traffic"]], choices.measure, (value) => {
      choices.measure = value === "traffic" ? value : "allocator_traffic";
      redraw();
    }),
    picker("scale", "Scale", ["logarithmic", "linear"], choices.isLogarithmic ? "logarithmic" : "linear", (value) => {
      choices.isLogarithmic = value === "logarithmic";
      redraw();
    }),
  ];
  const lines = lineChart(seriesOf(rows, (row) => row[choices.measure]), choices.isLogarithmic, "Traffic against K for each allocator");
  const bars = barChart(atK, KINDS.slice(choices.measure === "traffic" ? 0 : 1));
  const header = ["allocator", "loads", "stores", "traffic", ...KINDS, "instructions", "moves", "vs best"];
  const numbers = atK.map((row) => {
    const counts = [row.loads, row.stores, row.traffic, ...KINDS.map((kind) => trafficOf(row, kind)), row.instructions, row.moves];
    return [row.allocator, ...counts.map(count), row.relative_to_best.toFixed(3)];
  });
  const unproven = rows.filter((row) => row.proven === false);
  return [
    html("div", { class: "controls" }, controls),
    html(
      "div",
      { class: "pair" },
      html("section", {}, html("h2", {}, "Traffic against K"), lines),
      html("section", {}, html("h2", {}, `By kind, at K = ${choices.k}`), bars),
    ),
    unproven.map((row) => remark(`At K = ${row.k} the optimum is not proven: the lower bound is ${count(row.lower_bound ?? 0)}.`)),
    numberTable("totals", "Counts by allocator", header, numbers),
  ];
}
