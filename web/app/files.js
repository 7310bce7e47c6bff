// The file in the editor, and the menu of the others. Nothing that is opened ever replaces a file.
import { byId, element } from "../viewer/dom.js";
import { quick } from "./engine.js";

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

/** @typedef {{opened: (x: string | null) => void, changed: () => void, complain: (text: string) => void,
 *   needsCourse: (course: string) => void}} Listener */

export class Files {
  menu = /** @type {HTMLSelectElement} */ (byId("file"));
  language = /** @type {HTMLSelectElement} */ (byId("language"));
  /** An example or a link is stored only once it has been changed. */
  isStored = false;

  /** @param {import("./editor.js").Editor} editor @param {import("./store.js").Store} store @param {Listener} listener */
  constructor(editor, store, listener) {
    this.editor = editor;
    this.store = store;
    this.listener = listener;
    const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    this.language.addEventListener("change", () => this.rename(EXTENSIONS[this.language.value]));
    byId("new").addEventListener("click", () => this.open(`program.${EXTENSIONS[this.language.value]}`, "", ""));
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
    store.watchFiles((name, text) => {
      if (name === editor.name && this.isStored && text !== null) this.open(name, text, null);
      else this.drawMenu();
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
    this.language.value = quick.language(this.editor.name, text);
    this.drawMenu();
    this.listener.opened(x);
    this.listener.changed();
  }

  /** Keeps what is in the editor. */
  save() {
    const wasStored = this.isStored;
    // Another tab may have taken the name since.
    if (!wasStored) this.editor.name = this.store.freeName(this.editor.name, this.editor.text);
    this.store.putFile(this.editor.name, this.editor.text);
    this.isStored = true;
    if (!wasStored) this.drawMenu();
    this.listener.changed();
  }

  /** @param {string} path */
  choose(path) {
    if (!Object.hasOwn(EXAMPLES, path)) return this.open(path, this.store.files().get(path) ?? "", "");
    const { text, x, course } = EXAMPLES[path];
    this.open(path.replace("examples/", ""), text, x);
    this.listener.needsCourse(course);
  }

  /** The extension says what language a file is in, here as everywhere. @param {string} extension */
  rename(extension) {
    const { isStored, editor } = this;
    const { name, text } = editor;
    this.open(name.replace(/(\.[^.]*)?$/, `.${extension}`), text, null);
    if (!isStored) return;
    this.store.removeFile(name);
    this.save();
    this.drawMenu();
  }

  remove() {
    if (this.isStored && !confirm(`Delete ${this.editor.name} from this browser?`)) return;
    if (this.isStored) this.store.removeFile(this.editor.name);
    const [other = ["program.cc", ""]] = this.store.files();
    this.open(other[0], other[1], "");
  }

  /** @param {File[]} files */
  async read(files) {
    for (const file of files) {
      try {
        if (file.size > MOST_BYTES) throw new Error("it is too large");
        const text = quick.decode(new Uint8Array(await file.arrayBuffer()));
        // The name is to be typed after `:load`, on one line.
        this.open(file.name.trim().replace(/\s/g, " "), text, "");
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
