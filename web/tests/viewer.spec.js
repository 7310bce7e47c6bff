import { expect } from "@playwright/test";
import { bigstep, generated, test } from "./support.js";

const FACTORIAL = `int fact(int n) {
  if (n < 1) return 1;
  return n * fact(n - 1);
}
int main() {
  int k = readInt();
  printInt(fact(k));
  printInt(1 / (k - k));
}`;

for (const [seed, call] of ["value", "value", "value", "value", "name", "need"].entries()) {
  test(`generated program ${seed + 1}, by ${call}, agrees with its trace`, async ({ page, view }) => {
    const args = ["--call", call];
    const file = await view("p.cc", generated(seed + 1), { args });
    const rows = bigstep(["trace", "--format", "json", file, ...args])
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(rows.length).toBeGreaterThan(4);
    for (let sample = 1; sample <= 15; sample++) {
      const step = Math.ceil((sample * rows.length) / 15);
      await page.evaluate((step) => location.assign(`#step=${step}`), step);
      await expect(page.getByRole("status")).toHaveText(
        `Step ${step.toLocaleString("en")} of ${rows.length.toLocaleString("en")}`,
      );
      const shown = await page.evaluate(() => ({
        output: document.querySelector("#output").textContent,
        line: Number(document.querySelector("#source .line:has(.done) .number").textContent),
        variables: [...document.querySelectorAll(".running .variable")].map(
          (box) => `${box.firstChild.textContent}=${box.querySelector("b").textContent}`,
        ),
        marked: document.querySelectorAll(".judgement[aria-current]").length,
      }));
      const row = rows[step - 1];
      expect(shown).toMatchObject({
        output: rows
          .slice(0, step)
          .map((row) => row.output)
          .join(""),
        line: row.line,
        marked: 1,
      });
      for (const [name, value] of Object.entries(row.changes)) expect(shown.variables).toContain(`${name}=${value}`);
    }
  });
}

test("keys, buttons, lines and judgements move the one step", async ({ page, view }) => {
  await view("f.cc", FACTORIAL, { input: "3" });
  const at = (step) => expect(page).toHaveURL(new RegExp(`#step=${step}$`));
  for (const [key, step] of [
    ["ArrowRight", 1],
    ["ArrowDown", 18],
    ["Home", 0],
    ["ArrowLeft", 0],
    ["End", 18],
    ["Home", 0],
  ]) {
    await page.keyboard.press(key);
    await at(step);
  }
  await page.locator("#source .line").nth(1).click();
  await at(3);
  await page.getByLabel("Go to the next step on line").fill("2");
  await page.keyboard.press("Enter");
  await at(5);
  await page.getByRole("button", { name: "Out", exact: true }).click();
  await at(16);
  await page.getByRole("slider").fill("3");
  await page.locator(".judgement", { hasText: "⊢ return n * fact" }).first().click();
  await at(16);
});

test("a judgement folds, and shows its source and its rule", async ({ page, view }) => {
  await view("f.cc", FACTORIAL, { input: "3", step: 3 });
  const premise = page.locator(".judgement", { hasText: "⊢ n ⇓" });
  await premise.hover();
  await expect(page.locator("#source .pointed")).toHaveText("n");
  await expect(page.locator("#rule")).toContainText("v = γ(x)");
  await page.getByRole("button", { name: "premises of If-False" }).press("Enter");
  await expect(premise).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(premise).toHaveCount(1);
  await page.getByRole("switch").check();
  await expect(page.locator(".judgement", { hasText: "⊢ n < 1 : bool" })).toBeInViewport();
  await page.getByRole("tab", { name: "Trace" }).click();
  await expect(page.locator("#trace [aria-current]")).toContainText("n < 1 → false");
  await page.getByRole("tab", { name: "Reductions" }).click();
  await expect(page.locator("#reductions [aria-current]")).toContainText("if (false) return 1;");
});

