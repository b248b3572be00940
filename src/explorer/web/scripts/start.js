// What the page starts from, which `page.rs` has put in it.

import { one } from "./dom.js";

/** @import { Start } from "../types/data.js" */

/** @type {Start} */
export const start = JSON.parse(one("#start").textContent ?? "");
