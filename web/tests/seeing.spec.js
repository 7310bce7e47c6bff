import { expect } from "@playwright/test";
import { test } from "./app.js";

const FAILS = `int f(int n) { if (n == 0) return
${"// far below\n".repeat(60)}7 / n; return f(n - 1) + g(n); }
int g(int n) { return 1; }
int main() { int i = 0; while (i < 1500) printInt(i++); f(40); }`;

test("a step is reached by its number", async ({ visitor, page }) => {
  await visitor.write("int main() { int n = 0; while (n < 3000) n++; }");
  await visitor.showSteps();
  for (const [typed, step] of [
    ["4,321", "4,321"],
    ["oops", "4,321"],
    ["99999", "6,002"],
    ["0", "0"],
  ]) {
    await page.getByLabel("Go to the step with number").fill(typed);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("status")).toContainText(`Step ${step} of`);
  }
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("status")).toContainText("Step 1 of");
});

for (const [width, height] of [
  [1280, 500],
  [390, 700],
]) {
  test(`an error and its place are in sight at ${width} by ${height}`, async ({ visitor, page }) => {
    await page.setViewportSize({ width, height });
    const inLog = (text) => visitor.log.getByText(text).first();
    await visitor.write(`int main() {\n${"a;\n".repeat(30)}}`.replace(/a/g, (_, at) => `a${at}`));
    await visitor.run();
    await expect(inLog("TYPE ERROR")).toBeInViewport();
    await visitor.write(FAILS);
    await visitor.editor.press("ControlOrMeta+Home");
    await visitor.run();
    for (const text of ["INTERPRETER ERROR", "factorial.cc:62"]) await expect(inLog(text)).toBeInViewport();
    if (width > 800) await expect(page.locator(".cm-lintRange-error")).toBeInViewport();
    await visitor.showSteps();
    await expect(page.locator("#failure")).toContainText(/division by zero\s+at line 62: 7 \/ n/);
    await expect(page.locator("#failure")).toBeInViewport({ ratio: 1 });
    await visitor.press("Go there");
    await expect(page.locator("#source .failed").first()).toBeInViewport();
  });
}

test("zoom enlarges the legend with the derivation", async ({ visitor, page }) => {
  await visitor.showSteps();
  await page.getByRole("slider").fill("9");
  const size = (selector) =>
    page
      .locator(selector)
      .first()
      .evaluate((one) => Number.parseFloat(getComputedStyle(one).fontSize));
  const [legend, tree] = [await size("#legend p"), await size(".whole")];
  for (let times = 0; times < 3; times++) await visitor.press("Zoom in");
  expect((await size("#legend p")) / legend).toBeCloseTo((await size(".whole")) / tree);
  await expect(page.locator("#legend p").first()).toBeInViewport();
  await visitor.press("Fit to width");
  expect(await size("#legend p")).toBe(legend);
});

test("on a phone no text is under 12 px, and nothing is too wide", async ({ visitor, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  let checked = 0;
  const check = async (what) => {
    const texts = await page.evaluate(() => {
      const hasText = (one) =>
        one.matches("select, input, textarea") || [...one.childNodes].some((node) => node.data?.trim());
      const shown = [...document.querySelectorAll("body *")].filter((one) => one.checkVisibility() && hasText(one));
      return shown.map((one) => [Number.parseFloat(getComputedStyle(one).fontSize), one.outerHTML.slice(0, 80)]);
    });
    checked += texts.length;
    expect
      .soft(
        texts.filter(([size]) => size < 12),
        what,
      )
      .toEqual([]);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), what).toBe(390);
  };
  await visitor.write("int f(int n) { { int n = 2; } while (n > 0) n--; return 1 / n; }\nint main() { f(3); }");
  await visitor.run();
  await check("Program");
  for (const dialog of ["Reference", "Share"]) {
    await visitor.press(dialog);
    await check(dialog);
    await visitor.press("Close");
  }
  await visitor.showSteps();
  for (const step of ["2", "5", "9"]) {
    await page.getByRole("slider").fill(step);
    await check(`step ${step}`);
  }
  await page.getByRole("switch").check();
  await check("Types");
  for (const name of ["Trace", "Reductions"]) {
    await page.getByRole("tab", { name }).click();
    await page.locator("#panes[aria-busy=false] [aria-current]:visible").waitFor();
    await check(name);
  }
  await visitor.showProgram();
  await visitor.choose("exercises/loops.rules");
  await visitor.write("Γ ⊢ ss ⇒ Γ′\n--- Block\nΓ ⊢ { ss } ⇒ Γ′");
  await visitor.run();
  await check("a question");
  await visitor.showSteps();
  await check("a counterexample");
  expect(checked).toBeGreaterThan(500);
});
