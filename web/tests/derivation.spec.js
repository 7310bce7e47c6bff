import { expect } from "@playwright/test";
import { generated, test } from "./support.js";

const LOOP =
  "int main() {\nint n = 3;\nint result = 1;\nwhile (n > 0) {\n" +
  "result = result * n;\nn = n - 1;\n}\nprintInt(result);\n}";
const PROGRAMS = {
  "loop.cc": LOOP,
  "loop.xy": "x := 3; y := 1; while (x > 0) { y := y * x; x := x - 1; }",
  "loop.simp": "(vars [(n 3) (answer 1)] (while (> n 0) (set answer (* answer n)) (set n (- n 1))) (print answer))",
  "calls.cc":
    "int fact(int n) { if (n < 1) return 1; return n * fact(n - 1); } int main() { printInt(fact(2) + fact(1)); }",
  "generated.cc": generated(2),
};

/**
 * Goes through the steps. For each, what is out of sight that should not be, and the rules from the current one down.
 */
function sights() {
  const pane = document.querySelector("#derivation");
  const isInSight = (part) => {
    const [inner, outer] = [part.getBoundingClientRect(), pane.getBoundingClientRect()];
    return (
      inner.left >= outer.left - 1 &&
      inner.right <= outer.right + 1 &&
      inner.top >= outer.top - 1 &&
      inner.bottom <= outer.bottom + 1
    );
  };
  const seen = [];
  for (let step = 1; step <= Math.min(80, Number(document.querySelector("#slider").max)); step++) {
    document.querySelector("#next").click();
    const current = pane.querySelector("[aria-current]").parentElement;
    const below = [];
    for (let proof = current; proof; proof = proof.parentElement.closest(".proof")) below.push(proof);
    const parts = [...current.querySelectorAll(":scope > .premises > .proof"), ...below].flatMap((proof) => [
      ...proof.querySelectorAll(":scope > .judgement, :scope > .name"),
    ]);
    const lost = parts.filter((part) => !isInSight(part)).map((part) => part.textContent);
    if (pane.scrollWidth > pane.clientWidth) lost.push("it scrolls sideways");
    const legend = [...document.querySelectorAll("#legend b")].map((name) => name.textContent);
    lost.push(
      ...[...pane.querySelectorAll("abbr")].map((name) => name.textContent).filter((name) => !legend.includes(name)),
    );
    seen.push({
      step,
      lost,
      line: document.querySelector(".line:has(.done) .number").textContent,
      rules: below.map((proof) => proof.lastChild.textContent).join(),
    });
  }
  return seen;
}

for (const [width, height] of [
  [1366, 768],
  [390, 844],
]) {
  test(`at ${width} by ${height}, each step has its judgement, its premises and its statement in sight`, async ({
    page,
    view,
  }) => {
    await page.setViewportSize({ width, height });
    for (const [name, text] of Object.entries(PROGRAMS)) {
      await view(name, text);
      await page.locator(".judgement").first().waitFor();
      const seen = await page.evaluate(sights);
      expect(seen.length).toBeGreaterThan(9);
      expect(
        seen.filter(({ lost }) => lost.length > 0),
        name,
      ).toEqual([]);
      if (name === "loop.cc")
        expect(
          seen
            .filter(({ rules }) => rules.includes("While"))
            .map(({ line }) => line)
            .join(""),
        ).toBe("4564564564");
    }
  });
}

test("a loop is a sequence of rounds, and one click unfolds them all", async ({ page, view }) => {
  await view("loop.cc", LOOP, { step: 7 });
  await expect(page.locator(".rounds .shown")).toHaveText("2");
  await page.getByRole("button", { name: "round 3" }).last().click();
  await expect(page.getByRole("status")).toContainText("Step 9 of");
  await page.getByRole("button", { name: "list the rounds" }).click();
  await expect(page.locator(".round small")).toHaveText(["round 1", "round 2", "round 3", "end"]);
  await page.getByRole("button", { name: "Unfold all" }).click();
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".folded")).toHaveCount(0);
  await expect(page.locator(".name", { hasText: "While" })).toHaveText([
    "▾ While-True",
    "▾ While-True",
    "▾ While-True",
    "▾ While-False",
  ]);
  expect(await page.locator("#derivation").evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
});

