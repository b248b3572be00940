// Tables that sort by any column, and shade ratios by their size.

import { button, html, region } from "./dom.js";
import { count } from "./format.js";

/** @import { Cell } from "../types/page.js" */

/**
 * By table. It outlasts a redrawing.
 * @type {Map<string, {column: number, sign: number}>}
 */
const sortOrders = new Map();

/** @type {(text: string, link?: () => void) => Cell} */
export const textCell = (text, link) => ({
  text: link ? html("button", { class: "link", click: link }, text) : text,
  order: text,
});

/** @type {(value: number) => Cell} */
export const numberCell = (value) => ({ text: count(value), order: value });

/** @type {(ratio: number | undefined, digits?: number) => Cell} */
export const ratioCell = (ratio, digits = 2) =>
  ratio === undefined ? { text: "failed", order: Infinity } : { text: ratio.toFixed(digits), order: ratio, ratio };

/** @type {(id: string, header: string[], rows: Cell[][]) => HTMLElement} */
export function sortableTable(id, header, rows) {
  const table = html("table", { id, class: "sortable" });
  /** @type {(column: number) => string | false} */
  const alignment = (column) => typeof rows[0]?.[column].order === "number" && "number";
  const draw = () => {
    const { column, sign } = sortOrders.get(id) ?? { column: -1, sign: 1 };
    /** @type {(a: Cell[], b: Cell[]) => number} */
    const compare = (a, b) =>
      sign * (Number(a[column].order > b[column].order) - Number(a[column].order < b[column].order));
    const headings = header.map((text, own) => {
      const sort = () => {
        sortOrders.set(id, { column: own, sign: own === column ? -sign : 1 });
        draw();
      };
      return html(
        "th",
        { class: alignment(own), "aria-sort": own === column && (sign > 0 ? "ascending" : "descending") },
        button(`${id}-${own}`, text, sort),
      );
    });
    // A ratio of 1 is not shaded, 1.1 visibly, and 10 fully.
    const body = (column < 0 ? rows : rows.toSorted(compare)).map((cells) =>
      html(
        "tr",
        {},
        cells.map(({ text, ratio }, own) =>
          html(
            "td",
            {
              class: alignment(own),
              style: ratio !== undefined && `--heat: ${Math.sqrt(Math.min(Math.max(Math.log10(ratio), 0), 1))}`,
            },
            text,
          ),
        ),
      ),
    );
    region(table, [column, sign], () => [html("thead", {}, html("tr", {}, headings)), html("tbody", {}, body)]);
  };
  draw();
  return html("div", { class: "table" }, table);
}
