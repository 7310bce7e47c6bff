// Joins the parts of the page around the desk.
import { byId } from "#viewer/dom.js";
import { Desk, NO_PLACE } from "./desk.js";
import { Editor } from "./editor.js";
import { connectFields } from "./fields.js";
import { connectFileMenu, download } from "./file-menu.js";
import { Files } from "./files.js";
import { Keeper } from "./keeper.js";
import { Log } from "./log.js";
import { Opener } from "./opening.js";
import { connectOptionMenus } from "./options.js";
import { showReference } from "./reference.js";
import { Runner } from "./runner.js";
import { Sharing } from "./sharing.js";
import { StepsTab } from "./steps-tab.js";
import { Verdicts } from "./verdicts.js";

export class App {
  log = new Log();
  /** @type {Desk} */
  desk = new Desk((path) => this.files.textOf(path));

  /**
   * @param {import("./store.js").Store} store
   * @param {import("./store.js").Kept} kept
   * @param {import("./offered.js").Offered} linked
   */
  constructor(store, kept, linked) {
    const { desk, log } = this;
    const run = () => this.runner.runProgram();
    this.store = store;
    this.kept = kept;
    this.files = new Files(desk, store, linked);
    this.editor = new Editor(desk, (text, isAllNew) => this.files.edit(text, isAllNew));
    connectFileMenu(desk, this.files);
    connectFields(desk, (values) => this.files.changeValues(values), run);
    connectOptionMenus(desk, this.files);
    this.opener = new Opener(desk, this.files, log, run);
    this.verdicts = new Verdicts(desk, (marks, index) => this.steps.showFault(marks, index));
    this.steps = new StepsTab(desk, this.files, this.verdicts, run);
    this.runner = new Runner(desk, this.files, log, kept.history, {
      starting: (typed) => this.starting(typed),
      changed: () => this.keeper.keep(),
      marked: (marks) => this.marked(marks),
      finished: (typed) => this.finished(typed),
    });
    this.keeper = new Keeper(store, desk, this.runner.session, this.runner.prompt);
    this.sharing = new Sharing(desk, this.files, this.steps, this.runner.prompt);
    // What was asked for at the prompt does not outlast the page.
    desk.placeWatchers.push(() => store.putPlace(this.steps.isOfPrompt ? NO_PLACE : desk.now.place));
    this.connectButtons();
  }

  connectButtons() {
    const { desk, runner } = this;
    byId("run").addEventListener("click", () => runner.runProgram());
    byId("stop").addEventListener("click", () => runner.stop());
    byId("share").addEventListener("click", () => this.sharing.open());
    byId("show-reference").addEventListener("click", () => showReference(desk.now.language));
    document.addEventListener("keydown", (event) => {
      const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
      if (!isCommand || !["enter", "s"].includes(event.key.toLowerCase())) return;
      event.preventDefault();
      if (event.key !== "Enter") return download(desk.now.name, desk.now.text);
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      this.steps.drawTabs(false);
      runner.runProgram();
    });
    byId("show-program").addEventListener("click", () => this.log.goToEnd());
  }

  /** Sets out the desk and starts the session. False if that had to start empty. */
  async start() {
    const { kept, desk, log, runner } = this;
    const place = this.store.place() ?? NO_PLACE;
    this.files.resume(kept);
    const isWhole = await runner.start(kept);
    if (!isWhole && kept.session) log.note(`the kept session is now the file ${this.store.rescue(kept.session)}`);
    if (runner.session.state.names.length > 0) log.note("your session is back; :env shows it, and :reset empties it");
    desk.change({ answers: kept.answers ?? [], ownCourse: kept.ownCourse ?? null, openedAs: kept.openedAs ?? {} });
    runner.prompt.put(kept.entry);
    this.keeper.start();
    this.steps.resume(place);
    return isWhole;
  }

  /** @param {import("./runner.js").Typed} typed */
  starting({ program }) {
    this.steps.leavePrompt();
    if (program) this.editor.markFailure(null);
    if (program && this.desk.now.language === "rules") this.verdicts.take(null);
  }

  /** @param {import("./engine.js").Marks} marks */
  marked(marks) {
    this.verdicts.take(marks);
    for (const [index, { rule, line }] of marks.faults.entries()) {
      if (line > 0) this.log.offer(`Open the counterexample to ${rule}`, () => this.steps.showFault(marks, index));
    }
  }

  /** @param {import("./runner.js").Typed} typed */
  finished({ program, step = 0 }) {
    const { snapshot, state } = this.runner.session;
    if (state.failedAt) this.editor.markFailure(state.failedAt);
    if (program) this.steps.showMarks();
    else if (state.viewed !== null) this.steps.showEntry(snapshot, state.viewed, step);
  }
}
