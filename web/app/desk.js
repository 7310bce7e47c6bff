// What is on screen, as one value. The page is drawn from it, and Run, Steps, Share and the store read it.
import { quick } from "./engine.js";

/**
 * @typedef {object} OnScreen
 * @property {string} name The file in the editor.
 * @property {string} text
 * @property {string} language What its name or its text says, which may be "rules".
 * @property {boolean} isStored An example or a link is stored only once it has been changed.
 * @property {number} opening It counts the files that have been opened, so a new name alone is a renaming.
 * @property {Record<string, string>} openedAs The names that were given to files whose own were taken.
 * @property {string} x
 * @property {string} input
 * @property {Expected | null} expected
 * @property {(string | null)[]} answers What was typed when this file asked for input. Null ended the input.
 * @property {Record<string, string>} options
 * @property {string | null} ownCourse The visitor's option, while an example's is in force.
 * @property {string | null} rules The path of the file in force.
 * @property {Place} place
 */

/**
 * @typedef {{name: string, text: string, input: string}} Expected A file of output, and the input that it is for.
 * @typedef {Pick<OnScreen, "x" | "input" | "expected">} Values What goes with a file.
 * @typedef {{isShown: boolean, step: number | null, fault: number}} Place Where Steps is, and in which counterexample
 *   if the file is of rules. With no step, Steps chooses one.
 * @typedef {{name: string, files: Record<string, string>, x: string, input: string, isAllInput: boolean,
 *   options: Record<string, string>, rules: string | null}} Program
 *   All that decides a run. Unless it `isAllInput`, a read that finds none waits for more.
 */

/** @type {Values} */
export const NO_VALUES = { x: "", input: "", expected: null };
/** @type {Place} */
export const NO_PLACE = { isShown: false, step: null, fault: 0 };

export class Desk {
  /** It is replaced, and never changed. @type {Readonly<OnScreen>} */
  now = {
    ...NO_VALUES,
    name: "",
    text: "",
    language: "cmm",
    isStored: false,
    opening: 0,
    openedAs: {},
    answers: [],
    options: quick.defaults(),
    ownCourse: null,
    rules: null,
    place: NO_PLACE,
  };
  /** @type {((isHeard: boolean) => void)[]} */
  watchers = [];
  /** @type {(() => void)[]} */
  placeWatchers = [];

  /** @param {(path: string) => string | undefined} textOf Of a file that is not open. */
  constructor(textOf) {
    this.textOf = textOf;
  }

  /** @param {Partial<OnScreen>} changes @param {boolean} isHeard Whether they were made in another tab. */
  change(changes, isHeard = false) {
    const before = this.now;
    const now = { ...before, ...changes };
    if (now.name !== before.name || now.text !== before.text) now.language = quick.language(now.name, now.text);
    if (!readsAlike(now, before)) now.answers = changes.answers ?? [];
    this.now = now;
    for (const watcher of this.watchers) watcher(isHeard);
  }

  /** A step is taken many times a second, and changes nothing else. @param {Partial<Place>} changes */
  move(changes) {
    this.now = { ...this.now, place: { ...this.now.place, ...changes } };
    for (const watcher of this.placeWatchers) watcher();
  }

  /** The visitor's choice, after which an example has no course to give back. @param {Record<string, string>} chosen */
  withOptions(chosen) {
    const { options, ownCourse } = this.now;
    return { options: { ...options, ...chosen }, ownCourse: "course" in chosen ? null : ownCourse };
  }

  /** The options as an example needs them; or with null, as the visitor had them. @param {string | null} needed */
  withCourse(needed) {
    const { options, ownCourse } = this.now;
    const own = ownCourse ?? options.course;
    const course = needed ?? own;
    return { options: { ...options, course }, ownCourse: course === own ? null : own };
  }

  /** @returns {Values} */
  values() {
    const { x, input, expected } = this.now;
    return { x, input, expected };
  }

  takesX() {
    return this.now.language === "xy" || this.now.language === "simp";
  }

  /** Nothing is expected of other input. */
  expectedNow() {
    const { expected, input } = this.now;
    return expected?.input.trim() === input.trim() ? expected : null;
  }

  /** What Run runs. @returns {Program} */
  program() {
    const { name, text, language, x, input, options } = this.now;
    const rules = language === "cmm" ? this.now.rules : null;
    const files = { [name]: text };
    const rulesText = rules === null || rules === name ? undefined : this.textOf(rules);
    if (rules !== null && rulesText !== undefined) files[rules] = rulesText;
    return { name, files, x: this.takesX() ? x : "", input, isAllInput: false, options, rules };
  }

  /** The same with the input that was typed for it, as Steps and Share have it. @returns {Program} */
  answeredProgram() {
    const { input, answers } = this.now;
    return { ...this.program(), input: [input, ...answers].join("\n").trim(), isAllInput: answers.includes(null) };
  }
}

/** Whether input that was typed for one is meant for the other too. @param {OnScreen} a @param {OnScreen} b */
export function readsAlike(a, b) {
  return a.opening === b.opening && a.text === b.text && a.input === b.input;
}

/**
 * Those of the options `after` that are not as they were `before`.
 * @param {Record<string, string>} before
 * @param {Record<string, string>} after
 */
export function changedOptions(before, after) {
  return Object.fromEntries(Object.entries(after).filter(([name, value]) => value !== before[name]));
}
