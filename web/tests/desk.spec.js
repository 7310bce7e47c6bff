// What is on screen is what runs, whatever came before and whatever other tabs do.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { ADDRESS, test, Visitor } from "./app.js";

const link = (code, more = "") => `#lang=cmm&code=${encodeURIComponent(code)}${more}`;
const COUNTS = "int main() { int n = 0; while (n < 5) n++; }";

test("an entry is refused while the rules in the menu have a slip, or are gone", async ({ visitor, page }) => {
  await visitor.type("int a = 1");
  await visitor.openFiles({ "my.rules": "γ ⊢ x ⇓" });
  await page.getByLabel("C-- rules").selectOption("my.rules");
  await visitor.idle();
  for (const entry of ["a + 1", ":derive a + 1"]) expect(await visitor.type(entry)).toMatch(/^RULE ERROR/);
  await visitor.write("γ ⊢ x ⇓ ⟨7; γ⟩");
  expect(await visitor.type("a + 1")).toBe("8\n");
  await visitor.press("New");
  await page.evaluate(() => localStorage.removeItem("bigstep 1 file my.rules"));
  expect(await visitor.type("a + 1")).toMatch(/^RULE ERROR: cannot read `my.rules`/);
});

test("a menu holds through Stop, is no entry, and follows the prompt", async ({ visitor, page }) => {
  const [call, course] = [page.getByLabel("Call by"), page.getByLabel("Course form")];
  await visitor.type("int a = 1");
  for (const [entry, choice] of [
    ["readInt()", "name"],
    ["while (true) {}", "need"],
  ]) {
    await visitor.send(entry);
    if (choice === "name") await expect(page.locator("#prompt")).toHaveText("input> ");
    await call.selectOption(choice);
    await visitor.press("Stop");
    await expect(page.locator("#prompt")).toHaveText(`cmm[call ${choice}]> `);
    await expect(call).toHaveValue(choice);
  }
  await visitor.type(":set order right");
  await expect(page.getByLabel("Order")).toHaveValue("right");
  await visitor.choose("examples/lazy.xy");
  expect(await visitor.type(":undo")).toContain(":set order right");
  expect(await visitor.type(":undo")).toContain("a is gone");
  await expect(page.getByLabel("Order")).toHaveValue("left");
  await expect(course).toHaveValue("on");

  await page.getByLabel("C-- rules").selectOption("examples/rules/and.rules");
  await expect(visitor.log).toContainText("does not go with the rules");
  await expect(page.getByLabel("C-- rules")).toHaveValue("");
});

test("a tab writes only what was changed in it", async ({ visitor, page }) => {
  await visitor.write("int main() {}");
  const idle = await visitor.newTab();
  await visitor.type("int kept = 42");
  await page.getByLabel("Call by").selectOption("name");
  await visitor.write("int main() { printInt(readInt()); }");
  await visitor.input.fill("7");
  await expect(idle.editor).toContainText("readInt");
  await expect(idle.input).toHaveValue("7");
  await idle.reload();
  await idle.type(":set order right");
  expect(await idle.type("1 + 1")).toBe("2\n");

  const third = await visitor.newTab();
  await expect(third.page.locator("#prompt")).toHaveText("cmm[call name, order right]> ");
  await expect(third.input).toHaveValue("7");
  for (let back = 0; back < 3; back++) await third.entry.press("ArrowUp");
  await expect(third.entry).toHaveValue("int kept = 42");
  expect(await third.type("kept")).toBe("42\n");
});

