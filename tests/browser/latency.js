// A benchmark: the time from a key in the editor until all the new counts are on the screen, for
// each of programs/. Beside it stands the time of `quadc compare` on the same program.

import { browser, quadc, select, serve, settled, texts, visit } from "./support.js";

const KEYS_PER_PROGRAM = 5;

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs in the page. */
function timeNextKey() {
  addEventListener("keydown", (event) => performance.mark("key", { startTime: event.timeStamp }), { once: true });
  const observer = new MutationObserver(() => {
    if (document.body.ariaBusy === "true") return;
    observer.disconnect();
    requestAnimationFrame(() => performance.measure("latency", "key"));
  });
  performance.clearMeasures();
  observer.observe(document.body, { attributeFilter: ["aria-busy"] });
}

/** In milliseconds. @type {(page: import("playwright-core").Page) => Promise<number>} */
async function latency(page) {
  await page.evaluate(timeNextKey);
  // No answer is kept from one text to the next, so a space costs as much as any edit.
  await page.keyboard.press("Space");
  await page.waitForTimeout(500);
  await settled(page);
  return page.evaluate(() => performance.getEntriesByName("latency")[0].duration);
}

/** @type {Record<"milliseconds" | "times compare", number[]>} */
const results = { milliseconds: [], "times compare": [] };
const server = await serve();
await visit(server.url, async (page) => {
  for (const name of await texts(page, '#program [label="Programs"] option')) {
    await select(page, "#program", name);
    await page.focus("#editor .cm-content");
    await page.keyboard.press("ControlOrMeta+End");
    const [keys, compares] = [[], []];
    while (keys.length < KEYS_PER_PROGRAM) {
      keys.push(await latency(page));
      const start = performance.now();
      quadc("compare", `programs/${name}`, "-k", "4");
      compares.push(performance.now() - start);
    }
    results.milliseconds.push(median(keys));
    results["times compare"].push(median(keys) / median(compares));
    console.log(`${name}: ${median(keys).toFixed(0)} ms`);
  }
});
for (const [unit, values] of Object.entries(results)) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  console.log(
    `${unit}: mean ${mean.toFixed(1)}, median ${median(values).toFixed(1)}, worst ${Math.max(...values).toFixed(1)}`,
  );
}
server.stop();
await browser.close();
