// Opening, keeping, renaming and deleting the file on the desk. Nothing that is opened ever replaces a file.
import { NO_VALUES } from "./desk.js";
import { merge } from "./merge.js";
import { EXAMPLES, exercises } from "./offered.js";
import { questionOf } from "./question.js";

/** @typedef {import("./desk.js").Values} Values @typedef {import("./offered.js").Offered} Offered */

/** @type {Record<string, string>} */
export const EXTENSIONS = { xy: "xy", simp: "simp", cmm: "cc", rules: "rules" };

/** @param {string} name @param {string} extension */
function withExtension(name, extension) {
  return name.replace(/(\.[^.]*)?$/, `.${extension}`);
}

/** @param {string} path */
const baseName = (path) => path.replace(/.*\//, "");

export class Files {
  /** The path of the offered file that is open, until it is changed. @type {string | null} */
  origin = null;
  /** What was typed in the fields of offered files, by their paths. @type {Map<string | null, Values>} */
  unstoredValues = new Map();
  /** Whether it is a link's, and so is not the file of its name in any other tab. */
  isOfLink = false;
  /** The text as it was last opened, kept, or heard of from another tab. */
  base = "";

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {import("./store.js").Store} store
   * @param {Offered} linked Those of the link that the page was opened with.
   */
  constructor(desk, store, linked) {
    this.desk = desk;
    this.store = store;
    this.groups = { "From the link": linked, Exercises: exercises(), Examples: EXAMPLES };
    /** @type {Offered} */
    this.offered = Object.assign({}, ...Object.values(this.groups));
    store.watchFiles((name) => this.hearOf(name));
    store.watchFields((name) => {
      if (name === desk.now.name && desk.now.isStored) desk.change(store.fields(name) ?? {}, true);
    });
  }

  /** @param {string} path @returns {string | undefined} */
  textOf(path) {
    return this.store.file(path) ?? this.offered[path]?.text;
  }

  /** All that `:load` can read. @returns {Record<string, string>} */
  all() {
    const offered = Object.entries(this.offered).map(([path, { text }]) => [path, text]);
    return Object.fromEntries([...offered, ...this.store.files(), [this.desk.now.name, this.desk.now.text]]);
  }

  /** As the menu lists them. A file that is open but not stored is there only as its origin, if it has one. */
  ownNames() {
    return [...new Set([...this.store.names(), ...(this.origin ? [] : [this.desk.now.name])])].sort();
  }

  /** Opens what a tab had open. @param {import("./store.js").Kept} kept */
  resume({ name, text: keptText, x, input, expected = null, link }) {
    const stored = this.store.file(name);
    const text = keptText ?? stored ?? "";
    const isOrigin = (/** @type {string} */ path) =>
      this.offered[path].text === text && this.store.freeName(baseName(path), text) === this.store.freeName(name, text);
    const origin = stored === text ? undefined : Object.keys(this.offered).find(isOrigin);
    const answer = origin && this.answerTo(origin);
    if (answer) return this.choose(answer);
    [this.isOfLink, this.origin] = [link !== "", origin ?? null];
    const own = stored === text ? this.store.fields(name) : null;
    this.desk.change({ ...this.opened(name, text), x, input, expected: own?.expected ?? expected });
    // The first release kept a file's fields only with the desk.
    if (!own && (x || input || expected) && (origin || stored === text)) this.keepValues();
  }

  /**
   * Opens another file in place of this one.
   * @param {string} name
   * @param {string} text
   * @param {Values} values Unless it has its own.
   * @param {string | null} origin
   */
  open(name, text, values = NO_VALUES, origin = null) {
    [this.isOfLink, this.origin] = [origin !== null && origin in this.groups["From the link"], origin];
    const file = this.opened(name, text);
    const own = file.isStored ? this.store.fields(file.name) : this.unstoredValues.get(origin);
    const course = this.desk.withCourse(origin === null ? null : (this.offered[origin].course ?? null));
    this.desk.change({ ...file, ...(own ?? values), ...course });
  }

  /** @param {string} wanted @param {string} text */
  opened(wanted, text) {
    const name = this.store.freeName(wanted, text);
    this.base = text;
    return { name, text, isStored: this.store.file(name) !== undefined, opening: this.desk.now.opening + 1 };
  }

  openNew() {
    this.open(this.store.freeName(`program.${EXTENSIONS[this.desk.now.language]}`, null), "");
  }

  /** @param {string} path @returns {void} */
  choose(path) {
    if (!Object.hasOwn(this.offered, path)) return this.open(path, this.store.file(path) ?? "");
    const answer = this.answerTo(path);
    if (answer) return this.choose(answer);
    const { text, x = "", input = "", expected = null } = this.offered[path];
    this.open(baseName(path), text, { x, input, expected }, path);
  }

  /** The visitor's answer, if what is offered at `path` is a question that they have begun. @param {string} path */
  answerTo(path) {
    const { text } = this.offered[path];
    if (text === "" || questionOf(path, text) !== text) return undefined;
    const names = this.store.names().filter((name) => questionOf(name, this.store.file(name) ?? "") === text);
    return names.find((name) => name === baseName(path)) ?? names.sort()[0];
  }

  /** Keeps the file, with this text. Rules in force go with it from its origin. @param {string} edited */
  save(edited = this.desk.now.text) {
    const { now } = this.desk;
    const name = this.isOfLink && !now.isStored ? this.store.freeName(now.name, edited) : now.name;
    const theirs = name === now.name ? this.store.file(name) : undefined;
    const text = theirs === undefined ? edited : merge(this.base, edited, theirs);
    if (!now.isStored) this.store.putFields(name, this.desk.values());
    this.store.putFile(name, text);
    const rules = this.origin !== null && now.rules === this.origin ? name : now.rules;
    [this.base, this.origin] = [text, null];
    this.desk.change({ name, text, isStored: true, rules });
  }

  /** @param {string} text @param {boolean} isAllNew Then nothing is left of an example, or of its course. */
  edit(text, isAllNew) {
    this.save(text);
    if (isAllNew) this.desk.change(this.desk.withCourse(null));
  }

  /** @param {Partial<Values>} values */
  changeValues(values) {
    this.desk.change(values);
    this.keepValues();
  }

  keepValues() {
    const { name, isStored } = this.desk.now;
    if (isStored) this.store.putFields(name, this.desk.values());
    else if (this.origin !== null) this.unstoredValues.set(this.origin, this.desk.values());
    else this.save();
  }

  /** Rules in force need a file that lasts. @param {string | null} path */
  useAsRules(path) {
    const isOpen = path === this.desk.now.name;
    if (isOpen && !this.desk.now.isStored) this.save();
    this.desk.change({ rules: isOpen ? this.desk.now.name : path });
  }

  /** Another tab has written or removed the file `name`. @param {string} name */
  hearOf(name) {
    if (this.isOfLink && this.origin !== null && this.answerTo(this.origin) === name) this.choose(name);
    else if (name === this.desk.now.name) this.catchUp();
    else this.desk.change({}, true);
  }

  /** Takes in what another tab has done to this file. */
  catchUp() {
    const { name, text, isStored } = this.desk.now;
    const theirs = this.store.file(name);
    if (theirs !== undefined && (isStored || !this.isOfLink)) {
      const merged = merge(this.base, text, theirs);
      [this.base, this.origin] = [theirs, null];
      this.desk.change({ text: merged, isStored: true }, true);
    } else if (theirs === undefined && isStored) {
      // It has been given another language, or deleted. Its text stays here either way.
      const isRenamed = (/** @type {string} */ other) =>
        withExtension(other, "") === withExtension(name, "") && this.store.file(other) === this.base;
      const renamed = this.store.names().find(isRenamed);
      this.desk.change({ name: renamed ?? name, isStored: renamed !== undefined }, true);
    } else {
      this.desk.change({}, true);
    }
  }

  /** The extension says what language a file is in, here as everywhere. @param {string} language */
  rename(language) {
    const { name: old, text, isStored, rules } = this.desk.now;
    const name = this.store.freeName(withExtension(old, EXTENSIONS[language]), text);
    if (name === old) return;
    this.origin = null;
    this.desk.change({ name, isStored: false, rules: rules === old ? null : rules });
    if (!isStored) return;
    // In this order, another tab finds the new name when it misses the old.
    this.save();
    this.store.removeFile(old);
    this.desk.change({});
  }

  remove() {
    const { name, isStored, rules } = this.desk.now;
    if (isStored) this.store.removeFile(name);
    if (rules === name) this.desk.change({ rules: null });
    this.choose(this.store.names()[0] ?? "program.cc");
  }
}
