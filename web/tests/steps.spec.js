import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./app.js";
import { bigstep, generated } from "./support.js";

async function goTo(page, step) {
  await page.getByRole("slider").fill(String(step));
  await expect(page.getByRole("status")).toContainText(`Step ${step.toLocaleString("en")} of`);
  await expect(page.locator("#panes")).toHaveAttribute("aria-busy", "false");
}

for (const [seed, call] of ["value", "value", "need"].entries()) {
  test(`stretches of generated program ${seed + 1}, by ${call}, agree with its trace`, async ({
    visitor,
    page,
  }, info) => {
    const once = generated(seed + 1).replace("int main()", "void once()");
    const text = `${once}int main() { int n = 0; while (n < 100) { n++ + f(9, n); once(); } }`;
    writeFileSync(info.outputPath("p.cc"), text);
    const trace = bigstep(["trace", "--format", "json", "--call", call, info.outputPath("p.cc")]).stdout;
    const rows = trace
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(rows.length).toBeGreaterThan(5000);
    await visitor.write(text);
    await visitor.type(`:set call ${call}`);
    await visitor.run();
    await visitor.showSteps();
    for (const part of [12, 1, 7, 3, 11, 5, 9, 2]) {
      const step = Math.ceil((part * rows.length) / 12);
      await goTo(page, step);
      const row = rows[step - 1];
      await expect(page.locator("#source .line:has(.done) .number").first()).toHaveText(String(row.line));
      await expect(page.locator(".judgement[aria-current]")).toHaveCount(1);
      await expect(page.locator("#derivation")).not.toContainText(/stuck|Bottom/);
      const output = rows
        .slice(0, step)
        .map((row) => row.output)
        .join("");
      expect((await page.locator("#output").textContent()).slice(-200)).toBe(output.slice(-200));
      const variables = await page.locator(".running .variable").allTextContents();
      for (const [name, value] of Object.entries(row.changes))
        expect(variables.join("\n")).toContain(`${name} = ${value}`);
    }
  });
}

test("a million steps can be explored", async ({ visitor, page }) => {
  await visitor.write(
    "int count(int n) {\nint i = 0;\nwhile (i < n) i++;\nreturn i; }\n" +
      "int main() {\nint s = count(600000);\nprintInt(s); }",
  );
  await visitor.run();
  await visitor.showSteps();
  await expect(page.getByRole("status")).toHaveText("Step 0 of 1,200,007");
  await goTo(page, 1_000_002);
  await expect(page.locator(".running .variable")).toHaveText(["n = 600000", "i = 500000"]);
  await expect(page.locator("#rule .use")).toContainText("i=499999) ⊢ i++;");
  await expect(page.locator(".rounds .shown")).toHaveText("500,000");
  await expect(page.locator("#legend")).toContainText("i=600000");
  await page.getByRole("tab", { name: "Trace" }).click();
  await expect(page.locator("#trace [aria-current] td")).toHaveText(["1000002", "3", "i++;", "i = 500000", ""]);
  await page.getByRole("tab", { name: "Reductions" }).click();
  await expect(page.locator("#reductions [aria-current]")).toContainText("while");
  await page.getByRole("tab", { name: "Derivation" }).click();
  await visitor.press("Out");
  await expect(page.getByRole("status")).toHaveText("Step 1,200,006 of 1,200,007");
  await expect(page.locator("#panes")).toHaveAttribute("aria-busy", "false");
  await page.locator("#source .line").nth(1).click();
  await expect(page.getByRole("status")).toHaveText("Step 2 of 1,200,007");
});

test("the steps of a stopped run, of `:view`, and of a deep failure", async ({ visitor, page }) => {
  await visitor.write("int main() { while (true) {} }");
  await visitor.press("Run");
  await visitor.press("Stop");
  await visitor.idle();
  await visitor.showSteps();
  await expect(page.getByRole("status")).toHaveText("Step 0 of 2,000,000+");
  await page.getByRole("tab", { name: "Program" }).click();
  await visitor.type("int f(int n) { if (n == 0) return 1 / n; return 1 + f(n - 1); }");
  await visitor.send(":view f(readInt())");
  await expect(page.locator("#prompt")).toHaveText("input> ");
  await visitor.send("999");
  await expect(page.getByRole("status")).toHaveText("Step 0 of 2,000");
  await page.keyboard.press("End");
  await expect(page.locator("#error")).toContainText("division by zero");
  await expect(page.locator(".judgement[aria-current]")).toContainText("1 / n ⇓ stuck");
});

test("Steps is of what is on screen, or of an entry that it names", async ({ visitor, page }) => {
  const lastOutput = async () => {
    await visitor.showSteps();
    await expect(page.getByRole("status")).toContainText("Step 0 of");
    await page.keyboard.press("End");
    await expect(page.getByRole("status")).not.toContainText("Step 0 of");
    const output = await page.locator("#output").textContent();
    await page.getByRole("tab", { name: "Program" }).click();
    return output.trim();
  };
  const program = (start) =>
    `int twice(int a) { return a + a; } int main() { int n = ${start}; printInt(twice(n++)); }`;
  await visitor.write(program(1));
  await visitor.run();
  await visitor.type("int other = 5");
  expect(await lastOutput()).toBe("2");
  await visitor.write(program("readInt()"));
  await page.getByLabel("Input", { exact: true }).fill("10");
  expect(await lastOutput()).toBe("20");
  await page.getByLabel("Call by").selectOption("name");
  await visitor.idle();
  expect(await lastOutput()).toBe("21");

  await visitor.send(":view other + 1");
  await expect(page.locator("#of-entry")).toContainText("other + 1");
  await visitor.showProgram();
  await visitor.showSteps();
  await expect(page.locator("#of-entry")).toContainText("other + 1");
  await visitor.press("Show the program's");
  await expect(page.locator("#source")).toContainText("twice");
  await expect(page.locator("#of-entry")).toBeHidden();
});

test("the step lasts through a change of tab and a reload, but not through an edit", async ({ visitor, page }) => {
  await visitor.write("int main() { int n = readInt(); while (n > 0) n--; }");
  await visitor.press("Run");
  await expect(page.locator("#prompt")).toHaveText("input> ");
  await visitor.send("4");
  await visitor.idle();
  await visitor.showSteps();
  await goTo(page, 7);
  await visitor.showProgram();
  await visitor.type("1 + 1");
  await visitor.showSteps();
  await expect(page.getByRole("status")).toHaveText("Step 7 of 10");
  await visitor.reload();
  await expect(page.getByRole("status")).toHaveText("Step 7 of 10");
  await visitor.showProgram();
  await visitor.write("int main() { int n = 9; while (n > 0) n--; }");
  await visitor.showSteps();
  await expect(page.getByRole("status")).toHaveText("Step 0 of 20");
});

test("a program that reads asks for input in Steps", async ({ visitor, page }) => {
  await visitor.write("int main() { printInt(1); int a = readInt(); printInt(a); printInt(readInt()); }");
  await visitor.showSteps();
  await goTo(page, 1);
  await expect(page.locator("#viewer")).not.toContainText(/stuck|ERROR/);
  await page.getByLabel("The program reads more").fill("42");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status")).toHaveText("Step 1 of 3+");
  await goTo(page, 3);
  await expect(page.locator("#output")).toHaveText("1\n42");
  await visitor.press("There is no more");
  await expect(page.locator("#error")).toContainText("INTERPRETER ERROR");
  await expect(page.locator("#asking")).toBeHidden();
  await visitor.showProgram();
  await expect(page.getByLabel("Input", { exact: true })).toHaveValue("42");
});
