// The page's main jobs in WebKit, the engine of Safari: `xvfb-run -a node webkit/main-jobs.js [PAGE]`.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { Browser, eventually, KEYS } from "./driver.js";

const BUILT = new URL("../../target/web/bigstep.html", import.meta.url);
const PAGE = process.argv[2] ? pathToFileURL(process.argv[2]) : BUILT;
const browser = new Browser();

const texts = (selector) =>
  browser.evaluate((selector) => [...document.querySelectorAll(selector)].map((one) => one.textContent), selector);
const text = async (selector) => (await texts(selector)).join("\n");

/** Waits until the text of these elements, one to a line, equals a string or matches a pattern. */
function shows(selector, expected) {
  const compare = expected instanceof RegExp ? assert.match : assert.equal;
  return eventually(async () => compare(await text(selector), expected));
}

const idle = () => browser.find("#app:not([inert]) #console[aria-busy=false]");
// The notice says why, if the page cannot start.
const ready = () => shows("#loading:not([hidden])", "").then(idle);
const send = (entry) => browser.keys("#entry", entry + KEYS.enter);

async function open(hash = "") {
  // Otherwise a change of the hash alone would leave the old page in sight for a moment.
  await browser.post("url", { url: "about:blank" });
  await browser.post("url", { url: PAGE.href + hash });
  await ready();
}

/** What `action` adds to the log, after its echo. */
async function answerTo(action) {
  await browser.evaluate(() => document.getElementById("log").replaceChildren());
  await action();
  await shows("#log", /\n/);
  await idle();
  return (await text("#log")).replace(/.*\n/, "");
}

const type = (entry) => answerTo(() => send(entry));
const run = () => answerTo(() => browser.click("#run"));

async function choose(menu, value) {
  await browser.click(`select[aria-label="${menu}"] option[value="${value}"]`);
  await idle();
}

async function write(program) {
  await browser.click(".cm-content");
  await browser.keys(".cm-content", KEYS.selectAll);
  await browser.keys(".cm-content", program);
  await shows(".cm-line", program);
}

// Each job has a new browser, so that none sees what another has stored.
beforeEach(async () => {
  browser.end();
  await browser.start();
  await open();
});
after(() => browser.end());
process.on("exit", () => browser.end());
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

test("the page gets ready, and runs the first example", async (context) => {
  context.diagnostic(`WebKitGTK ${browser.version}`);
  await shows("#prompt", "cmm> ");
  await shows(".cm-line", /int main\(\)/);
  assert.equal(await run(), "15511210043330985984000000\n");
});

test("an entry at the prompt can be undone", async () => {
  assert.equal(await type("int x = 6 * 7"), "x = 42\n");
  assert.equal(await type("x = x + 1"), "x = 43\n");
  assert.match(await type(":undo"), /x = 42/);
  assert.equal(await type("x"), "42\n");
});

test("an option from a menu changes a result", async () => {
  await write("int main() { int x = 0; false && x++ > 0; printInt(x); }");
  assert.match(await run(), /^0\n/);
  await choose("Shortcut", "off");
  assert.match(await run(), /^1\n/m);
});

test("a read waits for input, and what was printed is shown once", async () => {
  await send("{ printInt(1); printInt(2 * readInt()); }");
  await shows("#prompt", "input> ");
  await send("21");
  await shows("#log", /\}\n1\ninput> 21\n42\n$/);
});

test("Stop of an endless loop leaves the session whole", async () => {
  await type("int x = 1; int twice(int n) { return 2 * n; }");
  await send("{ x = 5; printInt(777 + x); while (true) x++; }");
  await shows("#log", /^782$/m);
  await browser.click("#stop");
  await shows("#log", /the session is as it was/);
  await idle();
  assert.equal(await type("twice(x)"), "2\n");
});

test("Steps opens and steps", async () => {
  await write("int main() { int x = 6; x = x * 7; printInt(x); }");
  await browser.click("#show-steps");
  await shows("#status", /^Step 0 of \d+$/);
  await browser.click("#next");
  await shows(".running .variable", "x = 6");
  await browser.keys("#next", KEYS.right);
  await shows(".running .variable", "x = 42");
  await shows("#rule .use", /⊢ x = x \* 7/);
  await shows("#output", "");
  await browser.click("#last");
  await shows("#output", "42\n");
});

test("a reload keeps the file and the session", async () => {
  const program = "int main() { printInt(1234); }";
  await write(program);
  await type("int kept = 42");
  await browser.post("refresh");
  await ready();
  await shows(".cm-line", program);
  assert.equal(await type("kept + 1"), "43\n");
  assert.match(await run(), /^1234\n/);
});

test("a link runs", async () => {
  await open(`#lang=xy&x=6&input=7&code=${encodeURIComponent("read a; y := a * x;")}`);
  await shows("#log", /y = 42/);
  await shows("#linked:not([hidden])", /came from a link/);
});

test("Run marks rules, and the counterexample opens at the judgement at fault", async () => {
  await choose("File or example", "examples/rules/and.rules");
  await shows(".cm-line", /My-And/);
  assert.match(await run(), /My-And is wrong for/);
  await browser.click('//button[. = "Open the counterexample to My-And"]');
  await shows("#of-fault:not([hidden])", /C-- prints 0; your rules print 1\./);
  await shows("#rule .use", /My-And\s+\(a=false\) ⊢ false && \(a = true\) ⇓ ⟨false; \(a=true\)⟩/);
});

test("a question from a link is answered, marked, and there on a second visit", async () => {
  const question = "title: Blocks\nstatements: e;  t x;  { ss }\nasked: typing of statements\ngiven: e;  t x;";
  const link = `#question=${encodeURIComponent(question)}`;
  await open(link);
  await shows("#question h2", "Blocks");
  await browser.click(".cm-content");
  await browser.keys(".cm-content", `G |- ss => G'${KEYS.enter}--- Mine${KEYS.enter}G |- { ss } => G'`);
  await browser.click("#run");
  await shows(".verdict", "✗ { ss } wrong");
  await browser.click("button.verdict");
  await shows("#rule .use", /^Mine .*\{.*\}/);
  await browser.evaluate(() => sessionStorage.clear());
  await open(link);
  await shows(".cm-line", "G ⊢ ss ⇒ G'\n--- Mine\nG ⊢ { ss } ⇒ G'");
});

test("Share makes a link that gives the same run", async () => {
  await write("int main() { printInt(6 * readInt()); }");
  await browser.keys("#input", "7");
  await browser.click("#share");
  await browser.find("dialog[open]");
  await open(new URL(await browser.evaluate(() => document.getElementById("link").value)).hash);
  await shows("#log", /:run link.cc\n42\n/);
});
