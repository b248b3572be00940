// The messages that stand in for what cannot be shown.

import { message } from "./dom.js";
import { start } from "./start.js";

/** @import { Program } from "../types/data.js" */
/** @import { Known } from "../types/page.js" */

/**
 * What to show in place of an answer that is not there.
 * @type {(known: Known<unknown>) => HTMLElement}
 */
export function absence({ refusal }) {
  if (!refusal) return message("Working…");
  return refusal.is_of_source ? message("See the error below the source.") : message(refusal.message, "error");
}

/**
 * Why there is no code to show.
 * @type {(program: Program) => HTMLElement}
 */
export function noCode(program) {
  if (program.left_out.length > 0) return message("These functions are too large to show.");
  if (start.live) return message("There is no function yet.");
  return message(
    "To stay small, this report has code only for some values of K. Try 4 or 8, or make a report with one -k.",
  );
}
