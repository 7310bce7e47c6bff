// Joins the parts of the page: the editor and its files, the prompt and its session, and the steps.
import { byId } from "../viewer/dom.js";
import { Editor } from "./editor.js";
import { download, Files } from "./files.js";
import { writeLink } from "./links.js";
import { Log } from "./log.js";
import { OptionMenus } from "./options.js";
import { Prompt } from "./prompt.js";
import { Session } from "./session.js";
import { Steps } from "./steps.js";

/** @typedef {{text: string, input?: string, isButton?: boolean, isRun?: boolean}} Typed */

export class App {
  x = /** @type {HTMLInputElement} */ (byId("x"));
  input = /** @type {HTMLTextAreaElement} */ (byId("input"));
  log = new Log();
  steps = new Steps();
  /** What is running, and then what was typed meanwhile. @type {Typed[]} */
  queue = [];
  /** Whether the session's last run is the one to view. If not, the program in the editor is. */
  hasRun = false;
  /** The text that Run last ran and the lines typed for its reads, unless something else has run since. @type {{text: string, answers: string} | null} */
  lastRun = null;
  /** The options of a new session, which a link need not mention. @type {Record<string, string>} */
  defaults = {};
  /** Whether the steps that are shown are those of the program in the editor, and so belong in its link. */
  isStepOfProgram = false;
  isReady = false;

  /** @param {import("./store.js").Store} store @param {import("./store.js").Desk} desk */
  constructor(store, desk) {
    this.store = store;
    this.desk = desk;
    const state = () => this.session.state;
    const changed = () => this.keep();
    this.session = new Session({
      show: (text) => this.log.show(text),
      endLine: () => this.log.isLineOpen && this.log.show("\n"),
      download,
      changed: (state) => this.drawState(state),
      readLine: () => this.readLine(),
    });
    this.editor = new Editor({ state, changed: () => this.files.save(), run: () => this.run() });
    this.files = new Files(this.editor, store, {
      opened: (x) => this.drawFile(x),
      changed,
      complain: (text) => this.complain(text),
      needsCourse: (course) => course !== state().options.course && this.type({ text: `:set course ${course}`, isButton: true }),
    });
    const paths = () => Object.keys(this.files.all());
    this.prompt = new Prompt(this.log, desk.history, { state, paths, changed, enter: (text) => this.type({ text }), stop: () => this.stop() });
    this.options = new OptionMenus((text) => this.type({ text, isButton: true }));

    for (const field of [this.x, this.input]) field.addEventListener("input", changed);
    this.x.addEventListener("keydown", ({ key }) => key === "Enter" && this.run());
    byId("run").addEventListener("click", () => this.run());
    byId("stop").addEventListener("click", () => this.stop());
    byId("share").addEventListener("click", () => this.share());
    byId("show-program").addEventListener("click", () => this.showProgram());
    byId("show-steps").addEventListener("click", () => this.showSteps(0));
  }

  /** Sets out the desk. @param {Record<string, string>} options Those of a link. */
  async start(options) {
    const { name, text, x, input, entry, session } = this.desk;
    this.files.open(name, text ?? this.store.files().get(name) ?? "", x);
    this.input.value = input;
    await this.session.resume(null, {});
    this.defaults = this.session.state.options;
    const failure = await this.session.resume(session, options);
    if (failure) this.complain(failure.replace(/^error: /, ""));
    if (failure && session) this.log.say("green bold", "note", `: the kept session is now the file ${this.store.rescue(session)}`);
    else if (this.session.state.names.length > 0) this.log.say("green bold", "note", ": your session is back; :env shows it, and :reset empties it");
    this.isReady = true;
    this.prompt.put(entry);
    return !failure;
  }

  keep() {
    if (!this.isReady) return;
    const { name } = this.editor;
    const text = this.files.isStored ? null : this.editor.text;
    const session = this.session.state.saved ?? this.desk.session;
    Object.assign(this.desk, { name, text, session, x: this.x.value, input: this.input.value, entry: this.prompt.field.value });
    this.store.putDesk(this.desk);
  }

  /** @param {string} text */
  complain(text) {
    this.log.say("red bold", "error", `: ${text}`);
  }

  /** @param {string | null} x */
  drawFile(x) {
    this.x.value = x ?? this.x.value;
    this.x.disabled = this.files.language.value === "cmm";
  }

