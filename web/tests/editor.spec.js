import { expect } from "@playwright/test";
import { ADDRESS, test, Visitor } from "./app.js";

test("errors are marked as they are typed, for the options in force", async ({ visitor, page }) => {
  await visitor.write("// 😀\nint main() { double d = 1; return y; }");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["y"]);
  await expect(page.locator("#editor .k")).toHaveText(["int", "double", "return"]);
  await page.getByLabel("C-- edition").selectOption("2018");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["1", "y"]);
});

test("Run takes X, input and options, and every example runs", async ({ visitor, page }) => {
  await page.getByLabel("Language").selectOption("xy");
  await visitor.write("read a; y := (a * x) - 2 - 1;");
  await page.getByLabel("X", { exact: true }).fill("6");
  await page.getByLabel("Input", { exact: true }).fill("7 8");
  expect(await visitor.run()).toContain("y = 39");
  await page.getByLabel("Course form").selectOption("on");
  await visitor.write("{ read a; y := (a * x) - 2 - 1; }");
  expect(await visitor.run()).toContain("y = 41");
  for (const name of await page.locator("optgroup[label=Examples] option").allTextContents()) {
    await page.getByLabel("File or example").selectOption(name);
    await visitor.idle();
    expect(await visitor.run(), name).not.toContain("ERROR");
  }
});

test("Run sees nothing of the session, and needs `main`", async ({ visitor, page }) => {
  await visitor.type("int y = 99; int helper() { return 1; } int main() { return 0; }");
  await visitor.type(":input 5");
  await visitor.write("int Main() { return 0; }");
  expect(await visitor.run()).toContain("there is no function `main`");
  await visitor.write("int main() { return helper(); }");
  expect(await visitor.run()).toContain("undefined function `helper`");
  await page.getByLabel("Language").selectOption("xy");
  await visitor.write("read n; if (n > 5) y := x;");
  await page.getByLabel("X", { exact: true }).fill("3");
  await page.getByLabel("Input", { exact: true }).fill("1");
  expect(await visitor.run()).toContain("uninitialized variable y");
  await page.getByLabel("Input", { exact: true }).fill("6 7");
  expect(await visitor.run()).toMatch(/^3\n/);
  expect(await visitor.type(":input")).toBe("1 token queued `5`\n");
});

test("files are opened, dropped and downloaded, and none replaces another", async ({ visitor, page }) => {
  const text = '(print "café")\n';
  const buffer = Buffer.from(`\ufeff${text.replace("\n", "\r\n")}`, "utf16le");
  await page.locator("#chooser").setInputFiles({ name: "my lab.simp", mimeType: "text/plain", buffer });
  await expect(visitor.editor).toHaveText(text.trim());
  expect(await visitor.run()).toBe("café\n");
  const drop = async (name, content) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      },
      [name, content],
    );
    await visitor.editor.dispatchEvent("drop", { dataTransfer });
  };
  await drop("my lab.simp", "(print 2)");
  await expect(page.getByLabel("File or example")).toHaveValue("my lab-2.simp");
  await drop("a.out", "\u007fELF\u0002\u0001\u0001\0\0\0\0\0\0\0\0\0\u0003\0>\0");
  await expect(visitor.log).toContainText("binary file");
  await page.getByLabel("File or example").selectOption("my lab.simp");
  expect(await visitor.download()).toBe(text);
});

test("the editor, the session and the history survive a reload, and reach a new tab", async ({ visitor, context }) => {
  await visitor.write("int old() { return 1; } int main() { int a = old(); }");
  await visitor.run();
  await visitor.type(":set call name");
  await visitor.type("int x = 6; int twice(int a) { return a + a; }");
  await visitor.reload();
  await visitor.entry.press("ArrowUp");
  await expect(visitor.entry).toHaveValue(/^int x = 6/);
  expect(await visitor.type("twice(x++) + a")).toBe("14\nx = 8\n");
  // The session still knows what the file's last load made.
  await visitor.write("int renamed() { return 1; } int main() { old(); }");
  expect(await visitor.run()).toContain("TYPE ERROR");
  const other = new Visitor(await context.newPage());
  await other.open();
  await expect(other.editor).toContainText("renamed");
  expect(await other.type("x")).toBe("8\n");
});

