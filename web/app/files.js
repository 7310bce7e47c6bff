// The file in the editor, and the menu of the others. Nothing that is opened ever replaces a file.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";
import { NO_VALUES } from "./fields.js";
import { merge } from "./merge.js";
import { goesWith, readFiles, withCompanions } from "./opening.js";

/**
 * @typedef {import("./fields.js").Values} Values
 * @typedef {Record<string, {text: string, x: string, input?: string, course: string | null}>} Offered
 *   Files that are not the visitor's, by path. Choosing one opens a copy.
 */

/** @type {Offered} */
export const EXAMPLES = JSON.parse(byId("examples").textContent ?? "");
/** @type {Record<string, string>} */
export const EXTENSIONS = { xy: "xy", simp: "simp", cmm: "cc", rules: "rules" };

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

/** @param {string} path */
const baseName = (path) => path.replace(/.*\//, "");

/**
 * @typedef {{changed: () => void, complain: (text: string) => void, needsCourse: (course: string | null) => void,
 *   moved: (from: string, to: string | null) => void, run: () => void}} Listener
 *   A file that is no example needs no course. One has `moved` if it is renamed or deleted, or its copy is changed.
 */

export class Files {
  menu = /** @type {HTMLSelectElement} */ (byId("file"));
  language = /** @type {HTMLSelectElement} */ (byId("language"));
  /** Those of the link that the page was opened with. @type {Offered} */
  linked = {};
  /** The path of the example or the link's file that is open, until it is changed. @type {string | null} */
  origin = null;
  /** The fields of files that are not stored, by their text. @type {Map<string, Values>} */
  unstoredValues = new Map();
  /** The fields as they were last opened or kept, in JSON. */
  keptValues = "";
  /** An example or a link is stored only once it has been changed. */
  isStored = false;
  /** Whether it is a link's, and so is not the file of its name in any other tab. */
  isOfLink = false;
  /** The text as it was last opened, kept, or heard of from another tab. */
  base = "";

  /**
   * @param {import("./editor.js").Editor} editor @param {import("./fields.js").Fields} fields
   * @param {import("./store.js").Store} store @param {Listener} listener
   */
  constructor(editor, fields, store, listener) {
    this.editor = editor;
    this.fields = fields;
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

  /** @returns {Offered} */
  offered() {
    return { ...this.linked, ...EXAMPLES };
  }

  /** All that `:load` can read. @returns {Record<string, string>} */
  all() {
    const offered = Object.entries(this.offered()).map(([path, { text }]) => [path, text]);
    return Object.fromEntries([...offered, ...this.store.files(), [this.editor.name, this.editor.text]]);
  }

  /** As the menu lists them. A file that is open but not stored is there only as its origin, if it has one. */
  ownNames() {
    return [...new Set([...this.store.files().keys(), ...(this.origin ? [] : [this.editor.name])])].sort();
  }

  /** Opens what a desk had open. @param {string} name @param {string} text @param {string} x @param {string} input */
  resume(name, text, x, input) {
    const isOrigin = (/** @type {string} */ path) =>
      this.offered()[path].text === text && this.store.freeName(baseName(path), text) === name;
    this.origin = (this.store.files().has(name) ? null : Object.keys(this.offered()).find(isOrigin)) ?? null;
    this.editor.open(this.store.freeName(name, text), text);
    this.fields.put({ x, input, expected: this.store.fields(this.editor.name)?.expected ?? null });
    this.draw();
  }

  /**
   * Opens another file in place of this one.
   * @param {string} name
   * @param {string} text
   * @param {Values} values Unless it has its own.
   * @param {string | null} origin
   */
  switchTo(name, text, values = NO_VALUES, origin = null) {
    [this.isOfLink, this.origin] = [origin !== null && Object.hasOwn(this.linked, origin), origin];
    this.editor.open(this.store.freeName(name, text), text);
    const own = this.store.files().has(this.editor.name)
      ? this.store.fields(this.editor.name)
      : this.unstoredValues.get(text);
    this.fields.put(own ?? values);
    this.draw();
    this.listener.needsCourse(origin === null ? null : this.offered()[origin].course);
  }

  /** Shows what the editor has just opened, or renamed. */
  draw() {
    const { name, text } = this.editor;
    this.isStored = this.store.files().has(name);
    this.base = text;
    this.keptValues = JSON.stringify(this.fields.values());
    this.language.value = quick.language(name, text);
    this.fields.drawFor(this.language.value);
    this.drawMenu();
    this.listener.changed();
  }

  /** Keeps the fields with their file, if they have changed. */
  keepFields() {
    const values = this.fields.values();
    if (JSON.stringify(values) === this.keptValues) return;
    this.keptValues = JSON.stringify(values);
    if (this.isStored) this.store.putFields(this.editor.name, values);
    else this.unstoredValues.set(this.editor.text, values);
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
      const renamed = [...files].find(
        ([other, text]) => withExtension(other, "") === withExtension(name, "") && text === this.base,
      );
      this.editor.rename(this.store.freeName(renamed?.[0] ?? name, text));
      this.draw();
    }
  }

  /** Keeps what is in the editor. */
  save() {
    const wasStored = this.isStored;
    if (this.isOfLink && !wasStored) this.editor.name = this.store.freeName(this.editor.name, this.editor.text);
    else if (this.store.files().has(this.editor.name)) this.catchUp();
    this.store.putFile(this.editor.name, this.editor.text);
    [this.base, this.isStored] = [this.editor.text, true];
    const { origin } = this;
    this.origin = null;
    if (!wasStored) this.store.putFields(this.editor.name, this.fields.values());
    if (!wasStored || origin) this.drawMenu();
    if (origin) this.listener.moved(origin, this.editor.name);
    this.listener.changed();
  }

  /** @param {string} path */
  choose(path) {
    if (!Object.hasOwn(this.offered(), path)) return this.switchTo(path, this.store.files().get(path) ?? "");
    const { text, x, input = "" } = this.offered()[path];
    this.switchTo(baseName(path), text, { x, input, expected: null }, path);
  }

  /** The extension says what language a file is in, here as everywhere. @param {string} extension */
  rename(extension) {
    const { isStored, editor } = this;
    const { name, text } = editor;
    this.origin = null;
    editor.rename(this.store.freeName(withExtension(name, extension), text));
    this.draw();
    if (!isStored || editor.name === name) return;
    // In this order, another tab finds the new name when it misses the old.
    this.save();
    this.store.removeFile(name);
    this.drawMenu();
    this.listener.moved(name, null);
  }

  remove() {
    const { name } = this.editor;
    if (this.isStored && !confirm(`Delete ${name} from this browser?`)) return;
    if (this.isStored) this.store.removeFile(name);
    const [other = ["program.cc", ""]] = this.store.files();
    this.switchTo(other[0], other[1]);
    this.listener.moved(name, null);
  }

  /** Opens them all. If the last has an output to compare with, it is run. @param {File[]} files */
  async read(files) {
    const { programs, companions } = await readFiles(files, this.listener.complain);
    const left = new Set(companions);
    /** Gives the open file the companions of this `name`. @param {string} name */
    const accompany = (name) => {
      const own = companions.filter((companion) => goesWith(companion, name));
      for (const companion of own) left.delete(companion);
      if (own.length === 0) return;
      this.save();
      this.fields.change(withCompanions(this.fields.values(), own));
    };
    for (const { name, text } of programs) {
      this.switchTo(name, text);
      this.save();
      accompany(name);
    }
    for (const companion of left) {
      const name = [this.editor.name, ...this.ownNames()].find((name) => goesWith(companion, name));
      if (name !== undefined && name !== this.editor.name) this.choose(name);
      if (name === undefined)
        this.listener.complain(`\`${companion.name}\` goes with a program of that name: open that too`);
      else accompany(name);
    }
    if (left.size < companions.length && this.fields.expectedNow()) this.listener.run();
  }

  drawMenu() {
    const groups = {
      "Your files": this.ownNames(),
      "From the link": Object.keys(this.linked),
      Examples: Object.keys(EXAMPLES),
    };
    this.menu.replaceChildren();
    for (const [label, paths] of Object.entries(groups)) {
      const group = element("optgroup", "", ...paths.map((path) => new Option(path, path)));
      if (paths.length > 0) this.menu.append(Object.assign(group, { label }));
    }
    // An example stays chosen where it is listed, so that an arrow key goes on to the next.
    this.menu.value = this.origin ?? this.editor.name;
  }
}
