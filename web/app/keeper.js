// Keeps a tab's work: all of it for the tab itself, and for new tabs only what was changed in this one.
import { changedOptions } from "./desk.js";
import { withEntry } from "./prompt.js";

/** @typedef {import("./store.js").Kept} Kept */

/** The parts that make sense only together. @type {(keyof Kept)[][]} */
const GROUPS = [
  ["name", "text", "x", "input", "expected", "answers"],
  ["openedAs"],
  ["rules"],
  ["ownCourse"],
  ["entry"],
];

/** The variables and functions of a saved session, without its settings. @param {string | null} saved */
function contentOf(saved) {
  return (saved ?? "").match(/^(variable |function |\|).*/gm)?.join("\n") ?? "";
}

export class Keeper {
  /** What was last kept. Nothing is, until the desk has been set out. @type {Kept | null} */
  last = null;
  /** The text on screen at that time, which is not in a desk if its file is stored. */
  lastText = "";

  /**
   * @param {import("./store.js").Store} store
   * @param {import("./desk.js").Desk} desk
   * @param {import("./session.js").Session} session
   * @param {import("./prompt.js").Prompt} prompt
   */
  constructor(store, desk, session, prompt) {
    this.store = store;
    this.desk = desk;
    this.session = session;
    this.prompt = prompt;
    desk.watchers.push((isHeard) => this.keep(isHeard));
  }

  start() {
    [this.last, this.lastText] = [this.current(), this.desk.now.text];
    this.store.putDesk(this.last);
  }

  /** @returns {Kept} */
  current() {
    const { name, text, isStored, x, input, expected, answers, openedAs, options, ownCourse, rules } = this.desk.now;
    const file = { name, text: isStored ? null : text, x, input, expected: isStored ? null : expected, answers };
    const session = this.session.state.saved ?? this.last?.session ?? null;
    const typed = { history: this.prompt.history, entry: this.prompt.field.value };
    return { ...file, openedAs, options, ownCourse, rules, session, ...typed, link: this.store.link };
  }

  /** @param {boolean} isHeard Whether the change was made in another tab, which has kept it. */
  keep(isHeard = false) {
    const [last, now] = [this.last, this.current()];
    if (last === null) return;
    const isEdited = this.desk.now.text !== this.lastText;
    [this.last, this.lastText] = [now, this.desk.now.text];
    this.store.putDesk(now);
    // The desk of a link is this tab's alone, so it never takes the place of the visitor's own.
    if (isHeard || now.link) return;
    const latest = this.store.latestDesk() ?? last;
    const changes = changesFor(latest, last, now, isEdited);
    if (differ(Object.keys(changes), changes, latest)) this.store.putLatestDesk({ ...latest, ...changes });
  }
}

/** @param {string[]} keys @param {Record<string, unknown>} a @param {Record<string, unknown>} b */
function differ(keys, a, b) {
  return keys.some((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]));
}

/**
 * What the `latest` desk of any tab is to take over, since it has changed in this one from `last` to `now`.
 * @param {Kept} latest
 * @param {Kept} last
 * @param {Kept} now
 * @param {boolean} isEdited Then a new tab should open this file.
 */
function changesFor(latest, last, now, isEdited) {
  /** @type {Partial<Kept>} */
  const result = {};
  for (const group of GROUPS) {
    if (!differ(group, now, last) && !(isEdited && group.includes("text"))) continue;
    for (const key of group) Object.assign(result, { [key]: now[key] });
  }
  const options = changedOptions(last.options ?? {}, now.options ?? {});
  if (Object.keys(options).length > 0) result.options = { ...latest.options, ...options };
  if (now.history !== last.history) result.history = withEntry(latest.history, now.history.at(-1) ?? "");
  if (now.session !== last.session) {
    // A change of settings alone is no reason to put this tab's variables in the place of another's.
    const content = contentOf(now.session);
    if (content !== contentOf(last.session) || content === contentOf(latest.session)) result.session = now.session;
  }
  return result;
}