test("a link runs apart from the visitor's own work", async ({ visitor, page }) => {
  await visitor.write("int main() { int mine = 1; }");
  await visitor.run();
  await page.goto(`${ADDRESS}#lang=cmm&code=${encodeURIComponent("int main() { int mine = 2; printInt(mine")}+40);}`);
  await expect(visitor.log).toContainText("42\n");
  await visitor.write("int main() { int edited = 3; }");
  await visitor.reload();
  await expect(visitor.editor).toContainText("edited");
  await page.getByRole("link", { name: "back to my work" }).click();
  await expect(visitor.editor).toContainText("mine = 1");
  await visitor.ready();
  expect(await visitor.type("mine")).toBe("1\n");
  await expect(page.locator("optgroup[label='Your files'] option")).toHaveText(["factorial.cc", "link.cc"]);
  for (const [hash, message] of [
    ["#lang=cmm&code=%zz", "damaged"],
    ["#lang=java&code=1", "java"],
    ["#code=1&call=magic", "magic"],
  ]) {
    await page.goto(ADDRESS + hash);
    await expect(visitor.log).toContainText(message);
  }
});

test("Share has the options, the input and the step", async ({ visitor, page, browser }) => {
  await visitor.write("int twice(int a) { return a + a; } // 100% & more\nint main() { printInt(twice(readInt())); }");
  await page.getByLabel("Call by").selectOption("name");
  await page.getByLabel("Input", { exact: true }).fill("20");
  await visitor.idle();
  await visitor.press("Run");
  await expect(page.locator("#prompt")).toHaveText("input> ");
  await visitor.send("22");
  await visitor.idle();
  await visitor.showSteps();
  await page.getByRole("slider").fill("3");
  await visitor.press("Share");
  const friend = await browser.newPage();
  await friend.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(friend.getByRole("status")).toHaveText("Step 3 of 6");
  await friend.getByRole("tab", { name: "Program" }).click();
  await expect(friend.getByRole("log")).toContainText("42\n");
  await friend.close();
});

