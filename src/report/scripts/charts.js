// The line chart against K, and the bars by kind.

const MARKERS = ["M-4-4h8v8h-8z", "M0-5l5 9h-10z", "M0-6l5 6l-5 6l-5-6z", "M0 5l5-9h-10z", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"];
const DASHES = ["none", "7 3", "2 3"];
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });

/**
 * Round values that cover the data, and where a value lies among them, from 0 to 1.
 * @param {number[]} values
 * @param {boolean} isLogarithmic
 * @returns {{ticks: number[], place: (value: number) => number}}
 */
function scale(values, isLogarithmic) {
  const top = Math.max(largest(values), 1);
  const steps = [1, 2, 5];
  const round = Array.from({ length: 45 }, (_, index) => steps[index % 3] * 10 ** Math.floor(index / 3));
  if (!isLogarithmic) {
    const step = round.find((value) => value * 6 >= top) ?? top;
    const ticks = Array.from({ length: Math.ceil(top / step) + 1 }, (_, index) => index * step);
    return { ticks, place: (value) => value / largest(ticks) };
  }
  // Zero has no logarithm, so it sits a little below 1.
  /** @type {(value: number) => number} */
  const log = (value) => (value < 1 ? -0.5 : Math.log10(value));
  const least = values.reduce((a, b) => Math.min(a, b), top);
  const low = round.findLast((value) => value <= least) ?? 0;
  const high = round.find((value) => value >= top && value > low) ?? top;
  const all = [0, ...round].filter((value) => value >= low && value <= high);
  const ticks = all.length > 9 ? all.filter((value) => /^[01]/.test(String(value))) : all;
  return { ticks, place: (value) => (log(value) - log(low)) / (log(high) - log(low)) };
}

/**
 * One line for each allocator, named at its end. What lies below `optimal` is shaded.
 * @param {Series[]} series
 * @param {boolean} isLogarithmic
 * @param {string} label
 */
function lineChart(series, isLogarithmic, label) {
  const [left, right, top, bottom] = [56, 490, 14, 330];
  const points = series.flatMap((line) => line.points);
  const ks = distinct(points.map((point) => point.k)).sort((a, b) => a - b);
  const { ticks, place } = scale(points.map((point) => point.value), isLogarithmic);
  /** @type {(k: number) => number} */
  const x = (k) => (ks.length === 1 ? right - 40 : left + 10 + ((k - ks[0]) / (largest(ks) - ks[0])) * (right - left - 10));
  /** @type {(value: number) => number} */
  const y = (value) => bottom - place(value) * (bottom - top);
  /** @type {(line: Series) => string} */
  const path = (line) => line.points.map((point) => `${x(point.k)},${y(point.value)}`).join(" ");

  const ends = series.map((line, index) => ({ line, index, end: line.points[line.points.length - 1] }));
  let free = bottom + 19;
  const lines = ends.sort((a, b) => a.end.value - b.end.value || b.index - a.index).map(({ line, index, end }, rank) => {
    // Names stack upwards, and leave room for those still to come.
    free = Math.max(Math.min(y(end.value), free - 19), top + 19 * (ends.length - 1 - rank));
    const colour = line.name === "optimal" ? "var(--ink)" : seriesColour(index);
    /** @type {(atX: number, atY: number, title: string) => SVGElement} */
    const marker = (atX, atY, title) =>
      svg("path", { d: MARKERS[index % 5], transform: `translate(${atX} ${atY})`, fill: colour }, svg("title", {}, title));
    return svg(
      "g",
      { class: "series" },
      svg("polyline", { points: path(line), fill: "none", stroke: colour, "stroke-width": 2.2, "stroke-dasharray": DASHES[index % 3] }),
      line.points.map(({ k, value }) => marker(x(k), y(value), `${line.name}, K = ${k}: ${count(value)}`)),
      svg("line", { x1: x(end.k), y1: y(end.value), x2: right + 22, y2: free, stroke: colour, opacity: 0.4 }),
      marker(right + 28, free, line.name),
      svg("text", { x: right + 38, y: free + 5 }, line.name.length > 14 ? `…${line.name.slice(-13)}` : line.name),
    );
  });
  const floor = series.filter((line) => line.name === "optimal").map((line) => {
    const [first, last] = [line.points[0].k, line.points[line.points.length - 1].k];
    return svg("polygon", { class: "floor", points: `${x(first)},${bottom} ${path(line)} ${x(last)},${bottom}` });
  });
  return svg(
    "svg",
    { viewBox: "0 0 640 376", class: "fluid chart", role: "img", "aria-label": label },
    ticks.map((tick) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      svg("text", { class: "muted", x: left - 6, y: y(tick) + 5, "text-anchor": "end" }, COMPACT.format(tick)),
    ]),
    ks
      .filter((_, index) => index % Math.ceil(ks.length / 16) === 0)
      .map((k) => svg("text", { class: "muted", x: x(k), y: bottom + 21, "text-anchor": "middle" }, String(k))),
    svg("text", { class: "muted", x: (left + right) / 2, y: bottom + 41, "text-anchor": "middle" }, "registers (K)"),
    floor,
    lines,
  );
}

/** @type {(row: Row, kind: Kind) => number} */
const trafficOf = (row, kind) => row.by_kind[kind].loads + row.by_kind[kind].stores;

/**
 * One bar for each allocator, split by kind.
 * @param {Row[]} rows
 * @param {Kind[]} kinds
 */
function barChart(rows, kinds) {
  const [left, width, pitch] = [118, 420, 40];
  /** @type {(row: Row) => number} */
  const total = (row) => kinds.reduce((sum, kind) => sum + trafficOf(row, kind), 0);
  const unit = width / Math.max(largest(rows.map(total)), 1);
  const hatching = { program: "", static: "M0 0l8 8", spill: "", call: "M0 4h8" };
  const colours = { program: "var(--rule)", static: seriesColour(0), spill: seriesColour(1), call: seriesColour(2) };
  const patterns = kinds.map((kind) =>
    svg(
      "pattern",
      { id: `fill-${kind}`, width: 8, height: 8, patternUnits: "userSpaceOnUse" },
      svg("rect", { width: 8, height: 8, fill: colours[kind] }),
      svg("path", { d: hatching[kind], stroke: "var(--paper)", "stroke-width": 1.5 }),
    ),
  );
  const legend = kinds.map((kind, index) => [
    svg("rect", { x: left + index * 112, y: 6, width: 20, height: 16, fill: `url(#fill-${kind})` }),
    svg("text", { x: left + index * 112 + 26, y: 19 }, kind),
  ]);
  const bars = rows.map((row, index) => {
    const y = 40 + index * pitch;
    let x = left;
    const parts = kinds.map((kind) => {
      const length = trafficOf(row, kind) * unit;
      x += length;
      const title = svg("title", {}, `${kind}: ${count(trafficOf(row, kind))}`);
      return svg("rect", { x: x - length, y, width: length, height: 26, fill: `url(#fill-${kind})` }, title);
    });
    const name = svg("text", { x: left - 8, y: y + 18, "text-anchor": "end" }, row.allocator.slice(-13));
    return [name, parts, svg("text", { class: "muted", x: x + 6, y: y + 18 }, count(total(row)))];
  });
  const attributes = { viewBox: `0 0 640 ${44 + rows.length * pitch}`, class: "fluid chart", role: "img" };
  return svg("svg", { ...attributes, "aria-label": "Traffic by kind; the table below has the numbers" }, patterns, legend, bars);
}
