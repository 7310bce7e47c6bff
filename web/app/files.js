// The file in the editor, and the menu of the others. Nothing that is opened ever replaces a file.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";
import { merge } from "./merge.js";

/** By path. @type {Record<string, {text: string, x: string, course: string}>} */
export const EXAMPLES = JSON.parse(byId("examples").textContent ?? "");
/** @type {Record<string, string>} */
export const EXTENSIONS = { xy: "xy", simp: "simp", cmm: "cc" };
/** No program is longer, even as UTF-16. */
const MOST_BYTES = 32 << 20;

/** @param {string} name @param {string} text */
export function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** @param {string} name @param {string} extension */
function withExtension(name, extension) {
  return name.replace(/(\.[^.]*)?$/, `.${extension}`);
}

/** @typedef {{opened: (x: string | null) => void, changed: () => void, complain: (text: string) => void,
 *   needsCourse: (course: string | null) => void}} Listener Null is for a file that is no example. */

export class Files {
  menu = /** @type {HTMLSelectElement} */ (byId("file"));
  language = /** @type {HTMLSelectElement} */ (byId("language"));
  /** An example or a link is stored only once it has been changed. */
  isStored = false;
  /** Whether it is a link's, and so is not the file of its name in any other tab. */
  isOfLink = false;
  /** The text as it was last opened, kept, or heard of from another tab. */
  base = "";

  /** @param {import("./editor.js").Editor} editor @param {import("./store.js").Store} store @param {Listener} listener */
  constructor(editor, store, listener) {
    this.editor = editor;
    this.store = store;
    this.listener = listener;
    const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    this.language.addEventListener("change", () => this.rename(EXTENSIONS[this.language.value]));
    byId("new").addEventListener("click", () => this.switchTo(`program.${EXTENSIONS[this.language.value]}`, ""));
    byId("open").addEventListener("click", () => chooser.click());
    byId("download").addEventListener("click", () => download(editor.name, editor.text));
    byId("delete").addEventListener("click", () => this.remove());
    chooser.addEventListener("change", async () => {
      await this.read([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.read([...event.dataTransfer.files]);
    });
    store.watchFiles((name) => {
      if (name === editor.name) this.catchUp();
      this.drawMenu();
      listener.changed();
    });
  }

  /** All that `:load` can read. @returns {Record<string, string>} */
  all() {
    const examples = Object.entries(EXAMPLES).map(([path, { text }]) => [path, text]);
    return Object.fromEntries([...examples, ...this.store.files(), [this.editor.name, this.editor.text]]);
  }

  /** @param {string} name @param {string} text @param {string | null} x Null leaves X as it is. */
  open(name, text, x) {
    this.editor.open(this.store.freeName(name, text), text);
    this.isStored = this.store.files().has(this.editor.name);
    this.base = text;
    this.language.value = quick.language(this.editor.name, text);
    this.drawMenu();
    this.listener.opened(x);
    this.listener.changed();
  }

  /** Opens another file in place of this one. @param {string} name @param {string} text @param {string} x @param {string | null} course */
  switchTo(name, text, x = "", course = null) {
    this.isOfLink = false;
    this.open(name, text, x);
    this.listener.needsCourse(course);
  }

  /** Takes in what another tab has done to this file. */
  catchUp() {
    if (this.isOfLink && !this.isStored) return;
    const [files, { name, text }] = [this.store.files(), this.editor];
    const theirs = files.get(name);
    if (theirs !== undefined) {
      this.editor.follow(merge(this.base, text, theirs));
      [this.base, this.isStored] = [theirs, true];
    } else if (this.isStored) {
      // It has been given another language, or deleted. Its text stays here either way.
      const renamed = [...files].find(([other, text]) => withExtension(other, "") === withExtension(name, "") && text === this.base);
      this.open(renamed?.[0] ?? name, text, null);
    }
  }

  /** Keeps what is in the editor. */
  save() {
    const wasStored = this.isStored;
    if (this.isOfLink && !wasStored) this.editor.name = this.store.freeName(this.editor.name, this.editor.text);
    else if (this.store.files().has(this.editor.name)) this.catchUp();
    this.store.putFile(this.editor.name, this.editor.text);
    [this.base, this.isStored] = [this.editor.text, true];
    if (!wasStored) this.drawMenu();
    this.listener.changed();
  }

  /** @param {string} path */
  choose(path) {
    if (!Object.hasOwn(EXAMPLES, path)) return this.switchTo(path, this.store.files().get(path) ?? "");
    const { text, x, course } = EXAMPLES[path];
    this.switchTo(path.replace("examples/", ""), text, x, course);
  }

  /** The extension says what language a file is in, here as everywhere. @param {string} extension */
  rename(extension) {
    const { isStored, editor } = this;
    const { name, text } = editor;
    this.open(withExtension(name, extension), text, null);
    if (!isStored || editor.name === name) return;
    // In this order, another tab finds the new name when it misses the old.
    this.save();
    this.store.removeFile(name);
    this.drawMenu();
  }

  remove() {
    if (this.isStored && !confirm(`Delete ${this.editor.name} from this browser?`)) return;
    if (this.isStored) this.store.removeFile(this.editor.name);
    const [other = ["program.cc", ""]] = this.store.files();
    this.switchTo(other[0], other[1]);
  }

  /** @param {File[]} files */
  async read(files) {
    for (const file of files) {
      try {
        if (file.size > MOST_BYTES) throw new Error("it is too large");
        const text = quick.decode(new Uint8Array(await file.arrayBuffer()));
        // The name is to be typed after `:load`, on one line.
        this.switchTo(file.name.trim().replace(/\s/g, " "), text);
        this.save();
      } catch (error) {
        this.listener.complain(`cannot read \`${file.name}\`: ${error instanceof Error ? error.message : error}`);
      }
    }
  }

  drawMenu() {
    const names = [...new Set([...this.store.files().keys(), this.editor.name])].sort();
    const own = element("optgroup", "", ...names.map((name) => new Option(name, name)));
    const examples = element("optgroup", "", ...Object.keys(EXAMPLES).map((path) => new Option(path, path)));
    this.menu.replaceChildren(Object.assign(own, { label: "Your files" }), Object.assign(examples, { label: "Examples" }));
    this.menu.value = this.editor.name;
  }
}