  /** @param {import("./engine.js").State} state */
  drawState(state) {
    this.options.draw(state.options);
    this.prompt.drawLabel();
    byId("too-large").hidden = state.saved !== null;
    this.keep();
  }

  /** `FILE [X]`, for the program in the editor. */
  fileAndX() {
    return `${this.editor.name} ${this.x.disabled ? "" : this.x.value}`.trim();
  }

  run() {
    if (this.queue.length === 0) this.type({ text: `:load ${this.fileAndX()}`, input: this.input.value, isButton: true, isRun: true });
  }

  /** @param {Typed} typed */
  async type(typed) {
    this.queue.push(typed);
    if (this.queue.length > 1) return;
    this.setBusy(true);
    while (this.queue.length > 0) {
      await this.runTyped(this.queue[0]);
      this.queue.shift();
    }
    this.setBusy(false);
  }

  /** @param {Typed} typed */
  async runTyped(typed) {
    const { prompt, runs, options } = this.session.state;
    const program = this.editor.text;
    this.log.say("prompt", prompt, typed.text.replaceAll("\n", `\n${" ".repeat(prompt.length)}`));
    const isWhole = await this.session.run({ ...typed, files: this.files.all(), columns: this.log.columns() });
    this.log.flush();
    const after = this.session.state;
    if (after.runs > runs || typed.isRun) {
      this.hasRun = isWhole && after.runs > runs;
      this.lastRun = typed.isRun ? { text: program, answers: this.session.answers.join("\n") } : null;
    }
    if (after.options.course !== options.course || after.options.edition !== options.edition) this.editor.checkAgain();
    if (after.opensViewer) this.showSteps(0);
  }

  /** As in a terminal, what was typed ahead is there for a program to read. @returns {Promise<string | null | undefined>} */
  readLine() {
    const line = this.prompt.readLine();
    if (this.queue.length > 1 && !this.queue[1].isButton) this.prompt.answer(this.queue.splice(1, 1)[0].text);
    return line;
  }

  stop() {
    if (this.queue.length === 0) return;
    this.queue.length = 1;
    if (this.prompt.reader) this.prompt.answer();
    else this.session.stop();
  }

  /** @param {boolean} isBusy */
  setBusy(isBusy) {
    byId("console").ariaBusy = byId("run").ariaDisabled = String(isBusy);
    byId("stop").ariaDisabled = String(!isBusy);
  }

  /** @param {boolean} isSteps */
  drawTabs(isSteps) {
    byId("program").hidden = isSteps;
    byId("steps").hidden = !isSteps;
    byId("show-program").ariaSelected = String(!isSteps);
    byId("show-steps").ariaSelected = String(isSteps);
  }

  showProgram() {
    this.steps.close();
    this.drawTabs(false);
  }

  /** The input of the program in the editor: what was given, and what was typed when it asked. */
  wholeInput() {
    return `${this.input.value}\n${this.lastRun?.text === this.editor.text ? this.lastRun.answers : ""}`.trim();
  }

  /** @param {number} step */
  showSteps(step) {
    const isOfSession = this.session.state.opensViewer || (this.hasRun && this.queue.length === 0);
    const file = { text: this.fileAndX(), input: this.wholeInput(), files: this.files.all(), columns: 80 };
    this.isStepOfProgram = !isOfSession || (!this.session.state.opensViewer && this.lastRun?.text === this.editor.text);
    this.drawTabs(true);
    this.steps.open(this.session.snapshot, isOfSession ? {} : file, step);
  }

  async share() {
    const changed = Object.entries(this.session.state.options).filter(([name, value]) => value !== this.defaults[name]);
    const link = writeLink({
      lang: this.files.language.value,
      code: this.editor.text,
      x: this.x.disabled ? "" : this.x.value,
      input: this.wholeInput(),
      step: this.isStepOfProgram ? this.steps.current : null,
      options: Object.fromEntries(changed),
    });
    const field = /** @type {HTMLInputElement} */ (byId("link"));
    field.value = link;
    const copied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    byId("copied").textContent = copied ? "The link is copied." : "Copy this link:";
    /** @type {HTMLDialogElement} */ (byId("sharing")).showModal();
    field.select();
  }
}
