import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export const BIGSTEP = process.env.BIGSTEP ?? fileURLToPath(new URL("../../target/debug/bigstep", import.meta.url));

export function bigstep(args, input = "") {
  return spawnSync(BIGSTEP, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** `view` opens the page of a program and gives the program's path. A page must not fail or use the network. */
export const test = base.extend({
  view: async ({ page }, use, info) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith("file:") || faults.push(request.url()));
    await use(async (name, text, { args = [], input = "", step = 0 } = {}) => {
      const file = info.outputPath(name);
      writeFileSync(file, text);
      bigstep(["view", file, "--out", `${file}.html`, ...args], input);
      await page.goto(`${pathToFileURL(`${file}.html`)}#step=${step}`);
      return file;
    });
    expect(faults).toEqual([]);
  },
});

/** Gives numbers below its argument, which the seed determines. */
export function seeded(seed) {
  let state = seed * 7919;
  return (n) => {
    state = (state * 48271) % 2147483647;
    return state % n;
  };
}

/** A C-- program with loops, shadowing, recursion and output. */
export function generated(seed) {
  const below = seeded(seed);
  const name = () => "abc"[below(3)];
  const expression = (depth) => {
    if (depth === 0) return below(2) ? name() : String(below(9));
    return below(4)
      ? `(${expression(depth - 1)} ${"+-*"[below(3)]} ${expression(depth - 1)}) % 97`
      : `f(${below(4)}, ${name()})`;
  };
  const statements = (depth) => Array.from({ length: 2 + below(2) }, () => statement(depth)).join("\n");
  const statement = (depth) => {
    const kinds = [
      () => `${name()} = ${expression(2)};`,
      () => `printInt(${expression(1)});`,
      () => `{ int ${name()} = ${below(9)};\n${statements(depth - 1)} }`,
      () => `for (int i = 0; i < 3; i++) {\n${statements(depth - 1)} }`,
      () => `if (${expression(1)} > 3) {\n${statements(depth - 1)} } else ${name()}++;`,
    ];
    return kinds[depth === 0 ? below(2) : below(5)]();
  };
  const f = "int f(int n, int a) {\nif (n < 1) return a;\nint b = f(n - 1, a + n);\nreturn b + 1; }";
  return `${f}\nint main() {\nint a = 1, b = 2, c = 3;\n${statements(3)}\n${statements(3)}\n}\n`;
}
