// Joins the parts of the page: the editor and its files, the prompt and its session, and the steps.
import { byId } from "#viewer/dom.js";
import { Editor } from "./editor.js";
import { Fields } from "./fields.js";
import { download, Files } from "./files.js";
import { Log } from "./log.js";
import { OptionMenus } from "./options.js";
import { mayTakeFocus, Prompt } from "./prompt.js";
import { Queue } from "./queue.js";
import { showReference } from "./reference.js";
import { Session } from "./session.js";
import { Sharing } from "./sharing.js";
import { StepsTab } from "./steps-tab.js";

export class App {
  log = new Log();
  sharing = new Sharing();
  queue = new Queue((typed) => this.runTyped(typed));
  fields = new Fields(() => this.keep());
  /**
   * The program that Run last ran, as JSON, and the lines that were typed for its reads.
   * @type {{program: string, answers: (string | null)[]}}
   */
  lastRun = { program: "", answers: [] };
  /** The files as the running entry has them. @type {Record<string, string>} */
  sent = {};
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
      download: (name, text) =>
        this.queue.waiting[0]?.isOfLink
          ? this.complain("a link may not download a file: ↑ brings its entry back")
          : download(name, text),
      changed: (state) => this.drawState(state),
      readLine: () => this.readLine(),
    });
    this.editor = new Editor({ state, changed: (isAllNew) => this.edited(isAllNew) });
    this.files = new Files(this.editor, this.fields, store, {
      changed,
      complain: (text) => this.complain(text),
      needsCourse: (course) => this.useCourse(course),
      moved: (from, to) => from === state().rules && this.useRules(to),
      run: () => this.run(),
    });
    const paths = () => Object.keys(this.files.all());
    this.prompt = new Prompt(this.log, desk.history, {
      state,
      paths,
      changed,
      enter: (text) => this.queue.add({ text }),
      stop: () => this.stop(),
    });
    this.options = new OptionMenus((name, value) =>
      name === "rules"
        ? this.useRules(value || null)
        : this.queue.add({ text: `:set ${name} ${value}`, isButton: true }),
    );
    this.steps = new StepsTab({
      program: () => this.answeredProgram(),
      isRules: () => this.files.language.value === "rules",
      mark: () => this.run(),
      answer: (line) => this.answerSteps(line),
      edit: (fault, marked) => this.editCounterexample(fault, marked),
      moved: (place) => store.putPlace(desk.link, place),
    });
    this.connectButtons();
  }

  connectButtons() {
    this.fields.x.addEventListener("keydown", ({ key, ctrlKey }) => key === "Enter" && !ctrlKey && this.run());
    byId("run").addEventListener("click", () => this.run());
    byId("stop").addEventListener("click", () => this.stop());
    byId("share").addEventListener("click", () => this.share());
    byId("show-reference").addEventListener("click", () => showReference(this.files.language.value));
    byId("show-program").addEventListener("click", () => this.log.goToEnd());
    document.addEventListener("keydown", (event) => {
      if (
        !(event.ctrlKey || event.metaKey) ||
        event.altKey ||
        event.shiftKey ||
        !["enter", "s"].includes(event.key.toLowerCase())
      )
        return;
      event.preventDefault();
      if (event.key !== "Enter") return download(this.editor.name, this.editor.text);
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      this.steps.drawTabs(false);
      this.run();
    });
  }

  /**
   * Sets out the desk.
   * @param {Record<string, string>} options Those of a link.
   * @param {import("./files.js").Offered} linked
   */
  async start(options, linked) {
    const { name, text, x, input, entry, session, rules = null, answers = [] } = this.desk;
    [this.files.isOfLink, this.files.linked] = [this.desk.link !== "", linked];
    this.files.resume(name, text ?? this.store.files().get(name) ?? "", x, input);
    await this.session.resume(null, {}, null);
    this.defaults = this.session.state.options;
    const failure = await this.session.resume(session, options, rules);
    if (failure) this.complain(failure.replace(/^error: /, ""));
    if (failure && session) this.note(`the kept session is now the file ${this.store.rescue(session)}`);
    else if (this.session.state.names.length > 0)
      this.note("your session is back; :env shows it, and :reset empties it");
    this.lastRun = { program: JSON.stringify(this.program()), answers };
    this.isReady = true;
    this.prompt.put(entry);
    this.steps.resume(this.store.place(this.desk.link) ?? this.steps.place);
    return !failure;
  }

  keep() {
    if (!this.isReady) return;
    const { state } = this.session;
    const { x, input } = this.fields.values();
    const [name, text] = [this.editor.name, this.files.isStored ? null : this.editor.text];
    Object.assign(this.desk, { name, text, x, input, entry: this.prompt.field.value, answers: this.answers() });
    Object.assign(this.desk, { session: state.saved ?? this.desk.session, rules: state.rules });
    this.store.putDesk(this.desk);
    this.files.keepFields();
    if (this.queue.waiting.length === 0) this.drawOptions();
    // Another tab, a dropped file or a queued entry can change the program while its steps are shown.
    this.steps.follow();
  }

  /** @param {boolean} isAllNew */
  edited(isAllNew) {
    this.files.save();
    if (isAllNew) this.useCourse(null);
  }

  /** Sets the option as an example needs it; or with null, as the visitor had it. @param {string | null} needed */
  useCourse(needed) {
    const current = this.queue.waiting.findLast(({ course }) => course)?.course ?? this.session.state.options.course;
    const own = this.desk.ownCourse ?? current;
    const course = needed ?? own;
    this.desk.ownCourse = course === own ? undefined : own;
    if (course !== current) this.queue.add({ text: `:set course ${course}`, isButton: true, course });
  }

  /** Unlike `:rules FILE`, this does not mark them, which would give an exercise away. @param {string | null} path */
  useRules(path) {
    if (path === this.editor.name && !this.files.isStored) this.files.save();
    this.queue.add(path === null ? { text: ":rules off", isButton: true } : { text: "", isButton: true, rules: path });
  }

  /** @param {string} text */
  complain(text) {
    this.log.say("red bold", "error", `: ${text}`);
  }

  /** @param {string} text */
  note(text) {
    this.log.say("green bold", "note", `: ${text}`);
  }

  drawOptions() {
    this.options.draw(this.session.state, [...this.files.ownNames(), ...Object.keys(this.files.offered())]);
  }

  /** @param {import("./engine.js").State} state */
  drawState(state) {
    this.drawOptions();
    this.prompt.drawLabel();
    byId("too-large").hidden = state.saved !== null;
    if (state.failedAt) this.editor.markFailure(state.failedAt);
    if (state.marks) {
      const marked = { ...state.marks, text: this.sent[state.marks.file] };
      this.steps.marked = marked;
      for (const [index, { rule }] of marked.faults.entries())
        this.log.offer(`Open the counterexample to ${rule}`, () => this.steps.showFault(marked, index));
    }
    this.keep();
  }

  /** What is on screen. @returns {import("./steps.js").Program} */
  program() {
    const { name, text } = this.editor;
    const { x, input } = this.fields.values();
    const rules = this.files.language.value === "cmm" ? this.session.state.rules : null;
    const files = rules === null ? { [name]: text } : { [name]: text, [rules]: this.files.all()[rules] };
    return {
      name,
      files,
      x: this.fields.x.disabled ? "" : x,
      input,
      isAllInput: false,
      options: this.session.state.options,
      rules,
    };
  }

  /** What was typed when that program last ran and asked for input. */
  answers() {
    return this.lastRun.answers.length > 0 && this.lastRun.program === JSON.stringify(this.program())
      ? this.lastRun.answers
      : [];
  }

  answeredProgram() {
    const [program, answers] = [this.program(), this.answers()];
    return { ...program, input: [program.input, ...answers].join("\n").trim(), isAllInput: answers.includes(null) };
  }

  /**
   * What is typed in Steps joins the field of input, where it can be changed.
   * @param {string | null} line Null ends the input.
   */
  answerSteps(line) {
    if (line !== null) return this.fields.change({ input: `${this.answeredProgram().input} ${line}`.trim() });
    this.lastRun = { program: JSON.stringify(this.program()), answers: [...this.answers(), null] };
    this.keep();
  }

  /** @param {import("./engine.js").Fault} fault @param {import("./steps-tab.js").Marked} marked */
  editCounterexample({ program, input }, { file }) {
    this.useRules(file);
    this.files.switchTo("counterexample.cc", program, { x: "", input, expected: null });
  }

  run() {
    if (this.queue.waiting.some(({ isRun }) => isRun)) return;
    const { name, x, input, rules } = this.program();
    const expected = this.fields.expectedNow();
    this.editor.markFailure(null);
    this.log.goToEnd();
    this.queue.add({
      text: `:run ${name} ${x}`.trim(),
      input,
      expected,
      needsRules: rules !== null,
      isButton: true,
      isRun: true,
    });
  }

  /** On a phone, the prompt is below the screen. */
  bringPromptIntoSight() {
    if (mayTakeFocus()) byId("console").scrollIntoView({ block: "nearest" });
  }

  /** @param {import("./queue.js").Typed} typed */
  async runTyped(typed) {
    const { prompt, options } = this.session.state;
    const program = JSON.stringify(this.program());
    this.steps.leavePrompt();
    if (typed.rules) this.note(`C-- now runs by the rules of ${typed.rules}`);
    else this.log.say("prompt", prompt, typed.text.replaceAll("\n", `\n${" ".repeat(prompt.length)}`));
    if (typed.isRun) this.bringPromptIntoSight();
    this.sent = this.files.all();
    await this.session.run({ ...typed, files: this.sent, columns: this.log.columns() });
    this.log.flush();
    const after = this.session.state;
    // The visitor has chosen, so there is nothing to go back to.
    if (after.options.course !== options.course && !typed.course) this.desk.ownCourse = undefined;
    if (after.options.course !== options.course || after.options.edition !== options.edition) this.editor.checkAgain();
    if (typed.isRun) this.lastRun = { program, answers: this.session.answers };
    this.keep();
    if (typed.isRun) this.bringPromptIntoSight();
    if (typed.isRun) this.steps.showMarks();
    if (after.viewed !== null && !typed.isRun)
      this.steps.showEntry(this.session.snapshot, after.viewed, typed.step ?? 0);
  }

  /** @returns {Promise<string | null | undefined>} */
  readLine() {
    const [line, typedAhead] = [this.prompt.readLine(), this.queue.takeTypedAhead()];
    if (typedAhead !== null) this.prompt.answer(typedAhead);
    return line;
  }

  stop() {
    if (!this.queue.dropLater()) return;
    if (this.prompt.reader) this.prompt.answer();
    else this.session.stop();
  }

  share() {
    const { x, input } = this.answeredProgram();
    const { options, rules } = this.session.state;
    const { place, isOfPrompt, counterexample } = this.steps;
    const [unsent, isOfEntry] = [this.prompt.field.value.trim(), place.isShown && isOfPrompt && !counterexample];
    const history = this.desk.history;
    // `:view` by itself is of the entry before it.
    const last = /^:v\w*\s*$/.test(history.at(-1) ?? "") ? history.slice(-2).join("\n") : (history.at(-1) ?? "");
    const link = {
      lang: this.files.language.value,
      code: this.editor.text,
      x,
      input,
      rules: rules === null || this.files.language.value === "rules" ? "" : (this.files.all()[rules] ?? ""),
      entry: isOfEntry ? last : unsent || last,
      step: place.isShown && place.fault === 0 && (isOfEntry || !isOfPrompt) ? place.step : null,
      options: Object.fromEntries(Object.entries(options).filter(([name, value]) => value !== this.defaults[name])),
    };
    this.sharing.open(link, isOfEntry || unsent !== "", isOfEntry);
  }
}
