import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { ADDRESS, test } from "./app.js";

test("Enter and Tab indent, and Escape then Tab leaves the editor", async ({ visitor, page }) => {
  await visitor.press("New");
  await visitor.editor.pressSequentially("int main() { // :(\nwhile (true) {\nbreak;\n}\n");
  await page.keyboard.press("Tab");
  await page.keyboard.type("return 0;\n}");
  expect(await visitor.text()).toBe("int main() { // :(\n  while (true) {\n    break;\n  }\n    return 0;\n}");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(page.locator("#run")).toBeFocused();
  await page.getByLabel("Language").selectOption("simp");
  await visitor.write("");
  await visitor.editor.pressSequentially('(vars [(x 1)]\n(while (> x 0)\n(print "(")\n(set x 0))\n(print x))');
  expect(await visitor.text()).toBe('(vars [(x 1)]\n  (while (> x 0)\n    (print "(")\n    (set x 0))\n  (print x))');
});

test("Ctrl-Enter runs from anywhere, Ctrl-S downloads, Ctrl-L clears, and Alt-Left is left alone", async ({
  visitor,
  page,
}) => {
  await visitor.write("int main() { printInt(6 * 7); }");
  await visitor.entry.fill("unsent");
  for (const place of [visitor.editor, visitor.entry, page.getByLabel("Input", { exact: true })]) {
    expect(await visitor.answerTo(() => place.press("Control+Enter"))).toBe("42\n");
  }
  await visitor.showSteps();
  await page.keyboard.press("Control+Enter");
  await expect(visitor.log).toContainText(/42\n.*42\n/s);
  const downloading = page.waitForEvent("download");
  await visitor.editor.press("Control+s");
  expect(readFileSync(await (await downloading).path(), "utf8")).toBe("int main() { printInt(6 * 7); }");
  await visitor.entry.press("Control+l");
  await expect(visitor.log).toBeEmpty();
  await expect(visitor.entry).toHaveValue("unsent");
  const isTaken = (editor) =>
    !editor.dispatchEvent(
      new KeyboardEvent("keydown", { key: "ArrowLeft", altKey: true, bubbles: true, cancelable: true }),
    );
  expect(await visitor.editor.evaluate(isTaken)).toBe(false);
});

test("↓ in the closed file menu goes through the files", async ({ visitor, page }) => {
  const menu = page.getByLabel("File or example");
  await visitor.write("int main() {}");
  const paths = await menu.locator("option").allTextContents();
  for (const path of paths.slice(1)) {
    await menu.press("ArrowDown");
    await expect(menu).toHaveValue(path);
  }
});

test("in a frame, the page takes neither the focus nor the scrolling", async ({ page }, info) => {
  const link = `${ADDRESS}#lang=cmm&code=${encodeURIComponent("int main() { readInt(); }")}`;
  writeFileSync(
    info.outputPath("course.html"),
    `<input autofocus><p style="height: 2000px"></p><iframe src="${link}" width="500" height="500"></iframe>`,
  );
  await page.goto(pathToFileURL(info.outputPath("course.html")).href);
  await expect(page.frameLocator("iframe").locator("#prompt")).toHaveText("input> ");
  await expect(page.locator("input")).toBeFocused();
  expect(await page.evaluate(() => scrollY)).toBe(0);
});

test("scrolling up stays put while a program prints", async ({ visitor, page }) => {
  await visitor.write("int main() { int i = 0; while (true) printInt(i++); }");
  await visitor.press("Run");
  await expect(page.locator("#log-cut")).toBeAttached();
  await expect(visitor.log).toContainText(/\d{6}/);
  const pane = page.locator("#console");
  await pane.hover();
  await page.mouse.wheel(0, -600);
  await page.waitForTimeout(700);
  const seen = () => pane.evaluate((pane) => [pane.scrollTop, pane.textContent.slice(-200)]);
  const before = await seen();
  await page.waitForTimeout(700);
  expect(await seen()).toEqual(before);
  await page.mouse.wheel(0, 5000);
  await expect.poll(seen).not.toEqual(before);
  await visitor.press("Stop");
});

test("on a phone, the result of Run comes into sight", async ({ visitor, page }) => {
  await page.setViewportSize({ width: 390, height: 640 });
  await visitor.run();
  await expect(visitor.log).toBeInViewport({ ratio: 1 });
});