test("a name means the same at every step, and what was unfolded stays so", async ({ page, view }) => {
  await view("loop.cc", LOOP, { step: 4 });
  const entry = page.locator("#legend p", { hasText: "(n=3, result=3).()" });
  const named = await entry.textContent();
  await page.getByRole("button", { name: "premises of Op" }).first().click();
  await page.keyboard.press("ArrowRight");
  await expect(entry).toHaveText(named);
  await expect(page.locator(".judgement", { hasText: "⊢ 0 ⇓" })).toHaveCount(1);
});

test("the tree zooms and fits again, and its pane grows", async ({ page, view }) => {
  await view("loop.cc", LOOP, { step: 4 });
  const height = async (selector) => (await page.locator(selector).boundingBox()).height;
  const [letters, pane] = [await height("[aria-current]"), await height("#why")];
  await page.getByRole("button", { name: "Zoom in" }).dblclick();
  expect(await height("[aria-current]")).toBeGreaterThan(letters * 1.3);
  await page.getByRole("button", { name: "Fit to width" }).click();
  expect(await height("[aria-current]")).toBe(letters);
  const divider = page.getByRole("separator", { name: "Height" });
  const { x, y } = await divider.boundingBox();
  await page.mouse.move(x + 50, y + 3);
  await page.mouse.down();
  await page.mouse.move(x + 50, y - 100);
  await page.mouse.up();
  expect(Math.abs((await height("#why")) - pane - 100)).toBeLessThan(3);
  await divider.press("ArrowDown");
  expect(Math.abs((await height("#why")) - pane - 70)).toBeLessThan(3);
  await expect(page.getByRole("status")).toContainText("Step 4 of");
  await page.getByRole("button", { name: "Maximise" }).click();
  expect(await height("#why")).toBeGreaterThan(640);
  await page.keyboard.press("Escape");
  await expect(page.locator("#source")).toBeVisible();
});

test("general forms are in the notation of the program's language", async ({ page, view }) => {
  for (const [name, form] of [
    ["loop.xy", "x := e"],
    ["loop.simp", "(op e₁ e₂)"],
  ]) {
    await view(name, PROGRAMS[name], { step: 5 });
    await expect(page.locator("#rule .form")).toContainText(form);
  }
});

test("a page by a user's rules has a step for each judgement", async ({ page, view }) => {
  await view("and.cc", "int main() { int x = 0; false && x++ > 0; printInt(x); }", {
    args: ["--rules", "../examples/rules/and.rules"],
    step: 7,
  });
  await expect(page.getByRole("tab")).toHaveText(["Derivation by and.rules"]);
  await expect(page.locator(".judgement[aria-current]")).toHaveText("(x=0) ⊢ false && x++ > 0 ⇓ ⟨false; (x=1)⟩");
  await expect(page.locator("#rule .form")).toContainText("My-And  b = b₁ ∧ b₂");
  await expect(page.locator(".variable.changed")).toHaveText("x = 1");
  await expect(page.locator("#output")).toBeEmpty();
  await page.keyboard.press("End");
  await expect(page.locator("#output")).toHaveText("1");

  const args = ["--rules", "../examples/rules/while.rules"];
  await view("stuck.cc", "int main() { int i = 0; while (true) if (i++ == 2) return 0; }", { args, step: 999 });
  await expect(page.locator(".rounds .shown")).toHaveText("3");
  await expect(page.locator(".judgement[aria-current]")).toContainText("⇓ stuck");
  await expect(page.getByRole("alert")).toContainText("no rule applies");
  await view("endless.cc", "int main() { while (true) printInt(7); }", { args, step: 99999 });
  await expect(page.getByRole("status")).toHaveText(/of 1\d,\d+\+/);
  await expect(page.locator("#derivation")).not.toContainText("stuck");
});