test("each link has its own desk, in one tab or in frames", async ({ visitor, page }, info) => {
  const [first, second] = [link(COUNTS, "&step=4"), link(`${COUNTS} // second`)];
  await page.goto(ADDRESS + first);
  await expect(page.getByRole("status")).toContainText("Step 4 of");
  await page.goto(ADDRESS + second);
  await expect(visitor.log).toContainText(":run link.cc");
  await visitor.showSteps();
  await expect(page.getByRole("status")).toContainText("Step 0 of");

  const frames = [link(`${COUNTS} // a`, "&step=3"), link(`${COUNTS} // b`, "&step=7")];
  const html = frames.map((hash) => `<iframe width=1000 height=600 src="${ADDRESS}${hash}"></iframe>`).join("");
  writeFileSync(info.outputPath("course.html"), html);
  await page.goto(pathToFileURL(info.outputPath("course.html")).href);
  const [a, b] = [0, 1].map((index) => page.locator("iframe").nth(index).contentFrame());
  await expect(b.getByRole("status")).toContainText("Step 7 of");
  await a.getByRole("button", { name: "Next →" }).click();
  await page.reload();
  await expect(a.getByRole("status")).toContainText("Step 4 of");
  await expect(b.getByRole("status")).toContainText("Step 7 of");
  await expect(b.locator("#source")).toContainText("// b");
});

test("a new file has empty fields, and the old one keeps its own", async ({ visitor }) => {
  for (const input of ["1", "2", "3"]) {
    await visitor.input.fill(input);
    await visitor.press("New");
    await expect(visitor.input).toHaveValue("");
  }
  await visitor.choose("program.cc");
  await expect(visitor.input).toHaveValue("2");
});

test("an output goes with the program that was opened last under its name", async ({ visitor, page }) => {
  for (const number of [1, 2]) await visitor.openFiles({ "good.cc": `int main() { printInt(${number}); }` });
  await visitor.choose("examples/primes.cc");
  await visitor.reload();
  await visitor.openFiles({ "good.cc.output": "2" });
  await expect(visitor.log).toContainText("the output matches good.cc.output");
  await expect(page.getByLabel("File or example")).toHaveValue("good-2.cc");
});

test("a link has the same run, or Share says what it leaves out", async ({ visitor, page, browser }) => {
  const friend = new Visitor(await browser.newPage());
  await visitor.openFiles({
    "t.cc": "int main() { printInt(readInt()); printInt(readInt()); }",
    "t.cc.output": "1\n2",
  });
  for (const answer of [() => visitor.send("1"), () => visitor.press("End of input")]) {
    await expect(page.locator("#prompt")).toHaveText("input> ");
    await answer();
  }
  await expect(visitor.log).toContainText("the run failed");
  await friend.page.goto(await visitor.link());
  await expect(friend.log).toContainText(/found the end of the input.*not that of link.cc.output/s);
  await friend.page.close();

  await visitor.type("int a = 1");
  await visitor.type(":load t.cc --no-run");
  await visitor.press("Share");
  await expect(page.getByRole("note")).toBeEmpty();
  await page.getByRole("checkbox", { name: "Then type" }).check();
  await expect(page.getByRole("note")).toContainText(/your earlier entries.*the file t.cc/);
});

test("input belongs to its run: it is in no queue, and lasts through a change of options", async ({
  visitor,
  page,
}) => {
  await visitor.write("int main() { printInt(readInt() / readInt()); }");
  await visitor.input.fill("6");
  await visitor.press("Run");
  await expect(page.locator("#prompt")).toHaveText("input> ");
  await visitor.send("0");
  await expect(visitor.log).toContainText("division by zero");
  await visitor.idle();
  await expect(visitor.log).not.toContainText("queued");
  await page.getByLabel("Order").selectOption("right");
  await visitor.showSteps();
  await page.keyboard.press("End");
  await expect(page.locator("#output")).toHaveText("0");
});

test("a test's files may be opened before its program", async ({ visitor }) => {
  const files = { "h.cc.output": "8", "h.cc.input": "4", "h.cc": "int main() { printInt(2 * readInt()); }" };
  for (const [name, text] of Object.entries(files)) await visitor.openFiles({ [name]: text });
  await expect(visitor.log).toContainText("the output matches h.cc.output");
});
