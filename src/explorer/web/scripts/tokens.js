// Colours the words of a line of code, and marks those that are variables.

import { html } from "./dom.js";
import { distinct, stem } from "./format.js";

/** @import { Child } from "../types/page.js" */

/** @type {(word: string) => string | undefined} */
function tokenClass(word) {
  if (/^(if|ifz|goto|else|call|return|tailcall|param|use|load|store|Move|Quad|Branch\w+|Jump\w+)$/.test(word))
    return "tok-keyword";
  if (/^\d/.test(word)) return "tok-number";
  return /^L\d+(\.\d+)?$/.test(word) ? "tok-labelName" : undefined;
}

/**
 * Colours a line of code. `variableOf` is asked about each word in turn.
 * @type {(text: string, variableOf: (word: string) => string | undefined) => Child[]}
 */
export function tokens(text, variableOf) {
  // What the pattern matches comes at the odd places.
  return text
    .split(/("(?:[^"\\]|\\.)*"|(?:Register|Float)\(\d+\)|[%.]?[\p{L}\w$][\p{L}\w.$'′₀-₉]*)/u)
    .map((word, index) => {
      if (index % 2 === 0) return word;
      const variable = variableOf(word);
      if (variable)
        return html("span", { "data-variable": stem(variable), title: variable !== word && variable }, word);
      const kind = word.startsWith('"') ? "tok-string" : tokenClass(word);
      return kind ? html("span", { class: kind }, word) : word;
    });
}

/** @type {(names: string[]) => Child} */
export const variableList = (names) =>
  distinct(names).map((name, index) => [index > 0 && ", ", html("code", { "data-variable": stem(name) }, name)]);
