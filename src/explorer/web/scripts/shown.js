// Which program the source pane shows, and which of its files.

import { lineKey } from "./format.js";

/** @import { Program, TacOp } from "../types/data.js" */

/** As the program numbers them. */
let file = 0;
/** @type {Program | undefined} */
let program;
/**
 * For each line that has code, the function that it is in.
 * @type {Map<string, string>}
 */
let functionsByLine = new Map();

export const shownFile = () => file;

/** @type {(index: number) => void} */
export function setShownFile(index) {
  file = index;
}

export const shownProgram = () => program;

/** @type {(own: Program | undefined) => void} */
export function setShownProgram(own) {
  program = own;
  functionsByLine = new Map(own?.functions.flatMap(({ name, ops }) => ops.map((op) => [lineKey(op), name])));
}

export const linesWithCode = () => [...functionsByLine.keys()];

/** @type {(line: string) => string | undefined} */
export const functionAt = (line) => functionsByLine.get(line);

/**
 * The name of the op's file, if it is not the one in the editor.
 * @type {(op: TacOp) => string | undefined}
 */
export const otherFile = (op) => (op.file === file ? undefined : program?.files[op.file]?.name);
