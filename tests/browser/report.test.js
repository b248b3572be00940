// What only a report has: the overview, and a bound on its size.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  browser,
  cells,
  click,
  compared,
  json,
  number,
  quadc,
  scores,
  select,
  slide,
  texts,
  visit,
} from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "quadc-"));

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

function report(name, ...args) {
  quadc("report", ...args, "-o", join(folder, name));
  return pathToFileURL(join(folder, name)).href;
}

const everything = report("all.html", "programs");

test("the report on all programs is small, and every page has compare's numbers", async () => {
  assert.ok(statSync(new URL(everything)).size < 10e6);
  const { rows, geometric_means } = json("compare", "programs", "-k", "4");
  await visit(everything, async (page) => {
    const figures = (mean) =>
      [mean.relative_to_optimal, mean.median, mean.ratio_of_totals, mean.worst.ratio].map((it) => it.toFixed(3));
    assert.deepEqual(
      await cells(page, "#means"),
      geometric_means.map((mean) => [mean.allocator, String(mean.programs), ...figures(mean), mean.worst.program]),
    );
    for (const [program, ...ratios] of await cells(page, "#summary")) {
      const expected = rows.filter((row) => row.program === program);
      assert.deepEqual(
        ratios,
        expected.map((row) => row.relative_to_optimal.toFixed(2)),
      );
      await select(page, "#program", program);
      await click(page, "#tab-compare");
      const shown = (await cells(page, "#totals")).map(([name, , ...counts]) => [
        name,
        ...counts.slice(0, 3).map(number),
      ]);
      assert.deepEqual(
        shown,
        expected.map((row) => [row.allocator, row.loads, row.stores, row.traffic]),
      );
    }
  });
});

test("the overview sorts, shades, and leads to each program and back", () =>
  visit(everything, async (page) => {
    const column = async () => (await cells(page, "#summary")).map((row) => Number(row[1]));
    const sorted = (await column()).sort((a, b) => a - b);
    await click(page, "#summary-1");
    assert.deepEqual(await column(), sorted);
    const shade = (cell) =>
      page.$eval(`#summary tbody tr:last-child ${cell}`, (it) => getComputedStyle(it).backgroundColor);
    assert.notEqual(await shade("td:nth-child(2)"), await shade("td:last-child"));

    await click(page, '#summary button:text-is("programs/matmul.c")');
    await slide(page, "#k", await page.getAttribute("#k", "max"));
    assert.deepEqual(await scores(page), compared("programs/matmul.c", "-k", "16"));
    // The address follows a moment later, and writing it would cancel the step back.
    await page.waitForFunction(() => location.hash.includes("k=16"));
    await page.goBack();
    await page.waitForSelector("#summary");
  }));

test("a click on code leads to its file", async () => {
  writeFileSync(join(folder, "main.c"), "int square(int);\nint main(void) { return square(3); }\n");
  writeFileSync(join(folder, "square.c"), "int square(int x) { return x * x; }\n");
  await visit(report("linked.html", "--link", join(folder, "main.c"), join(folder, "square.c")), async (page) => {
    await click(page, '#tac [data-function="square"] .row');
    assert.match(await page.textContent("#editor .lit-line"), /x \* x/);
    await click(page, '#tac [data-function="main"] .row');
    assert.match(await page.textContent("#editor .lit-line"), /square\(3\)/);
  });
});

test("source text and file names stay text", async () => {
  const markup = "</script><img src=x onerror=console.error(1)><!-- scripts -->";
  const source = join(folder, "<b id=bold>.c");
  writeFileSync(source, `int main(void) { return 0; } // ${markup}\n`);
  await visit(report("text.html", source, "-k", "2"), async (page) => {
    assert.deepEqual(await texts(page, "#program option"), [source]);
    assert.ok((await page.textContent("#editor")).includes(markup));
    assert.equal(await page.locator("img[src=x], #bold").count(), 0);
  });
});

test("a function too large to draw still gets its totals and its lines", async () => {
  const source = join(folder, "large.c");
  writeFileSync(source, `int a[9], s;\nint main(void) {\n${"s += a[s & 7] + 1;\n".repeat(3000)}return 0;\n}\n`);
  await visit(report("large.html", source, "-k", "2"), async (page) => {
    assert.deepEqual(await scores(page), compared(source, "-k", "2"));
    assert.match(await page.textContent("#tac"), /too large to show/);
    assert.ok((await page.locator("#editor .traffic").count()) > 0);
  });
});
