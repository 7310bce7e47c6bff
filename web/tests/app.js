import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export const ADDRESS = pathToFileURL(new URL("../../target/web/bigstep.html", import.meta.url).pathname).href;

/** The browser REPL, as a person uses it. */
export class Visitor {
  constructor(page) {
    this.page = page;
    this.entry = page.getByLabel("Entry");
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.log = page.getByRole("log");
    this.input = page.getByLabel("Input", { exact: true });
  }

  async open(hash = "") {
    await this.page.goto(ADDRESS + hash);
    await this.ready();
  }

  ready() {
    return this.page.locator("#loading").waitFor({ state: "hidden" });
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  idle() {
    return this.page.locator("#console[aria-busy=false]").waitFor({ state: "attached" });
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async send(text) {
    await this.entry.fill(text);
    await this.entry.press("Enter");
  }

  /** What `action` adds to the log, after the echo of its `lines`. */
  async answerTo(action, lines = 1) {
    await this.log.evaluate((log) => log.replaceChildren());
    await action();
    await this.idle();
    return (await this.log.textContent()).split("\n").slice(lines).join("\n");
  }

  type(text) {
    return this.answerTo(() => this.send(text), text.split("\n").length);
  }

  run() {
    return this.answerTo(() => this.press("Run"));
  }

  async choose(path) {
    await this.page.getByLabel("File or example").selectOption(path);
    await this.idle();
  }

  /** Replaces the editor's text. `fill` selects behind the editor's back, and a redraw can undo that. */
  async write(text) {
    await this.editor.press("ControlOrMeta+a");
    if (text === "") await this.page.keyboard.press("Backspace");
    else await this.page.keyboard.insertText(text);
  }

  /** Opens files from the computer: `{name: text}`. */
  async openFiles(files) {
    const file = ([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await this.page.locator("#chooser").setInputFiles(Object.entries(files).map(file));
    await expect(this.page.locator("#chooser")).toHaveValue("");
  }

  async download() {
    const downloading = this.page.waitForEvent("download");
    await this.press("Download");
    return readFileSync(await (await downloading).path(), "utf8");
  }

  /** Another tab of the same browser. */
  async newTab(hash = "") {
    const other = new Visitor(await this.page.context().newPage());
    await other.open(hash);
    return other;
  }

  /** The editor's text, with its line ends. */
  async text() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  async link() {
    await this.press("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.press("Close");
    return link;
  }

  showProgram() {
    return this.page.getByRole("tab", { name: "Program" }).click();
  }

  async showSteps() {
    await this.page.getByRole("tab", { name: "Steps" }).click();
    await this.page.locator("#viewer").waitFor();
  }
}

/** The page must not fail, or use the network. */
export const test = base.extend({
  visitor: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
    const visitor = new Visitor(page);
    await visitor.open();
    await use(visitor);
    expect(faults).toEqual([]);
  },
});
