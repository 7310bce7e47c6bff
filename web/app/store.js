// What is kept in the browser. `docs/browser.md` describes the format, which every later release must keep reading.

const FILE = "bigstep 1 file ";
const FIELDS = "bigstep 1 fields ";
const DESK = "bigstep 1 desk";
const LINK_DESK = "bigstep 1 link desk";
const PLACE = "bigstep 1 place";
const LINK_PLACE = "bigstep 1 link place";

/**
 * @typedef {{name: string, text: string | null, x: string, input: string, session: string | null, history: string[],
 *   entry: string, link: string, ownCourse?: string, rules?: string | null, answers?: (string | null)[]}} Desk
 *   What a tab is working on, and the link that it came from, if any. `answers` were typed for the program's last run.
 *   It has no `text` if that is among the files. `ownCourse` is the visitor's option, while an example's is in force.
 * @typedef {{isShown: boolean, step: number | null, fault: number}} Place Where a tab is in Steps, and in which
 *   counterexample if its file is of rules. With no step, Steps chooses one.
 */

/** A browser may refuse storage altogether. @template T @param {() => T} use @returns {T | null} */
function ifAllowed(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

export class Store {
  /**
   * The files that this tab has written, which stay even if the browser will not keep them.
   * @type {Map<string, string>}
   */
  unkept = new Map();
  /** @type {Map<string, import("./fields.js").Values>} */
  unkeptFields = new Map();

  /** @param {() => void} onFailure */
  constructor(onFailure) {
    this.onFailure = onFailure;
  }

  /** @param {() => void} write */
  keep(write) {
    const isKept = ifAllowed(write) !== null;
    if (!isKept) this.onFailure();
    return isKept;
  }

  /** Files are shared by all tabs. @returns {Map<string, string>} */
  files() {
    const entries = ifAllowed(() => Object.entries(localStorage)) ?? [];
    const kept = entries.filter(([key]) => key.startsWith(FILE));
    return new Map([
      ...kept.map(([key, text]) => /** @type {[string, string]} */ ([key.slice(FILE.length), text])),
      ...this.unkept,
    ]);
  }

  /** @param {string} name @param {string} text */
  putFile(name, text) {
    if (this.keep(() => localStorage.setItem(FILE + name, text))) this.unkept.delete(name);
    else this.unkept.set(name, text);
  }

  /** @param {string} name */
  removeFile(name) {
    this.unkept.delete(name);
    this.unkeptFields.delete(name);
    for (const key of [FILE + name, FIELDS + name]) ifAllowed(() => localStorage.removeItem(key));
  }

  /** @param {string} name @returns {import("./fields.js").Values | null} */
  fields(name) {
    return this.unkeptFields.get(name) ?? ifAllowed(() => JSON.parse(localStorage.getItem(FIELDS + name) ?? "null"));
  }

  /** @param {string} name @param {import("./fields.js").Values} values */
  putFields(name, values) {
    if (this.keep(() => localStorage.setItem(FIELDS + name, JSON.stringify(values)))) this.unkeptFields.delete(name);
    else this.unkeptFields.set(name, values);
  }

  /** Calls `changed` when another tab writes a file. @param {(name: string) => void} changed */
  watchFiles(changed) {
    addEventListener("storage", ({ key }) => key?.startsWith(FILE) && changed(key.slice(FILE.length)));
  }

  /** `name`, or one like it, under which `text` would replace nothing. @param {string} name @param {string} text */
  freeName(name, text) {
    const files = this.files();
    let free = name;
    for (let number = 2; (files.get(free) ?? text) !== text; number++)
      free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    return free;
  }

  /** This tab's desk; or in a new tab, the one that was used last. @param {string} link @returns {Desk | null} */
  desk(link) {
    const text = ifAllowed(() =>
      link ? sessionStorage.getItem(LINK_DESK) : (sessionStorage.getItem(DESK) ?? localStorage.getItem(DESK)),
    );
    const desk = ifAllowed(() => JSON.parse(text ?? "null"));
    return desk?.link === link ? desk : null;
  }

  /** The desk of a link is this tab's alone, so it never takes the place of the visitor's own. @param {Desk} desk */
  putDesk(desk) {
    const text = JSON.stringify(desk);
    this.keep(() => sessionStorage.setItem(desk.link ? LINK_DESK : DESK, text));
    if (!desk.link) this.keep(() => localStorage.setItem(DESK, text));
  }

  /** @param {string} link @returns {Place | null} */
  place(link) {
    return ifAllowed(() => JSON.parse(sessionStorage.getItem(link ? LINK_PLACE : PLACE) ?? "null"));
  }

  /**
   * It changes at every step, so it is kept apart from the desk, which may be large.
   * @param {string} link
   * @param {Place} place
   */
  putPlace(link, place) {
    ifAllowed(() => sessionStorage.setItem(link ? LINK_PLACE : PLACE, JSON.stringify(place)));
  }

  /** Keeps a session that would not open, where no desk overwrites it. @param {string} text */
  rescue(text) {
    const name = this.freeName("session.txt", text);
    this.putFile(name, text);
    return name;
  }

  forgetLinkDesk() {
    for (const key of [LINK_DESK, LINK_PLACE]) ifAllowed(() => sessionStorage.removeItem(key));
  }
}
