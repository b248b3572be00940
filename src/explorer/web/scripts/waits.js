// Follows a variable through the control flow, to find where it waits in memory.

import { distinct } from "./format.js";
import { staysAfter } from "./queries.js";

/** @import { ClassRun, Statement, TacFunction, TacOp } from "../types/data.js" */

/** @typedef {"forward" | "backward"} Direction With the flow of control, or against it. */

/** @type {(tac: TacFunction, op: number, direction: Direction) => number[]} */
export function neighbouringOps(tac, op, direction) {
  const { block } = tac.ops[op];
  const next = op + (direction === "forward" ? 1 : -1);
  if (tac.ops[next]?.block === block) return [next];
  if (direction === "forward") return tac.blocks[block].successors.map((to) => tac.blocks[to].first);
  return tac.blocks.flatMap((it, index) =>
    it.successors.includes(block) ? (tac.blocks[index + 1]?.first ?? tac.ops.length) - 1 : [],
  );
}

/** @typedef {{op: number, variable: string}} Wait A variable is in memory after this op. */

/**
 * The names that a value goes by on the far side of an op: a copy gives it another.
 * @type {(op: TacOp, variable: string, direction: Direction) => string[]}
 */
function namesAcross({ is_copy, variables }, variable, direction) {
  const [to, from] = variables;
  if (!is_copy || !from) return [variable];
  if (direction === "forward") return variable === from ? [from, to] : [variable];
  return [variable === to ? from : variable];
}

/**
 * Where the value waits in memory, on the paths on from a store or back from a load. The nearest
 * come first.
 * @type {(tac: TacFunction, own: ClassRun, statement: Statement) => Wait[]}
 */
export function waitsOf(tac, own, { op: from, moved = "", access }) {
  const direction = access?.is_load ? "backward" : "forward";
  /** @type {Wait[]} */
  const waits = [];
  const pending = distinct([moved, ...namesAcross(tac.ops[from], moved, "forward")]).map((variable) => ({
    op: from,
    variable,
    hasLeft: false,
  }));
  const seen = new Set(pending.map(({ op, variable }) => `${op} ${variable}`));
  for (const { op, variable, hasLeft } of pending) {
    const stay = staysAfter(own, op).find((it) => it.variable === variable);
    // A call may have its saves and reloads at the same op.
    const isWaiting = stay !== undefined && (stay.register === null || (tac.ops[op].is_call && op === from));
    if (isWaiting) waits.push({ op, variable });
    // A path ends where the value dies, or is back in a register.
    else if (op !== from && (!stay || hasLeft)) continue;

    for (const next of neighbouringOps(tac, op, direction)) {
      for (const name of namesAcross(tac.ops[direction === "forward" ? next : op], variable, direction)) {
        if (seen.has(`${next} ${name}`)) continue;
        seen.add(`${next} ${name}`);
        pending.push({ op: next, variable: name, hasLeft: hasLeft || isWaiting });
      }
    }
  }
  return waits;
}
