// What is kept in the browser. `docs/browser.md` describes the format, which every later release must keep reading.

const FILE = "bigstep 1 file ";
const FIELDS = "bigstep 1 fields ";
const DESK = "bigstep 1 desk";
const LINK_DESK = "bigstep 1 link desk";
const PLACE = "bigstep 1 place";
const LINK_PLACE = "bigstep 1 link place";

/**
 * @typedef {import("./desk.js").OnScreen} OnScreen
 * @typedef {Pick<OnScreen, "name" | "x" | "input">
 *   & Partial<Pick<OnScreen, "expected" | "openedAs" | "answers" | "options" | "ownCourse" | "rules">>
 *   & {text: string | null, session: string | null, history: string[], entry: string, link: string}} Kept
 *   What a tab is working on, and the link that it came from, if any. It has no `text` if that is among the files.
 *   Its `options` go before those of its session.
 */

/** A browser may refuse storage altogether. @template T @param {() => T} use @returns {T | null} */
function ifAllowed(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

/** @param {"localStorage" | "sessionStorage"} storage @param {string} key @returns {any} */
function read(storage, key) {
  return ifAllowed(() => JSON.parse(window[storage].getItem(key) ?? "null"));
}

/** @param {string} prefix @param {(name: string) => void} changed */
function watch(prefix, changed) {
  addEventListener("storage", ({ key }) => key?.startsWith(prefix) && changed(key.slice(prefix.length)));
}

export class Store {
  /** The files that this tab has written, if the browser will not keep them. @type {Map<string, string>} */
  unkept = new Map();
  /** @type {Map<string, import("./desk.js").Values>} */
  unkeptFields = new Map();

  /** @param {string} link That of this tab, or nothing. @param {() => void} onFailure */
  constructor(link, onFailure) {
    this.link = link;
    this.onFailure = onFailure;
    // Frames on one page share their tab's storage, so each link has keys of its own.
    this.deskKey = link ? `${LINK_DESK} ${link}` : DESK;
    this.placeKey = link ? `${LINK_PLACE} ${link}` : PLACE;
  }

  /** @param {() => void} write */
  keep(write) {
    const isKept = ifAllowed(write) !== null;
    if (!isKept) this.onFailure();
    return isKept;
  }

  /** Files are shared by all tabs. */
  names() {
    const keys = (ifAllowed(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(FILE));
    return [...new Set([...keys.map((key) => key.slice(FILE.length)), ...this.unkept.keys()])];
  }

  /** @param {string} name */
  file(name) {
    return this.unkept.get(name) ?? ifAllowed(() => localStorage.getItem(FILE + name)) ?? undefined;
  }

  files() {
    return new Map(this.names().map((name) => [name, this.file(name) ?? ""]));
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

  /** @param {string} name @returns {import("./desk.js").Values | null} */
  fields(name) {
    return this.unkeptFields.get(name) ?? read("localStorage", FIELDS + name);
  }

  /** @param {string} name @param {import("./desk.js").Values} values */
  putFields(name, values) {
    if (this.keep(() => localStorage.setItem(FIELDS + name, JSON.stringify(values)))) this.unkeptFields.delete(name);
    else this.unkeptFields.set(name, values);
  }

  /** Calls `changed` when another tab writes a file. @param {(name: string) => void} changed */
  watchFiles(changed) {
    watch(FILE, changed);
  }

  /** @param {(name: string) => void} changed */
  watchFields(changed) {
    watch(FIELDS, changed);
  }

  /**
   * `name`, or one like it, under which `text` would replace nothing.
   * @param {string} name
   * @param {string | null} text With null, no file has the name.
   */
  freeName(name, text) {
    let free = name;
    for (let number = 2; (this.file(free) ?? text) !== text; number++) {
      free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    return free;
  }

  /** This tab's desk; or in a new tab, the latest. @returns {Kept | null} */
  desk() {
    const own = read("sessionStorage", this.deskKey);
    return own ?? (this.link ? this.earlierLinkDesk() : this.latestDesk());
  }

  /** Earlier releases had one pair of keys for all links. @returns {Kept | null} */
  earlierLinkDesk() {
    const desk = read("sessionStorage", LINK_DESK);
    return desk?.link === this.link ? desk : null;
  }

  /** @param {Kept} desk */
  putDesk(desk) {
    this.keep(() => sessionStorage.setItem(this.deskKey, JSON.stringify(desk)));
  }

  /** What a new tab starts with. @returns {Kept | null} */
  latestDesk() {
    return read("localStorage", DESK);
  }

  /** @param {Kept} desk */
  putLatestDesk(desk) {
    this.keep(() => localStorage.setItem(DESK, JSON.stringify(desk)));
  }

  /** @returns {import("./desk.js").Place | null} */
  place() {
    const own = read("sessionStorage", this.placeKey);
    return own ?? (this.earlierLinkDesk() && read("sessionStorage", LINK_PLACE));
  }

  /** It changes at every step, so it is kept apart from the desk. @param {import("./desk.js").Place} place */
  putPlace(place) {
    ifAllowed(() => sessionStorage.setItem(this.placeKey, JSON.stringify(place)));
  }

  /** Keeps a session that would not open, where no desk overwrites it. @param {string} text */
  rescue(text) {
    const name = this.freeName("session.txt", text);
    this.putFile(name, text);
    return name;
  }
}
