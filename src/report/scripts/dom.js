// Builds elements. Text only ever becomes text nodes, so nothing from a user's file is markup.

/** @type {Kind[]} */
const KINDS = ["program", "static", "spill", "call"];

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function listens to the event of that name.
 * @param {Child[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (Array.isArray(child)) fill(element, {}, child);
    else if (child) element.append(child);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => SVGElement} */
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const NUMBERS = new Intl.NumberFormat("en-US");

/** @type {(value: number) => string} */
const count = (value) => NUMBERS.format(value);

/** @type {(index: number) => string} */
const seriesColour = (index) => `var(--series-${index % 8})`;

/** @type {<T>(items: T[]) => T[]} */
const distinct = (items) => [...new Set(items)];

/** @type {(values: number[]) => number} */
const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

/** @type {(text: string) => HTMLElement} */
const remark = (text) => html("p", { class: "muted" }, text);

/**
 * A labelled drop-down. Its id lets the focus find it again after the page is redrawn.
 * @param {string} id
 * @param {string} label
 * @param {(string | [value: string, text: string])[]} options
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
function picker(id, label, options, chosen, choose) {
  const items = options.map((option) => {
    const [value, text] = typeof option === "string" ? [option, option] : option;
    return html("option", { value, selected: value === chosen }, text);
  });
  const select = html("select", { id }, items);
  select.addEventListener("change", () => choose(select.value));
  return html("label", {}, `${label} `, select);
}

/**
 * A box that scrolls, by keyboard too.
 * @type {(id: string, label: string, content: Child) => HTMLElement}
 */
const scroller = (id, label, content) =>
  html("div", { id, class: "scroll", tabindex: 0, role: "region", "aria-label": label }, content);

/**
 * A table whose columns after the first are numbers.
 * @param {string} id
 * @param {string} label
 * @param {string[]} header
 * @param {Child[][]} rows
 */
function numberTable(id, label, header, rows) {
  /** @type {(tag: "th" | "td", cells: Child[]) => HTMLElement} */
  const line = (tag, cells) =>
    html("tr", {}, cells.map((cell, column) => html(tag, { class: column > 0 && "number" }, cell)));
  const body = html("tbody", {}, rows.map((cells) => line("td", cells)));
  const box = scroller(id, label, html("table", { class: "plain" }, html("thead", {}, line("th", header)), body));
  box.classList.add("whole");
  return box;
}

/**
 * Scrolls the box, and not the page, so that the element shows.
 * @type {(box: Element | null, element: Element | null) => void}
 */
function reveal(box, element) {
  if (!box || !element) return;
  const offset = element.getBoundingClientRect().top - box.getBoundingClientRect().top;
  if (offset < 30 || offset > box.clientHeight - 40) box.scrollTop += offset - box.clientHeight / 3;
}