test("a phone needs no sideways scrolling", async ({ visitor, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await visitor.run();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("an option that an example set goes when the example does", async ({ visitor, page }) => {
  const [menu, course] = [page.getByLabel("File or example"), page.getByLabel("Course form")];
  for (const leave of [() => visitor.press("New"), () => visitor.write("y := 1;")]) {
    await menu.selectOption("examples/lazy.xy");
    await visitor.idle();
    await visitor.reload();
    await expect(course).toHaveValue("on");
    await leave();
    await expect(course).toHaveValue("off");
  }
  await course.selectOption("on");
  await visitor.idle();
  await menu.selectOption("examples/primes.cc");
  await expect(course).toHaveValue("off");
  await visitor.press("New");
  await expect(course).toHaveValue("on");
});

test("two tabs share one file, and lose no edit", async ({ visitor, page, context }) => {
  const other = new Visitor(await context.newPage());
  await other.open();
  for (const [who, place, text] of [
    [visitor, "Home", "/*a*/"],
    [other, "End", "/*b*/"],
    [visitor, "Home", "/*c*/"],
  ]) {
    await who.editor.press(`ControlOrMeta+${place}`);
    await who.page.keyboard.insertText(text);
    for (const tab of [visitor, other]) await expect(tab.editor).toContainText(text);
  }
  // A tab hears nothing of its own writes, so this is an edit of which it has not been told yet.
  await page.evaluate(() => {
    localStorage["bigstep 1 file factorial.cc"] += "/*unheard*/";
  });
  await page.keyboard.insertText("/*d*/");
  await expect(other.editor).toHaveText(/^\/\*c\*\/\/\*d\*\/\/\*a\*\/.*\/\*b\*\/\/\*unheard\*\/$/s);
  await page.getByLabel("Language").selectOption("xy");
  await expect(other.page.locator("optgroup[label='Your files'] option")).toHaveText(["factorial.xy"]);
});

test("a run's error is marked in the editor, until the text changes", async ({ visitor, page }) => {
  await visitor.write("// 😀\nint f(int n) { return 7 / n; } int main() { f(0); }");
  await visitor.run();
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["7 / n"]);
  await visitor.editor.pressSequentially(" ");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("each file keeps its X, its input and what can be undone", async ({ visitor, page }) => {
  const [x, input] = [page.getByLabel("X", { exact: true }), page.getByLabel("Input", { exact: true })];
  await visitor.choose("examples/factorial.xy");
  await x.fill("7");
  await visitor.choose("examples/fibonacci.xy");
  await visitor.write("y := 1;");
  await x.fill("3");
  await input.fill("1 2");
  await visitor.choose("examples/factorial.xy");
  expect([await x.inputValue(), await input.inputValue()]).toEqual(["7", ""]);
  await visitor.choose("fibonacci.xy");
  await visitor.editor.press("ControlOrMeta+z");
  await expect(visitor.editor).toContainText("Fibonacci");
  await visitor.press("New");
  await visitor.reload();
  await visitor.choose("fibonacci.xy");
  expect([await x.inputValue(), await input.inputValue()]).toEqual(["3", "1 2"]);
});

test("a test program opens with its input, and its output is compared", async ({ visitor, page }) => {
  const program = "int main() { printInt(readInt()); printInt(readInt() * 2); }";
  await visitor.type("printInt(5)");
  await visitor.openFiles({ "good05.cc.output": "3\r\n8\r\n", "good05.cc": program, "good05.cc.input": "3\n4\n" });
  await expect(visitor.log).toContainText("the output matches good05.cc.output");
  await expect(page.getByLabel("Input", { exact: true })).toHaveValue("3\n4");
  await visitor.reload();
  await visitor.write(program.replace("* 2", "* 3"));
  expect((await visitor.run()).replace(/\s+/g, " ")).toContain("at line 2: expected `8`, but got `12`");
  await visitor.openFiles({ "good05.output": "3\n12", "other.cc.input": "1" });
  await expect(visitor.log).toContainText("the output matches good05.output");
  await expect(visitor.log).toContainText("`other.cc.input` goes with a program");
  await page.getByLabel("Input", { exact: true }).fill("1 1");
  expect(await visitor.run()).toBe("1\n3\n");
});

test("an option explains itself, and the reference is of the file's language", async ({ visitor, page }) => {
  await page.getByLabel("Call by").focus();
  await expect(page.locator("#option-help")).toContainText("by name, at each use");
  for (const [path, words] of [
    ["examples/gcd.simp", "(vars"],
    ["examples/rules/and.rules", "Metavariables"],
  ]) {
    await visitor.choose(path);
    await visitor.press("Reference");
    await expect(page.locator("#reference-text")).toContainText(words);
    await page.keyboard.press("Escape");
  }
});

test("Share can carry an entry, which cannot download anything", async ({ visitor, page, browser }) => {
  const friend = new Visitor(await browser.newPage());
  await visitor.write("int twice(int a) { return a + a; } int main() {}");
  await visitor.run();
  await visitor.type("twice(21)");
  expect(await visitor.link()).not.toContain("entry=");
  await visitor.press("Share");
  await page.getByRole("checkbox", { name: "Then type" }).check();
  await friend.page.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(friend.log).toContainText("twice(21)\n42\n");
  await visitor.press("Close");
  await visitor.send(":view twice(4)");
  await page.getByRole("slider").fill("2");
  await friend.page.goto(await visitor.link());
  await expect(friend.page.locator("#of-entry")).toContainText("twice(4)");
  await expect(friend.page.getByRole("status")).toContainText("Step 2 of");
  await friend.page.goto(`${ADDRESS}#entry=:save%20x.bat`);
  await expect(friend.log).toContainText("a link may not download");
  await friend.page.close();
});
