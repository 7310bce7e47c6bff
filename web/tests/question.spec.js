import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test, Visitor } from "./app.js";
import { bigstep } from "./support.js";

const QUESTION = `title: Blocks <b>& scopes</b>
types: int
statements: e;    t x;    { ss }
expressions: i    x
asked: typing of statements

# A block has a scope of its own.`;
const BLOCK = "Γ. ⊢ ss ⇒ Γ′\n--- Block\nΓ ⊢ { ss } ⇒ Γ";
const ANSWER = `Γ ⊢ e : t\n--- Exp\nΓ ⊢ e; ⇒ Γ\n\n${BLOCK.replace("Γ.", "Γ").replace(/Γ$/, "Γ′")}`;

const verdicts = async (page) => (await page.locator(".verdict").allTextContents()).map((text) => text.slice(2));

test("a question goes from a teacher to a student, and the answer back", async ({ visitor, page, browser }, info) => {
  await visitor.openFiles({ "question.rules": `${QUESTION}\n\n# The model answer\n${BLOCK}` });
  const link = await visitor.link();
  expect(decodeURIComponent(link)).not.toMatch(/model|⊢/);

  const student = new Visitor(await (await browser.newContext()).newPage());
  const hash = new URL(link).hash;
  await student.open(hash);
  await expect(student.page.getByRole("heading", { name: "Blocks <b>& scopes</b>" })).toBeVisible();
  await expect(student.page.getByRole("group", { name: "Question" })).toContainText("A block has a scope");
  expect(await student.text()).toBe("");
  await student.write(ANSWER);
  await student.reload();
  const again = await student.newTab(hash);
  await student.page.close();
  expect(await again.text()).toBe(ANSWER);
  expect(await again.run()).toMatch(/blocks-b-scopes-b.rules:15 +Block refuses a program/);
  await expect(again.page.locator(".cm-lineNumbers .cm-gutterElement").last()).toHaveText("16");
  const shown = await verdicts(again.page);
  expect(shown).toEqual(["e; right", "t x; missing", "{ ss } wrong"]);

  mkdirSync(info.outputPath("class"));
  writeFileSync(info.outputPath("class/a.rules"), await again.download());
  writeFileSync(info.outputPath("q.rules"), await visitor.download());
  const marked = bigstep([
    "rules",
    info.outputPath("class"),
    "--question",
    info.outputPath("q.rules"),
    "--format",
    "json",
  ]);
  const { forms } = JSON.parse(marked.stdout.split("\n")[0]);
  expect(forms.map(({ form, verdict }) => `${form} ${verdict}`)).toEqual(shown);

  await again.press("✗ { ss } wrong");
  await expect(again.page.locator("#of-fault")).toContainText("Block refuses a program that C-- accepts");
  await expect(again.page.locator("#rule .use")).toContainText("Block  (a:int) ⊢ { int a; } fails");
  await expect(again.page.locator("#rule .form")).toContainText("Γ ⊢ { ss } ⇒ Γ′");
  await expect(again.page.locator("#source .failed").first()).toHaveText("{");
  await again.showProgram();
  await again.write("Γ ⊢ t x; ⇒ Γ₉");
  await expect(again.page.locator("#verdicts")).toContainText("before your last edit");
  await expect(again.page.locator(".cm-lintRange-error")).toHaveText("Γ₉");

  await visitor.press("Share");
  await page.getByRole("checkbox", { name: "only the question" }).uncheck();
  await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(/model%20answer/);
  await again.page.context().close();
});

test("every exercise is right with its model answer, which is there when it is chosen again", async ({
  visitor,
  page,
}) => {
  const paths = await page.locator("optgroup[label=Exercises] option").allTextContents();
  expect(paths.length).toBeGreaterThan(5);
  for (const path of paths) {
    await visitor.choose(path);
    await visitor.write(readFileSync(path.replace("exercises", "../tests/answers"), "utf8"));
    expect(await visitor.run(), path).toContain("no fault found");
    expect(new Set((await verdicts(page)).map((text) => text.split(" ").at(-1)))).toEqual(new Set(["right"]));
  }
  await visitor.choose(paths[0]);
  await expect(visitor.editor).toContainText("⊢");
});

test("the signs of typing are read, and Steps has the types by the rules in force", async ({ visitor, page }) => {
  await visitor.write("int main() { int a = 1; int b; }");
  await visitor.press("New");
  await page.getByLabel("Language").selectOption("rules");
  await visitor.editor.pressSequentially("--- Mine  x \\n \\D, t \\! void\n\\G.\\D |-\\t\\' t x; => \\G.\\D, x:t");
  expect(await visitor.text()).toBe("--- Mine  x ∉ Δ, t ≠ void\nΓ.Δ ⊢ₜ′ t x; ⇒ Γ.Δ, x:t");
  expect(await visitor.run()).toContain("no fault found");
  await page.getByLabel("C-- rules").selectOption("program.rules");
  await visitor.choose("factorial.cc");
  await visitor.showSteps();
  await page.getByRole("switch").check();
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await expect(page.locator("#derivation")).toContainText("Mine");
});

test("an answer cannot change its question, may start with a name, and is one file in two tabs", async ({
  visitor,
}) => {
  const hash = `#question=${encodeURIComponent(QUESTION)}`;
  const [first, second] = [await visitor.newTab(hash), await visitor.newTab(hash)];
  await first.write("# a first try");
  await expect(second.editor).toHaveText("# a first try");
  for (const start of ["given: t x;\nasked: evaluation of statements\n\n", "Student Number 7\n"]) {
    await second.write(start + ANSWER);
    await second.run();
    expect(await verdicts(second.page)).toEqual(["e; right", "t x; missing", "{ ss } wrong"]);
  }
  await expect(first.editor).toContainText("Student Number 7");
  await expect(first.page.getByLabel("Language")).toBeDisabled();
});

test("Share says so if the rules are in the link", async ({ visitor, page }) => {
  for (const [index, asked] of ["", "askd: typing of statements", "asked: typing of statements"].entries()) {
    await visitor.openFiles({ "q.rules": `${QUESTION.replace(/asked.*/, asked)}\n\n${BLOCK}` });
    await visitor.press("Share");
    await expect(page.getByText("The link has this whole file")).toBeVisible({ visible: index < 2 });
    await visitor.press("Close");
  }
});
