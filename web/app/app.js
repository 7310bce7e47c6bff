// Joins the parts of the page: the editor and its files, the prompt and its session, and the steps.
import { byId } from "#viewer/dom.js";
import { Editor } from "./editor.js";
import { download, Files } from "./files.js";
import { writeLink } from "./links.js";
import { Log } from "./log.js";
import { OptionMenus } from "./options.js";
import { Prompt } from "./prompt.js";
import { Session } from "./session.js";
import { Steps } from "./steps.js";

/** @typedef {{text: string, input?: string, isButton?: boolean, isRun?: boolean, course?: string}} Typed A `course` is one that a file needs. */

export class App {
  x = /** @type {HTMLInputElement} */ (byId("x"));
  input = /** @type {HTMLTextAreaElement} */ (byId("input"));
  log = new Log();
  steps = new Steps();
  /** What is running, and then what was typed meanwhile. @type {Typed[]} */
  queue = [];
  /** The program that Run last ran, as JSON, and the lines that were typed for its reads. */
  lastRun = { program: "", answers: "" };
  /** The options of a new session, which a link need not mention. @type {Record<string, string>} */
  defaults = {};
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
    this.editor = new Editor({ state, changed: (isAllNew) => this.edited(isAllNew), run: () => this.run() });
    this.files = new Files(this.editor, store, {
      opened: (x) => this.drawFile(x),
      changed,
      complain: (text) => this.complain(text),
      needsCourse: (course) => this.useCourse(course),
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
    for (const id of ["show-steps", "of-program"]) byId(id).addEventListener("click", () => this.showSteps(0));
  }

  /** Sets out the desk. @param {Record<string, string>} options Those of a link. */
  async start(options) {
    const { name, text, x, input, entry, session } = this.desk;
    this.files.isOfLink = this.desk.link !== "";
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
    // Another tab, a dropped file or a queued entry can change the program while its steps are shown.
    if (this.steps.program !== null && this.steps.program !== JSON.stringify(this.answeredProgram())) this.showSteps(0);
  }

  /** @param {boolean} isAllNew */
  edited(isAllNew) {
    this.files.save();
    if (isAllNew) this.useCourse(null);
  }

  /** Sets the option as an example needs it; or with null, as the visitor had it. @param {string | null} needed */
  useCourse(needed) {
    const current = this.queue.findLast(({ course }) => course)?.course ?? this.session.state.options.course;
    const own = this.desk.ownCourse ?? current;
    const course = needed ?? own;
    this.desk.ownCourse = course === own ? undefined : own;
    if (course !== current) this.type({ text: `:set course ${course}`, isButton: true, course });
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

  /** What is on screen. @returns {import("./steps.js").Program} */
  program() {
    const { name, text } = this.editor;
    const x = this.x.disabled ? "" : this.x.value;
    return { name, files: { [name]: text }, x, input: this.input.value, options: this.session.state.options };
  }

  /** The same, with what was typed when it last ran and asked for input. */
  answeredProgram() {
    const program = this.program();
    const answers = this.lastRun.program === JSON.stringify(program) ? this.lastRun.answers : "";
    return { ...program, input: `${program.input}\n${answers}`.trim() };
  }

  run() {
    const { name, x, input } = this.program();
    if (!this.queue.some(({ isRun }) => isRun)) this.type({ text: `:run ${name} ${x}`.trim(), input, isButton: true, isRun: true });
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
    const { prompt, options } = this.session.state;
    const program = JSON.stringify(this.program());
    this.log.say("prompt", prompt, typed.text.replaceAll("\n", `\n${" ".repeat(prompt.length)}`));
    await this.session.run({ ...typed, files: this.files.all(), columns: this.log.columns() });
    this.log.flush();
    const after = this.session.state;
    if (typed.isRun) this.lastRun = { program, answers: this.session.answers.join("\n") };
    if (after.options.course !== options.course && !typed.course) {
      // The visitor has chosen, so there is nothing to go back to.
      this.desk.ownCourse = undefined;
      this.keep();
    }
    if (after.options.course !== options.course || after.options.edition !== options.edition) this.editor.checkAgain();
    if (after.viewed !== null) {
      this.drawTabs(true);
      this.steps.showEntry(this.session.snapshot, after.viewed);
    } else if (typed.isRun && this.steps.program !== null) {
      this.keep();
    }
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

  /** @param {number} step */
  showSteps(step) {
    this.drawTabs(true);
    this.steps.showProgram(this.answeredProgram(), step);
  }

  async share() {
    const { x, input } = this.answeredProgram();
    const changed = Object.entries(this.session.state.options).filter(([name, value]) => value !== this.defaults[name]);
    const link = writeLink({
      lang: this.files.language.value,
      code: this.editor.text,
      x,
      input,
      step: this.steps.program === null ? null : this.steps.current,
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
