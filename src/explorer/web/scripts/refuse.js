// A refusal that the page makes itself, when no answer can be had.

/** @import { Reply } from "../types/data.js" */

/** @type {(text: string) => Reply} */
export const refuse = (text) => ({ refusal: { message: text, is_of_source: false, marks: [] } });
