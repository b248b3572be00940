// The rows that stand for an op of TAC or an instruction, in whichever view.

import { html } from "./dom.js";
import { band, compact, count, counted, lineKey, stem } from "./format.js";
import { functionSection, lazyRow } from "./listing.js";
import { trafficIn } from "./queries.js";
import { otherFile } from "./shown.js";
import { start } from "./start.js";
import { state } from "./state.js";
import { tokens } from "./tokens.js";

/** @import { FunctionRun, Statement, TacFunction, TacOp } from "../types/data.js" */
/** @import { Attributes, Child } from "../types/page.js" */

/** @type {(op: TacOp, index: number) => Attributes} */
export const rowAttributes = (op, index) => ({
  class: `row ${band(op.line)}`,
  "data-line": lineKey(op),
  "data-op": index,
});

/** @type {(op: TacOp) => HTMLElement} */
export const tacText = (op) =>
  html(
    "code",
    {},
    tokens(op.text, (word) => (op.variables.includes(word) ? word : undefined)),
  );

/** @type {(op: TacOp) => Child} */
export function tacCells(op) {
  const file = start.live ? otherFile(op) : undefined;
  const note = file && html("span", { class: "note" }, `${file}:${op.line}`);
  return [html("span", { class: "margin" }, !file && String(op.line)), tacText(op), note];
}

/** @type {(text: string) => HTMLElement} */
export const labelRow = (text) => html("div", { class: "label" }, `${text}:`);

/**
 * The register that an instruction writes comes first in its text.
 * @type {(statement: Statement) => Child[]}
 */
function statementText(statement) {
  let written = statement.writes;
  return tokens(statement[state().syntax], (word) => {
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
export function codeSection(own, tac, explain) {
  const rows = [];
  for (const statement of own.code) {
    if (statement.label) rows.push(labelRow(statement.label));
    rows.push(statementRow(statement, tac, explain));
  }
  return functionSection(own.name, rows, count(trafficIn(own.code)));
}
