import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./app.js";

test("the README's first minute", async ({ visitor }) => {
  const transcript = readFileSync("../README.md", "utf8").split("```console\n")[1].split("```")[0];
  for (const line of transcript.split("\n")) {
    const typed = /^(?:\w+> | {5})(.*)/.exec(line);
    if (!typed) continue;
    await visitor.entry.pressSequentially(typed[1]);
    await visitor.entry.press("Enter");
    await visitor.idle();
  }
  expect(await visitor.log.textContent()).toBe(transcript);
});

test("history and completion", async ({ visitor }) => {
  await visitor.type("int counter = 5");
  for (const [start, whole] of [
    ["1 + cou", "1 + counter"],
    [":der", ":derive "],
    [":load examples/gc", ":load examples/gcd.simp"],
  ]) {
    await visitor.entry.fill(start);
    await visitor.entry.press("Tab");
    await expect(visitor.entry).toHaveValue(whole);
  }
  await visitor.entry.press("ArrowUp");
  await expect(visitor.entry).toHaveValue("int counter = 5");
  await visitor.entry.press("ArrowDown");
  await expect(visitor.entry).toHaveValue(":load examples/gcd.simp");
});

test("a block that is typed with a mistake is refused whole", async ({ visitor }) => {
  await visitor.type("int t = 100");
  const blocks = [
    ["while (t < 0) {", "t = 1 +;", "t = 0;", "}"],
    ["if (t +* 0) {", "t = 1;", "}", "else {", "t = 0;", "}"],
    ["while (t < 0) {", "t := 1 +;", "t := 0;", "}"],
    ["(seq (set t [1))", "(set t 0)", ")"],
  ];
  for (const lines of blocks) {
    const typeLines = async () => {
      for (const line of lines) {
        await visitor.entry.pressSequentially(line);
        await visitor.entry.press("Enter");
      }
    };
    const answer = await visitor.answerTo(typeLines, lines.length);
    expect(answer.match(/SYNTAX ERROR/g)).toHaveLength(1);
    await expect(visitor.entry).toHaveValue("");
    await visitor.entry.press("ArrowUp");
    await expect(visitor.entry).toHaveValue(lines.join("\n"));
    expect(await visitor.type(":env")).toBe("t : int = 100\n");
  }
  expect(await visitor.type("t = 1 +;")).toContain("SYNTAX ERROR");
});

test("Stop takes back the entry that it stops, and nothing else", async ({ visitor }) => {
  await visitor.type("int x = 1");
  await visitor.send("x = 2\nwhile (true) { x++; printInt(x); }\nx = 3");
  await expect(visitor.page.getByText("Earlier lines are not kept")).toBeVisible();
  await visitor.press("Stop");
  await visitor.idle();
  await expect(visitor.log).toContainText("the session is as it was");
  expect((await visitor.log.textContent()).split("\n").length).toBeLessThan(3100);
  expect(await visitor.type("x")).toBe("2\n");
  expect(await visitor.type(":undo")).toContain("x = 1");
});

test("a read asks, and what was printed is shown once", async ({ visitor, page }) => {
  await visitor.type("int n = 0");
  await visitor.send("{ printInt(++n); n = n + readInt(); printInt(n); n = n + readInt() + readInt(); }");
  for (const line of ["10", "100 1000 7"]) {
    await expect(page.locator("#prompt")).toHaveText("input> ");
    await visitor.send(line);
  }
  await visitor.idle();
  expect(await visitor.log.textContent()).toMatch(
    /\}\n1\ninput> 10\n11\ninput> 100 1000 7\nnote: [^=]*next\sread\nn = 1111\n$/,
  );
  expect(await visitor.type("readInt()")).toBe("7\n");
  for (const [button, message] of [
    ["End of input", "found the end of the input"],
    ["Stop", "was stopped"],
  ]) {
    await visitor.send("{ n = 0; readInt(); }");
    await expect(page.locator("#prompt")).toHaveText("input> ");
    await visitor.press(button);
    await expect(visitor.log).toContainText(message);
  }
  expect(await visitor.type("n")).toBe("1111\n");
});

test("commands download, step, or say that they have no meaning", async ({ visitor, page }) => {
  await visitor.type("int x = 6");
  const saving = page.waitForEvent("download");
  await visitor.type(":save lab.txt");
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe("lab.txt");
  expect(readFileSync(await saved.path(), "utf8")).toContain("variable x : int = 6");
  for (const command of [":edit", ":quit"]) expect(await visitor.type(command)).toContain("has no meaning here");
  await visitor.type(":debug { x++; x++; }");
  await visitor.type("step");
  expect(await visitor.type("x + 1")).toBe("8\n");
  await visitor.type("quit");
  expect(await visitor.type("x")).toBe("6\n");
});

test("what a program prints stays text", async ({ visitor, page }) => {
  expect(await visitor.type('(print "<img src=x></script>\u001b[31mred")')).toContain(
    "<img src=x></script>\\u{1b}[31mred",
  );
  await expect(page.locator("#log img, #log .red")).toHaveCount(0);
});

test("thousands of calls work in every way, and past a limit the session is whole", async ({ visitor }) => {
  await visitor.type(
    "int kept = 42; int f(int n) { int r = 0; " +
      "while (r == 0) { if (n > 0) { r = 1 + f(n - 1); } else r = 1; } return r; }",
  );
  for (const engine of ["closures", "rules"]) {
    await visitor.type(`:set engine ${engine}`);
    expect(await visitor.type("f(4999)")).toBe("5000\n");
    expect(await visitor.type("f(100000)")).toMatch(/^INTERPRETER ERROR: the depth of calls passed its limit of 5,000/);
  }
  for (const command of [":trace", ":derive", ":reduce", ":compare"])
    expect(await visitor.type(`${command} f(1999)`)).not.toContain("ERROR");
  const nested = (depth) => `${"(1 + ".repeat(depth)}1${")".repeat(depth)}`;
  for (const command of ["", ":derive", ":reduce", ":ast"])
    expect(await visitor.type(`${command} 0 + ${nested(195)}`)).not.toContain("ERROR");
  expect(await visitor.type(`0 + ${nested(5000)}`)).toMatch(
    /^SYNTAX ERROR: this is nested deeper than the limit of 200 levels/,
  );
  // The grammar nests without brackets here, so this fills the browser's own stack.
  expect(await visitor.type(`${"if (true) ".repeat(20000)}kept = 0;`)).toContain("ERROR");
  expect(await visitor.type("kept")).toBe("42\n");
});

test("the end of a flood is in sight, and its older lines can be scrolled to", async ({ visitor, page }) => {
  await visitor.send("for (int i = 1; i <= 200000; i++) printInt(i);");
  await visitor.idle();
  const kept = (await visitor.log.textContent()).trim().split("\n").map(Number);
  expect(kept).toEqual(kept.map((_, index) => 200_001 - kept.length + index));
  await expect(visitor.entry).toBeInViewport();
  await page.locator("#log-cut").scrollIntoViewIfNeeded();
  await expect.poll(() => visitor.log.innerText()).toContain(`${kept[0]}\n`);
});
