// Measures pages: the time to make one, its size, the time to open it, and the slowest answer to a key.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import config from "../playwright.config.js";

const BIGSTEP = process.env.BIGSTEP ?? fileURLToPath(new URL("../../target/release/bigstep", import.meta.url));
const PROGRAMS = {
  "factorial of 10": "int main() { int y = 1; for (int x = 10; x > 0; x--) y = y * x; printInt(y); }",
  "endless loop": "int main() { int i = 0, s = 0; while (true) { s = s + i * i % 7; i++; printInt(s); } }",
  "endless recursion": "int f(int n) { if (n < 0) return 0; return 1 + f(n + 1); } int main() { f(0); }",
};

/** Milliseconds from a key to the new layout, at worst. @returns {number} */
function slowestKey() {
  let slowest = 0;
  for (const key of ["End", ...Array(20).fill("ArrowLeft"), "Home", ...Array(20).fill("ArrowRight")]) {
    const start = performance.now();
    document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    document.body.getBoundingClientRect();
    slowest = Math.max(slowest, performance.now() - start);
  }
  return slowest;
}

const folder = mkdtempSync(join(tmpdir(), "bigstep-bench-"));
const browser = await chromium.launch(config.use.launchOptions);
for (const [name, text] of Object.entries(PROGRAMS)) {
  const [file, html] = [join(folder, "program.cc"), join(folder, `${name}.html`)];
  writeFileSync(file, text);
  const page = await browser.newPage();
  const start = performance.now();
  execFileSync(BIGSTEP, ["view", file, "--out", html], { stdio: "ignore" });
  const made = performance.now();
  await page.goto(pathToFileURL(html).href);
  await page.waitForSelector(".judgement");
  const opened = performance.now();
  const figures = [made - start, statSync(html).size / 1000, opened - made, await page.evaluate(slowestKey)].map(
    Math.round,
  );
  await page.click("#unfold");
  const unfolded = Math.round(await page.evaluate(slowestKey));
  console.log(
    `${name}: made in ${figures[0]} ms, ${figures[1]} KB, opens in ${figures[2]} ms, ` +
      `slowest key ${figures[3]} ms; unfolded, ${unfolded} ms`,
  );
  await page.close();
}
await browser.close();
rmSync(folder, { recursive: true });
