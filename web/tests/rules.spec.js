import { expect } from "@playwright/test";
import { test, Visitor } from "./app.js";

const SKIPS = "int main() { int x = 0; false && x++ > 0; printInt(x); }";

test("rules are typed with their signs, coloured, and checked as they are typed", async ({ visitor, page }) => {
  await visitor.press("New");
  await page.getByLabel("Language").selectOption("rules");
  await visitor.editor.pressSequentially("--- Lit # mine\n\\g |- v => \\<v; ");
  await visitor.press("gamma");
  await page.keyboard.type("\\1\\>");
  expect(await visitor.text()).toBe("--- Lit # mine\nγ ⊢ v ⇓ ⟨v; γ₁⟩");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("γ₁");
  for (const [kind, parts] of Object.entries({ k: ["⊢", "⇓"], r: ["Lit"], s: ["γ", "γ₁"], c: ["--- ", "# mine"] })) {
    await expect(page.locator(`#editor .${kind}`)).toHaveText(parts);
  }
  await page.getByRole("tab", { name: "Steps" }).click();
  await expect(page.locator("#no-steps")).toContainText("could not be marked");
  await visitor.showProgram();
  await visitor.write("γ ⊢ v ⇓ ⟨v; γ⟩");
  expect(await visitor.run()).toContain("no fault found");
});

test("Run marks rules, and a counterexample opens at the judgement at fault", async ({ visitor, page }) => {
  await visitor.type("int mine = 1");
  await visitor.choose("examples/rules/and.rules");
  expect(await visitor.run()).toContain("My-And is wrong for");
  await visitor.press("Open the counterexample to My-And");
  const atFault = async () => {
    await expect(page.locator("#of-fault")).toContainText("C-- prints 0; your rules print 1.");
    await expect(page.locator("#rule .use")).toContainText(
      "My-And  (a=false) ⊢ false && (a = true) ⇓ ⟨false; (a=true)⟩",
    );
  };
  await atFault();
  await visitor.reload();
  await atFault();
  await visitor.press("Open in the editor");
  await visitor.idle();
  await expect(page.getByLabel("C-- rules")).toHaveValue("and.rules");
  expect(await visitor.run()).toMatch(/^note: in force for .*: and.rules\n1\n/);
});

test("the rules in force are those of their file as it is now, for Run, Steps and the prompt", async ({
  visitor,
  page,
}) => {
  await visitor.write(SKIPS);
  await page.getByLabel("C-- rules").selectOption("examples/rules/and.rules");
  await visitor.idle();
  await visitor.reload();
  expect(await visitor.run()).toMatch(/^note: in force for .*: and.rules\n1\n/);
  await expect(page.locator("#prompt")).toHaveText("cmm[and.rules]> ");
  expect(await visitor.type("false && x++ > 0")).toBe("false\nx = 2\n");
  await visitor.showSteps();
  await expect(page.getByRole("tab", { name: "Derivation by and.rules" })).toBeVisible();
  await visitor.showProgram();
  for (const [rules, result] of [
    ["γ ⊢ x ⇓", /RULE ERROR.*nothing was run/s],
    ["γ ⊢ x ⇓ ⟨7; γ⟩", /and.rules\n7\n/],
  ]) {
    await visitor.choose(rules.endsWith("⇓") ? "examples/rules/and.rules" : "and.rules");
    await visitor.write(rules);
    await visitor.choose("factorial.cc");
    expect(await visitor.run()).toMatch(result);
  }
  await page.getByLabel("C-- rules").selectOption("standard");
  await visitor.idle();
  expect(await visitor.run()).toMatch(/^0\n/);
  await visitor.showSteps();
  await expect(page.getByRole("tab", { name: "Trace" })).toBeVisible();
});

test("a link carries an exercise without its answer, or a program with its rules", async ({
  visitor,
  page,
  browser,
}) => {
  const friend = new Visitor(await browser.newPage());
  await visitor.choose("examples/rules/while.rules");
  await friend.page.goto(await visitor.link());
  await friend.ready();
  await expect(friend.editor).toContainText("Why are they not enough?");
  await expect(friend.log).toBeEmpty();
  expect(await friend.run()).toContain("a case is missing beside While-True");

  await visitor.press("New");
  await page.getByLabel("Language").selectOption("cmm");
  await visitor.write(SKIPS);
  await page.getByLabel("C-- rules").selectOption("examples/rules/and.rules");
  await visitor.idle();
  await friend.page.goto(await visitor.link());
  await expect(friend.log).toContainText(":run link.cc\nnote: in force for link.cc: link.rules\n1\n");
  await friend.reload();
  await friend.choose("link/link.rules");
  await expect(friend.editor).toContainText("My-And");
  await friend.choose("link/link.cc");
  expect(await friend.run()).toMatch(/link.rules\n1\n/);
  expect(await friend.page.evaluate(() => localStorage.length)).toBe(0);
  await friend.page.close();
});

test("the counterexample to a rule that needs itself shows how it starts", async ({ visitor, page }) => {
  await page.getByLabel("Language").selectOption("rules");
  await visitor.write("γ ⊢ while (e) s ⇓ r\n--- Again\nγ ⊢ while (e) s ⇓ r\n\nγ ⊢ x ⇓ ⟨0; γ⟩");
  await visitor.showSteps();
  await expect(visitor.page.locator("#log")).toContainText("⊢ while (false) 0; ⇓ …");
  await expect(page.locator("#error")).toContainText("100 steps");
  await expect(page.locator(".loop")).toContainText("Again");
  await visitor.press("Next counterexample (1 of 2)");
  await expect(page.locator("#rule .use")).toContainText("line 5");
});
