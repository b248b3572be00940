// Small questions about a program and its runs, which several views ask.

import { sum } from "./format.js";

/** @import { ClassRun, Program, Statement, Stay, TacFunction } from "../types/data.js" */

/**
 * The loads and stores that allocation decides.
 * @type {(code: Statement[]) => Statement[]}
 */
export const addedAccesses = (code) => code.filter(({ access }) => access && access.kind !== "program");

/** @type {(code: Statement[]) => number} */
export const trafficIn = (code) => sum(addedAccesses(code).map((it) => it.executions));

/**
 * The live variables after an op, and where each is.
 * @type {(own: ClassRun, op: number) => Stay[]}
 */
export const staysAfter = (own, op) => own.stays.filter(({ first, last }) => first <= op && op <= last);

/**
 * The bundled files have their names in angle brackets.
 * @type {(program: Program, tac: TacFunction) => boolean}
 */
export const isOfLibrary = (program, tac) => tac.ops.every((op) => program.files[op.file]?.name.startsWith("<"));
