// Line charts against K. Each line is named at its end.

import { html, svg } from "./dom.js";
import { allocatorColour, compact, count, distinct, largest, sum } from "./format.js";
import { state } from "./state.js";

/** @import { Series } from "../types/page.js" */

/** @typedef {"linear" | "logarithmic"} Scale */

const CHART_MARGINS = { left: 44, right: 96, top: 12, bottom: 30 };

/**
 * Charts come in pairs: side by side if there is room, as the style sheet has it.
 * @type {(room: number) => {width: number, height: number}}
 */
function chartSize(room) {
  const width = room < 704 ? room : (room - 24) / 2;
  return { width, height: Math.min(Math.max(width * 0.5, 260), 360) };
}

/**
 * Round numbers from `low` to just past `high`.
 * @type {(low: number, high: number, scale: Scale) => number[]}
 */
function ticks(low, high, scale) {
  if (scale === "logarithmic") {
    const steps = high / low > 300 ? [1] : [1, 2, 5];
    const all = Array.from({ length: 16 }, (_, power) => steps.map((step) => step * 10 ** power)).flat();
    const first = all.findLastIndex((tick) => tick <= low);
    const last = all.findIndex((tick) => tick >= high);
    return all.slice(first, Math.max(last, first + 1) + 1);
  }
  const span = Math.max(high - low, 0.04);
  const unit = 10 ** Math.floor(Math.log10(span / 5));
  const step = unit * ([1, 2, 5].find((factor) => span / (unit * factor) <= 6) ?? 10);
  return Array.from({ length: Math.ceil(span / step) + 1 }, (_, index) => Number((low + index * step).toFixed(3)));
}

/** @type {(title: string, all: Series[], scale: Scale, room: number) => HTMLElement} */
export function lineChart(title, all, scale, room) {
  const series = all.filter((it) => it.points.length > 0);
  const points = series.flatMap((it) => it.points);
  const ks = distinct(points.map((it) => it.k)).sort((a, b) => a - b);
  const values = points.map((it) => it.value);
  const marks = ticks(scale === "logarithmic" ? Math.min(...values) : 1, largest(values), scale);
  const scaled = scale === "logarithmic" ? Math.log : Number;
  const [low, high] = [scaled(marks[0]), scaled(marks[marks.length - 1])];
  const [{ width, height }, { left, right, top, bottom }] = [chartSize(room), CHART_MARGINS];
  /** @type {(k: number) => number} */
  const x = (k) => left + (ks.length > 1 ? ks.indexOf(k) / (ks.length - 1) : 0.5) * (width - left - right);
  /** @type {(value: number) => number} */
  const y = (value) => height - bottom - ((scaled(value) - low) / (high - low)) * (height - top - bottom);

  // Names go from the lowest up, each above the one before.
  let ceiling = Infinity;
  const lines = series
    .toSorted((a, b) => (a.points.at(-1)?.value ?? 0) - (b.points.at(-1)?.value ?? 0))
    .map(({ name, points: own }) => {
      const end = own[own.length - 1];
      ceiling = Math.min(y(end.value), ceiling - 13);
      return svg(
        "g",
        { class: "series", style: `--own: ${allocatorColour(name)}` },
        svg("polyline", { points: own.map(({ k, value }) => `${x(k)},${y(value)}`).join(" ") }),
        own.map(({ k, value }) =>
          svg(
            "circle",
            { cx: x(k), cy: y(value), r: 3 },
            svg("title", {}, `${name}, K = ${k}: ${value < 100 ? value.toFixed(3) : count(value)}`),
          ),
        ),
        svg("line", { x1: x(end.k), y1: y(end.value), x2: width - right + 14, y2: ceiling }),
        svg("text", { x: width - right + 17, y: ceiling }, name.slice(0, 12)),
      );
    });
  const axes = [
    marks.map((mark) => [
      svg("line", { x1: left, x2: width - right, y1: y(mark), y2: y(mark) }),
      svg("text", { x: left - 8, y: y(mark), class: "end" }, compact(mark)),
    ]),
    ks.map((k) =>
      svg(
        "text",
        { x: x(k), y: height - bottom + 16, class: k === state().k ? "middle chosen" : "middle" },
        k === state().k ? `K = ${k}` : String(k),
      ),
    ),
    ks.includes(state().k) &&
      svg("line", { x1: x(state().k), x2: x(state().k), y1: top, y2: height - bottom, class: "chosen" }),
  ];
  return html(
    "figure",
    { class: "chart" },
    html("figcaption", {}, title),
    points.length > 0 &&
      svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title }, axes, lines),
  );
}

/** How many allocators the close-up has. */
const CLOSE_UP = 5;

/**
 * Ratios differ by orders of magnitude, so the best few get a chart to themselves.
 * @type {(ratios: Series[], subject: string, room: number) => HTMLElement}
 */
export function closeUp(ratios, subject, room) {
  /** @type {(series: Series) => number} */
  const distance = ({ points }) => sum(points.map((it) => Math.log(it.value))) / points.length;
  const best = ratios
    .filter((it) => it.points.length > 0)
    .toSorted((a, b) => distance(a) - distance(b))
    .slice(0, CLOSE_UP);
  const isWide = largest(best.flatMap((it) => it.points.map(({ value }) => value))) > 4;
  return lineChart(`The best ${best.length}, ${subject}`, best, isWide ? "logarithmic" : "linear", room);
}