test("the reductions show the text that is left after the step", async ({ page, view }) => {
  await view("r.xy", "x := 1; y := x + 1; write y;", { step: 2 });
  await page.getByRole("tab", { name: "Reductions" }).click();
  await expect(page.locator("#reductions [aria-current] td").nth(1)).toHaveText("write y;");
});

test("each call has its site, and shows what it returns before it goes", async ({ page, view }) => {
  await view("f.cc", FACTORIAL, { input: "3", step: 11 });
  await expect(page.locator(".call .heading")).toHaveText([
    "top level",
    "fact(3)called at line 7:12",
    ...[2, 1, 0].map((n) => `fact(${n})called at line 3:14`),
  ]);
  await expect(page.locator(".leaving")).toContainText("n = 0returns 1");
  for (const [step, calls, leaving] of [
    [12, 4, []],
    [15, 3, ["fact(2)called at line 3:14n = 2returns 2"]],
    [18, 1, []],
  ]) {
    await page.getByRole("slider").fill(String(step));
    await expect(page.locator(".call")).toHaveCount(calls);
    await expect(page.locator(".leaving")).toHaveText(leaving);
  }
});

test("deep recursion is folded until it is asked for, and an error comes at the end", async ({ page, view }) => {
  await view("f.cc", FACTORIAL, { input: "60", step: 122 });
  await expect(page.locator(".call h3")).toHaveCount(34);
  await page.getByRole("button", { name: "⋮ 28 more calls" }).click();
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("status")).toContainText("Step 123 of");
  await expect(page.locator(".call h3")).toHaveCount(62);
  await expect(page.getByRole("alert", { includeHidden: true })).toBeEmpty();
  await page.keyboard.press("End");
  await expect(page.getByRole("alert")).toContainText("division by zero");
  await expect(page.locator(".judgement[aria-current]")).toContainText("1 / (k - k) ⇓ stuck");
});

test("kinds of variable are told apart", async ({ page, view }) => {
  const text = "void f(int a) { int x = 1, u; { int x = 2; } }\nint main() { f(3 + 4); }";
  await view("v.cc", text, { args: ["--call", "name"], step: 3 });
  await expect(page.locator(".variable")).toHaveText(["a = «3 + 4»delayed", "x = 1shadowed", "u = ?unset", "x = 2"]);
  await expect(page.locator(".block .block .changed")).toHaveText("x = 2");
});

test("users' text stays text", async ({ page, view }) => {
  const text = '(vars [(<b> 1)] (print "😀</script><!--<img src=x></body>") (set <b> 2))';
  await view("t.simp", text, { step: 3 });
  await expect(page.locator("#output")).toHaveText("😀</script><!--<img src=x></body>");
  await expect(page.locator(".variable")).toHaveText("<b> = 2");
  expect((await page.locator("#source .done").allTextContents()).join("")).toBe("(set <b> 2)");
  await expect(page.locator("img")).toHaveCount(0);
});

test("an endless loop gives its first steps, and says so", async ({ page, view }) => {
  await view("e.xy", "y := 0; while (1) y := y + 1;", { step: 99999 });
  await expect(page.getByRole("status")).toHaveText("Step 20,000 of 20,000+");
  await expect(page.locator("#more")).toContainText("goes on");
  await expect(page.locator(".judgement[aria-current]")).toBeInViewport();
});

test("long output shows its end, and the rest when asked", async ({ page, view }) => {
  await view("o.xy", "for (i <- 1 .. 1000) write i;", { step: 99999 });
  await expect(page.locator("#output")).toHaveText(/^752\s+753[\s\d]*1000\s*$/);
  await page.getByRole("button", { name: "earlier output" }).click();
  await page.keyboard.press("ArrowLeft");
  await expect(page.locator("#output")).toHaveText(/^1\s+2\s/);
});

test("a phone needs no sideways scrolling", async ({ page, view }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await view("f.cc", FACTORIAL, { input: "3", step: 18 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
