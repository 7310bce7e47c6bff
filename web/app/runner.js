// Runs what is typed or clicked, each in its turn, and keeps the session's options and rules those of the desk.
import { byId } from "#viewer/dom.js";
import { changedOptions, readsAlike } from "./desk.js";
import { download } from "./file-menu.js";
import { mayTakeFocus, Prompt } from "./prompt.js";
import { Session } from "./session.js";

/**
 * @typedef {object} Purpose
 * @property {import("./desk.js").OnScreen} [program] If this is Run, the desk when it was pressed.
 * @property {boolean} [isOfLink]
 * @property {number} [step] Where its `:view` should start.
 * @typedef {Partial<import("./session.js").Lines> & {text: string} & Purpose} Typed
 */

/**
 * @typedef {object} Listener
 * @property {(typed: Typed) => void} starting
 * @property {() => void} changed The session has a new state, or the prompt a new text.
 * @property {(marks: import("./engine.js").Marks) => void} marked
 * @property {(typed: Typed) => void} finished
 */

export class Runner {
  /** @type {Typed | null} */
  running = null;
  /** @type {Typed[]} */
  waiting = [];
  /** So it is until the session has been started. */
  isBusy = true;

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {import("./files.js").Files} files
   * @param {import("./log.js").Log} log
   * @param {string[]} history
   * @param {Listener} listener
   */
  constructor(desk, files, log, history, listener) {
    this.desk = desk;
    this.files = files;
    this.log = log;
    this.listener = listener;
    this.session = new Session({
      show: (text) => log.show(text),
      endLine: () => log.isLineOpen && log.show("\n"),
      download: (name, text) => this.download(name, text),
      changed: (before) => this.takeState(before),
      readLine: () => this.readLine(),
    });
    this.prompt = new Prompt(log, history, {
      state: () => this.session.state,
      paths: () => Object.keys(files.all()),
      changed: listener.changed,
      enter: (text) => this.add({ text }),
      stop: () => this.stop(),
    });
    desk.watchers.push(() => this.work());
  }

  /**
   * Starts the session, and puts its settings on the desk. False if that fails.
   * @param {import("./store.js").Kept} kept
   */
  async start({ session: saved, options = {}, rules = null }) {
    const failure = await this.session.resume(saved, options, rules);
    if (failure) {
      this.log.complain(failure.replace(/^error: /, ""));
      this.session.engine.stop();
      await this.session.resume(null, {}, null);
    }
    this.log.flush();
    this.takeSettings();
    this.isBusy = false;
    return !failure;
  }

  /** Run is of what is on screen when it is pressed. @param {boolean} isAllInput */
  runProgram(isAllInput = false) {
    if ([this.running, ...this.waiting].some((typed) => typed?.program)) return;
    const { name, x, input } = this.desk.program();
    const [files, expected, program] = [this.files.all(), this.desk.expectedNow(), this.desk.now];
    this.log.goToEnd();
    this.add({ text: `:run ${name} ${x}`.trim(), files, input, isAllInput, expected, isButton: true, program });
  }

  /** @param {Typed} typed */
  add(typed) {
    this.waiting.push(typed);
    this.work();
  }

  isBehindDesk() {
    const [{ now }, { options, rules }] = [this.desk, this.session.state];
    return now.rules !== rules || Object.keys(changedOptions(options, now.options)).length > 0;
  }

  async work() {
    if (this.isBusy || (this.waiting.length === 0 && !this.isBehindDesk())) return;
    this.setBusy(true);
    for (;;) {
      while (this.isBehindDesk()) await this.followDesk();
      const typed = this.waiting.shift();
      if (!typed) break;
      await this.run(typed);
    }
    this.setBusy(false);
  }

  /** If the session refuses, the menus go back to what it has. */
  async followDesk() {
    const { options, rules } = this.desk.now;
    await this.session.follow(options, rules);
    this.log.flush();
    const { now } = this.desk;
    if (now.options === options && now.rules === rules && this.isBehindDesk()) this.takeSettings();
  }

  takeSettings() {
    const { options, rules } = this.session.state;
    this.desk.change({ options, rules });
  }

  /** @param {Typed} typed */
  async run(typed) {
    const { prompt } = this.session.state;
    this.running = typed;
    this.listener.starting(typed);
    const echo = this.log.say("prompt", prompt, typed.text.replaceAll("\n", `\n${" ".repeat(prompt.length)}`));
    if (typed.program) bringPromptIntoSight();
    const { text, files = this.files.all(), input, isAllInput, expected, isButton } = typed;
    await this.session.run({ text, files, input, isAllInput, expected, isButton, columns: this.log.columns() });
    this.running = null;
    this.log.flush();
    if (typed.program && readsAlike(typed.program, this.desk.now)) this.desk.change({ answers: this.session.answers });
    this.listener.finished(typed);
    if (this.session.state.hasFailed || this.session.state.marks) this.log.revealError(echo);
    if (typed.program) bringPromptIntoSight();
  }

  /**
   * Only what an entry has changed goes to the desk, which may have moved on.
   * @param {import("./engine.js").State} before
   */
  takeState(before) {
    const { options, rules, saved, marks } = this.session.state;
    if (this.running) {
      const chosen = changedOptions(before.options, options);
      if (Object.keys(chosen).length > 0 || rules !== before.rules) {
        this.desk.change({ ...this.desk.withOptions(chosen), ...(rules === before.rules ? {} : { rules }) });
      }
    }
    if (marks) this.listener.marked(marks);
    this.prompt.drawLabel();
    byId("too-large").hidden = saved !== null;
    this.listener.changed();
  }

  /** As in a terminal, what was typed ahead is there to be read. @returns {Promise<string | null | undefined>} */
  readLine() {
    const [line, [next]] = [this.prompt.readLine(), this.waiting];
    if (next && !next.isButton) this.prompt.answer(this.waiting.shift()?.text);
    return line;
  }

  /** @param {string} name @param {string} text */
  download(name, text) {
    if (this.running?.isOfLink) this.log.complain("a link may not download a file: ↑ brings its entry back");
    else download(name, text);
  }

  /** Ends what is running, and drops what waits. */
  stop() {
    this.waiting = [];
    if (this.prompt.reader) this.prompt.answer();
    else if (this.running) this.session.stop();
  }

  /** @param {boolean} isBusy */
  setBusy(isBusy) {
    this.isBusy = isBusy;
    byId("console").ariaBusy = byId("run").ariaDisabled = String(isBusy);
    byId("stop").ariaDisabled = String(!isBusy);
  }
}

/** On a phone, the prompt is below the screen. */
function bringPromptIntoSight() {
  if (mayTakeFocus()) byId("answers").scrollIntoView({ block: "nearest" });
}
