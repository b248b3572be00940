// Opens reports in headless Chromium. QUADC names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "quadc-"));
const binary = process.env.QUADC ?? join(root, "target/debug/quadc");
const quadc = (...args) => execFileSync(binary, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28 });
const json = (...args) => JSON.parse(quadc(...args, "--format", "json"));
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

function report(name, ...args) {
  quadc("report", ...args, "-o", join(folder, name));
  return join(folder, name);
}

const everything = report("all.html", "programs");

/** Runs `use` on the page, which must log no error and fetch nothing. */
async function visit(path, use, options = {}) {
  const page = await browser.newPage(options);
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  await use(page);
  assert.deepEqual(problems, []);
  await page.close();
}

const cells = (page, table) =>
  page.$$eval(`${table} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const number = (text) => Number(text.replaceAll(",", ""));

async function open(page, program) {
  await page.selectOption("#program", { label: program });
  await page.getByRole("heading", { name: program, exact: true }).waitFor();
}

test("the report on all programs is small, and every page has compare's numbers", async () => {
  assert.ok(statSync(everything).size < 10e6);
  const { rows, geometric_means } = json("compare", "programs", "-k", "4");
  await visit(everything, async (page) => {
    const figures = (mean) => [mean.relative_to_optimal, mean.median, mean.ratio_of_totals, mean.worst.ratio];
    assert.deepEqual(
      await cells(page, "#means"),
      geometric_means.map((mean) => [mean.allocator, ...figures(mean).map((it) => it.toFixed(3)), mean.worst.program]),
    );
    for (const [program, ...ratios] of await cells(page, "#summary")) {
      const expected = rows.filter((row) => row.program === program);
      assert.deepEqual(ratios, expected.map((row) => row.relative_to_best.toFixed(2)));
      await open(page, program);
      const shown = (await cells(page, "#totals")).map(([name, ...counts]) => [name, ...counts.slice(0, 3).map(number)]);
      assert.deepEqual(shown, expected.map((row) => [row.allocator, row.loads, row.stores, row.traffic]));
      const lines = (await cells(page, "#source")).filter((line) => line.length === 5);
      const total = (column) => lines.reduce((sum, line) => sum + number(line[column]), 0);
      const traffic = (name) => expected.find((row) => row.allocator === name).allocator_traffic;
      assert.deepEqual([total(1), total(3)], [traffic("color"), traffic("optimal")]);
    }
  });
});

test("the summary links to each program, and the controls change what is shown", () =>
  visit(everything, async (page) => {
    await page.getByRole("link", { name: "programs/matmul.c" }).click();
    await page.selectOption("#measure", "traffic");
    assert.equal(await page.locator(".series").count(), 8);
    assert.equal(await page.locator(".floor").count(), 1);
    await page.selectOption("#k", "16");
    const [row] = json("compare", "programs/matmul.c", "-k", "16", "--alloc", "memory").rows;
    assert.equal(number((await cells(page, "#totals"))[0][3]), row.traffic);
  }));

test("a line leads to its spill, and the colouring can be stepped through by keyboard", () =>
  visit(report("products.html", "programs/products.c", "-O0", "-k", "3"), async (page) => {
    await page.focus("#line-0-11");
    await page.keyboard.press("Enter");
    assert.match(await page.locator("#code tr.chosen .kind-spill").first().textContent(), /spill.*xy/);
    assert.equal(await page.evaluate(() => document.activeElement.id), "line-0-11");
    assert.ok((await page.locator("#ranges .range title").allTextContents()).includes("xy in memory"));

    await page.focus("#step-next");
    const seen = [];
    while (!seen.at(-1)?.match(/^Step (\d+) of \1:/)) {
      await page.keyboard.press("Enter");
      seen.push(await page.textContent("#step-status"));
    }
    const { steps } = json("explain", "programs/products.c", "-O0", "-k", "3", "--alloc", "color");
    assert.deepEqual(seen.map((text) => text.replace(/^.*?: /, "")), steps.slice(2));
    const marks = await page.$$eval("#graph .node", (nodes) => nodes.map((node) => node.children[1].textContent));
    assert.ok(marks.length > 6 && marks.every((mark) => /^[123]$/.test(mark)));
  }));

test("source text and file names stay text", async () => {
  const hostile = "</script><img src=x onerror=console.error(1)><!-- /* scripts */";
  const source = join(folder, "<b id=bold>.c");
  writeFileSync(source, `int main(void) { return 0; } // ${hostile}\n`);
  await visit(report("text.html", source, "-k", "2"), async (page) => {
    assert.equal(await page.textContent("h1"), source);
    assert.ok((await page.textContent("#source")).includes(hostile));
    assert.equal(await page.locator("img, #bold").count(), 0);
  });
});

test("a function too large to draw still gets its totals and its lines", async () => {
  const source = join(folder, "large.c");
  writeFileSync(source, `int a[9], s;\nint main(void) {\n${"s += a[s & 7] + 1;\n".repeat(3000)}return 0;\n}\n`);
  await visit(report("large.html", source, "-k", "2"), async (page) => {
    assert.equal((await cells(page, "#totals")).length, 8);
    assert.match(await page.textContent("main"), /busiest lines[^]*too large to show/);
  });
});

test("it follows the dark theme, and fits a narrow window", () =>
  visit(
    everything,
    async (page) => {
      const paper = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
      assert.equal(await paper(), "rgb(20, 23, 28)");
      await page.click("#theme");
      assert.equal(await paper(), "rgb(255, 255, 255)");
      await open(page, "programs/quicksort.c");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
    },
    { colorScheme: "dark", viewport: { width: 380, height: 800 } },
  ));
