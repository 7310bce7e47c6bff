import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./app.js";
import { BIGSTEP } from "./support.js";

const words = (path) => (existsSync(path) ? readFileSync(path, "utf8").split(/\s+/).filter(Boolean) : []);
// A screen shows a carriage return as an escape.
const withoutLayout = (text) => text.replace(/(\s|\\r)+/g, " ").trim();

/** The lines that run a test program at the prompt, with its options, its X and its input. */
function linesFor(path) {
  const lines = [":reset", ":lang cmm", ":lang auto"];
  const options = { course: "off", edition: "current", call: "value", shortcut: "on", order: "left", assign: "auto" };
  const args = words(`${path}.args`);
  let x = "";
  for (let word = args.shift(); word; word = args.shift()) {
    if (word.startsWith("--")) options[word.slice(2)] = word === "--course" ? "on" : args.shift();
    else x = word;
  }
  for (const [name, value] of Object.entries(options)) lines.push(`:set ${name} ${value}`);
  if (existsSync(`${path}.input`)) lines.push(`:input ${words(`${path}.input`).join(" ")}`);
  return [...lines, `:load ${basename(path)} ${x}`].join("\n");
}

for (const lang of ["xy", "simp", "cmm"]) {
  test(`every ${lang} test program gives the same result as natively`, async ({ visitor, page }) => {
    test.setTimeout(300_000);
    await page.setViewportSize({ width: 5000, height: 720 });
    // A program that reads more than its input asks for the rest.
    await page.addLocatorHandler(page.getByRole("button", { name: "End of input" }), (button) => button.click());
    const names = readdirSync(`../tests/programs/${lang}`, { recursive: true }).filter((name) =>
      /\.(xy|simp|rkt|cc)$/.test(name),
    );
    const beyondLimits = [];
    for (const path of names.map((name) => `../tests/programs/${lang}/${name}`)) {
      const lines = linesFor(path);
      const native = spawnSync("sh", ["-c", '"$0" 2>&1', BIGSTEP], {
        input: lines,
        cwd: dirname(path),
        encoding: "utf8",
      }).stdout;
      // Two programs may have one name.
      await page.evaluate(() => localStorage.clear());
      await page.locator("#chooser").setInputFiles(path);
      await expect(page.getByLabel("File or example")).toHaveValue(basename(path));
      const shown = (await visitor.type(lines)).replace("input> \n", "");
      if (/limit of (5,000|200 levels)/.test(shown)) beyondLimits.push(basename(path));
      else expect.soft(withoutLayout(shown), path).toBe(withoutLayout(native));
    }
    expect(names.length).toBeGreaterThan(50);
    expect(beyondLimits.length, beyondLimits.join()).toBeLessThan(4);
  });
}
