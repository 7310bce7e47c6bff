// What the tab Steps shows: the program on screen, a counterexample to a file of rules, or an entry from the prompt.
import { byId } from "#viewer/dom.js";
import { Steps } from "./steps.js";

/** @typedef {import("./desk.js").Program} Program @typedef {import("./engine.js").Marks} Marks */

/** More input changes none of the steps so far. @param {Program} old @param {Program} program */
function hasOnlyMoreInput(old, program) {
  const withOldInput = { ...program, input: old.input, isAllInput: old.isAllInput };
  return `${program.input} `.startsWith(old.input) && JSON.stringify(withOldInput) === JSON.stringify(old);
}

export class StepsTab {
  /** The program that the desk's place is of. @type {Program | null} */
  program = null;
  /** Whether anything is open, and whether that is not the program's, but was asked for at the prompt. */
  isOpen = false;
  isOfPrompt = false;
  /** @type {{marks: Marks, index: number} | null} */
  counterexample = null;

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {import("./files.js").Files} files
   * @param {import("./verdicts.js").Verdicts} verdicts
   * @param {() => void} mark
   */
  constructor(desk, files, verdicts, mark) {
    this.desk = desk;
    this.files = files;
    this.verdicts = verdicts;
    this.mark = mark;
    this.steps = new Steps((step) => desk.move({ step }));
    desk.watchers.push(() => this.follow());
    byId("show-program").addEventListener("click", () => this.drawTabs(false));
    byId("show-steps").addEventListener("click", () => this.show());
    byId("of-program").addEventListener("click", () => {
      this.close();
      this.show();
    });
    byId("next-fault").addEventListener("click", () => {
      const { marks, index = 0 } = this.counterexample ?? {};
      if (marks) this.showFault(marks, (index + 1) % marks.faults.length);
    });
    byId("edit-fault").addEventListener("click", () => this.editCounterexample());
    this.connectInput();
  }

  /** What is typed in Steps joins the field of input, where it can be changed. */
  connectInput() {
    const { desk, files } = this;
    const field = /** @type {HTMLInputElement} */ (byId("more-input"));
    const give = () => {
      if (field.value.trim()) files.changeValues({ input: `${desk.answeredProgram().input} ${field.value}`.trim() });
      field.value = "";
    };
    byId("give-input").addEventListener("click", give);
    field.addEventListener("keydown", ({ key, ctrlKey }) => key === "Enter" && !ctrlKey && give());
    byId("no-more-input").addEventListener("click", () => desk.change({ answers: [...desk.now.answers, null] }));
  }

  /** Starts where a tab had come to, or where a link says. @param {import("./desk.js").Place} place */
  resume(place) {
    this.program = this.desk.answeredProgram();
    this.desk.move(place);
    if (place.isShown) this.show();
  }

  /** Starts again if the program on screen has changed, as another tab or a dropped file can make it do. */
  follow() {
    const [old, program] = [this.program, this.desk.answeredProgram()];
    if (!old || JSON.stringify(program) === JSON.stringify(old)) return;
    this.program = program;
    const { isShown, step } = this.desk.now.place;
    if (this.isOfPrompt && isShown) return;
    const keepsStep = hasOnlyMoreInput(old, program) && !this.isOfPrompt;
    this.close();
    if (keepsStep) this.desk.move({ step });
    if (isShown) this.show();
  }

  close() {
    this.steps.close();
    [this.isOpen, this.isOfPrompt, this.counterexample] = [false, false, null];
    byId("of-entry").hidden = byId("of-fault").hidden = true;
    this.desk.move({ step: null, fault: 0 });
  }

  /** The prompt has gone on, so what was asked for there is out of date. */
  leavePrompt() {
    if (this.isOfPrompt && !this.desk.now.place.isShown) this.close();
  }

  /** @param {boolean} isShown */
  drawTabs(isShown) {
    byId("program").hidden = isShown;
    byId("steps").hidden = !isShown;
    byId("show-program").ariaSelected = String(!isShown);
    byId("show-steps").ariaSelected = String(isShown);
    this.desk.move({ isShown });
  }

  show() {
    this.drawTabs(true);
    if (this.isOpen) {
      this.steps.redraw();
    } else if (this.desk.now.language !== "rules") {
      this.isOpen = true;
      this.steps.open(null, this.desk.answeredProgram(), this.desk.now.place.step ?? 0);
    } else if (this.verdicts.current()) {
      this.showMarks();
    } else {
      this.steps.say("Marking…");
      this.mark();
    }
  }

  /** Shows what marking has come to, if Steps is waiting for that. */
  showMarks() {
    const [marks, { place, language }] = [this.verdicts.current(), this.desk.now];
    if (!place.isShown || this.isOpen || language !== "rules") return;
    if (!marks) {
      this.steps.say("These rules could not be marked. The prompt, under Program, says why.");
    } else if (marks.faults.length === 0) {
      const hint = "To see a derivation by these rules, open a C-- program and choose them under “C-- rules”.";
      this.steps.say(`There is no counterexample to show; ${marks.summary}.\n${hint}`);
    } else {
      this.showFault(marks, Math.min(place.fault, marks.faults.length - 1), place.step);
    }
  }

  /** @param {Marks} marks @param {number} index @param {number | null} step */
  showFault(marks, index, step = null) {
    const [fault, { name, text }] = [marks.faults[index], this.desk.now];
    this.close();
    [this.isOpen, this.isOfPrompt] = [true, marks.file !== name || marks.text !== text];
    this.counterexample = { marks, index };
    this.drawTabs(true);
    this.desk.move({ fault: index });
    byId("of-fault").hidden = false;
    byId("fault-verdict").textContent = `${marks.file}${fault.line > 0 ? `:${fault.line}` : ""}: ${fault.verdict}`;
    byId("fault-remarks").textContent = ` At ${fault.judgement}: ${fault.remarks.join(" ")}`;
    byId("next-fault").hidden = marks.faults.length < 2;
    byId("next-fault").textContent = `Next counterexample (${index + 1} of ${marks.faults.length})`;
    this.steps.openFault(fault, step);
  }

  /** Run then goes by the rules that it is a counterexample to. */
  editCounterexample() {
    const { marks, index = 0 } = this.counterexample ?? {};
    this.drawTabs(false);
    if (!marks) return;
    const { program, input } = marks.faults[index];
    this.files.useAsRules(marks.file);
    this.files.open("counterexample.cc", program, { x: "", input, expected: null });
  }

  /**
   * The run that `:view` left in a session.
   * @param {import("./engine.js").Snapshot | null} snapshot
   * @param {string} title
   * @param {number} step
   */
  showEntry(snapshot, title, step) {
    this.close();
    [this.isOpen, this.isOfPrompt] = [true, true];
    this.drawTabs(true);
    byId("entry-title").textContent = title;
    byId("of-entry").hidden = false;
    this.steps.open(snapshot, null, step);
  }
}
