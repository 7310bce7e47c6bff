import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { test as inApp } from "./app.js";
import { test as onPage } from "./support.js";

const FAILS =
  "int f(int n) { int u; { int n = 2; } while (n > 0) n--; return 1 / n; }\nint main() { printInt(1); f(readInt()); }";

/** In both themes, axe-core finds nothing serious, and a `main`. */
async function check(page, what) {
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    const serious = violations.filter(
      ({ impact, id }) => ["serious", "critical"].includes(impact) || id.includes("main"),
    );
    expect
      .soft(
        serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)),
        `${what}, ${colorScheme}`,
      )
      .toEqual([]);
  }
}

async function checkViewer(page) {
  for (const name of ["Trace", "Reductions", "Derivation"]) {
    await page.getByRole("tab", { name }).click();
    await page.locator("#panes[aria-busy=false] [aria-current]:visible").waitFor();
    await check(page, name);
  }
  await page.keyboard.press("End");
  await page.locator(".judgement[aria-current]").hover();
  await check(page, "the end");
}

for (const [width, height] of [
  [1366, 768],
  [390, 844],
]) {
  onPage(`a page is accessible at ${width} by ${height}`, async ({ page, view }) => {
    await page.setViewportSize({ width, height });
    await view("f.cc", FAILS, { input: "3", step: 6 });
    await checkViewer(page);
  });

  inApp(`the REPL is accessible at ${width} by ${height}`, async ({ visitor, page }) => {
    await page.setViewportSize({ width, height });
    await visitor.write(FAILS);
    await visitor.showSteps();
    await check(page, "asking for input");
    await page.getByLabel("The program reads more").fill("3");
    await visitor.press("Give it");
    await expect(page.locator("#asking")).toBeHidden();
    await page.getByRole("slider").fill("6");
    await checkViewer(page);
    await visitor.showProgram();
    await visitor.run();
    await visitor.send(":trace");
    await check(page, "Program");
    for (const dialog of ["Reference", "Share"]) {
      await visitor.press(dialog);
      await check(page, dialog);
      await visitor.press("Close");
    }
    await visitor.choose("examples/rules/while.rules");
    await visitor.run();
    await check(page, "rules");
    await visitor.showSteps();
    await check(page, "a counterexample");
    await visitor.showProgram();
    await visitor.choose("exercises/loops.rules");
    await visitor.write("Γ ⊢ ss ⇒ Γ′\n--- Block\nΓ ⊢ { ss } ⇒ Γ′\n\nγ ⊢ i ⇓ ⟨i; γ⟩");
    await visitor.run();
    await check(page, "a question");
    await visitor.showSteps();
    await check(page, "a typing");
  });
}
