// Measures the browser REPL: its size, start, memory and Stop, and the benchmark programs against the release binary.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import config from "../playwright.config.js";
import { ADDRESS, Visitor } from "../tests/app.js";

const BIGSTEP = process.env.BIGSTEP ?? fileURLToPath(new URL("../../target/release/bigstep", import.meta.url));
/** With their X. `deep.cc` is past the browser's limit on calls. */
const PROGRAMS = {
  "collatz.xy": "300000",
  "abundant.simp": "",
  "calls.cc": "",
  "mandelbrot.cc": "",
  "dividing.cc": "",
  "printing.cc": "",
  "bigproduct.xy": "50000",
};

/** @param {string} what @param {number} figure @param {number} [most] */
function report(what, figure, most = Infinity) {
  const verdict = most === Infinity ? "" : `   at most ${most} ${figure > most ? "MISSED" : "ok"}`;
  console.log(`  ${what.padEnd(62)}${figure.toFixed(2).padStart(9)}${verdict}`);
  if (figure > most) process.exitCode = 1;
}

/**
 * Milliseconds from a click on a button until the prompt is idle and laid out.
 * @param {string} id
 * @returns {Promise<number>}
 */
function untilIdle(id) {
  const [start, console] = [performance.now(), document.getElementById("console")];
  document.getElementById(id).click();
  return new Promise((resolve) => {
    new MutationObserver(() => {
      if (console.ariaBusy === "false" && console.scrollHeight > 0) resolve(performance.now() - start);
    }).observe(console, { attributes: true });
  });
}

/** Milliseconds from a key until the text is coloured, kept and laid out. @param {HTMLElement} editor */
function slowestKey(editor) {
  let slowest = 0;
  for (const key of Array(10).fill(["Enter", "Tab", "Backspace"]).flat()) {
    const start = performance.now();
    editor.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
    editor.getBoundingClientRect();
    slowest = Math.max(slowest, performance.now() - start);
  }
  return slowest;
}

/**
 * The proportional set size of the largest process that draws a page, in MB. This needs Linux.
 * @param {import("@playwright/test").Browser} browser
 */
async function memory(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => /Pss: +(\d+)/.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))[1]);
  return Math.max(...sizes.map(Number)) * 0.001024;
}

const browser = await chromium.launch(config.use.launchOptions);
const page = await browser.newPage();
const visitor = new Visitor(page);
report("MB, compressed", gzipSync(readFileSync(new URL(ADDRESS))).length / 1e6, 1.3);
await page.goto(ADDRESS);
report(
  "ms until ready",
  await (await page.waitForFunction(() => document.getElementById("loading").hidden && performance.now())).jsonValue(),
  1000,
);
await visitor.run();
await page.waitForTimeout(1000);
report("MB for a small program", await memory(browser), 100);

await visitor.write(`int main() {\n${"  printInt(6 * 7); // a line like any other\n".repeat(200)}}`);
report("ms for a key in an editor of 200 lines, at worst", await visitor.editor.evaluate(slowestKey), 50);

/** @param {string} body That of an endless loop. */
async function slowestStop(body) {
  await visitor.write(`int main() { int i = 0; while (true) ${body} }`);
  let slowest = 0;
  for (let round = 0; round < 3; round++) {
    await visitor.press("Run");
    await page.waitForTimeout(3000);
    slowest = Math.max(slowest, await page.evaluate(untilIdle, "stop"));
    // A browser takes its time to end a busy worker.
    await page.waitForTimeout(2500);
  }
  return slowest;
}

report("ms to stop an endless loop, at worst", await slowestStop("i++;"), 200);
report("ms to stop endless printing, at worst", await slowestStop("printInt(i++);"), 200);
await visitor.press("Run");
for (const seconds of [10, 20]) {
  await page.waitForTimeout(10_000);
  report(`MB after ${seconds} s of endless printing`, await memory(browser));
}
await visitor.press("Stop");

await visitor.reload();
await visitor.choose("exercises/exam.rules");
await visitor.write(readFileSync(new URL("../../tests/answers/exam.rules", import.meta.url), "utf8"));
report("ms to mark a whole exam question", await page.evaluate(untilIdle, "run"), 3000);
report("ms to mark it again", await page.evaluate(untilIdle, "run"));
await visitor.choose("factorial.cc");
report("ms to stop an endless loop after that, at worst", await slowestStop("i++;"));

for (const [name, x] of Object.entries(PROGRAMS)) {
  const path = fileURLToPath(new URL(`../../benches/programs/${name}`, import.meta.url));
  await visitor.reload();
  await page.waitForTimeout(2500);
  await page.locator("#chooser").setInputFiles(path);
  await page.locator("#file option:checked", { hasText: name }).waitFor({ state: "attached" });
  if (x) await page.locator("#x").fill(x);
  const [ours, native] = [[], []];
  for (let round = 0; round < 3; round++) {
    ours.push(await page.evaluate(untilIdle, "run"));
    const start = performance.now();
    execFileSync(BIGSTEP, x ? [path, x] : [path], { stdio: "ignore" });
    native.push(performance.now() - start);
  }
  const [best, theirs] = [Math.min(...ours), Math.min(...native)];
  report(`${name}: time / native (${best.toFixed(0)} ms; first run ${ours[0].toFixed(0)})`, best / theirs, 3);
}

await visitor.write("y := 0; while (y < 500000) y := y + 1;");
await visitor.run();
await visitor.showSteps();
const start = performance.now();
await page.keyboard.press("End");
await page.locator("#panes[aria-busy=false]").waitFor();
report("ms to go to step 1,000,000", performance.now() - start);
await browser.close();
