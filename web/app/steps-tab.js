// What the tab Steps shows: the program on screen, a counterexample to a file of rules, or an entry from the prompt.
import { byId } from "#viewer/dom.js";
import { judgementText } from "#viewer/proofs.js";
import { Steps } from "./steps.js";

/**
 * @typedef {import("./steps.js").Program} Program
 * @typedef {import("./engine.js").Marks & {text: string}} Marked With the text of the rules that were marked.
 * @typedef {{program: () => Program, isRules: () => boolean, mark: () => void, answer: (line: string | null) => void,
 *   edit: (fault: import("./engine.js").Fault, marked: Marked) => void, moved: (place: import("./store.js").Place) =>
 *   void}} Listener
 */

/** So many judgements show how a derivation goes round, and any browser's stack holds them. */
const START_OF_ENDLESS = 100;

/**
 * The step of the judgement at fault, or failing that of the first by its rule.
 * @param {import("../viewer/run.js").Run} run
 * @param {import("./engine.js").Fault} fault
 */
function stepOfFault(run, fault) {
  const all = Array.from({ length: run.derivation.size }, (_, id) => run.derivation.judgement(id));
  const found =
    all.findLast((judgement) => judgementText(judgement, false) === fault.judgement) ??
    all.find(({ rule }) => rule === fault.rule);
  return found?.step ?? run.last;
}

export class StepsTab {
  /** @type {import("./store.js").Place} */
  place = { isShown: false, step: null, fault: 0 };
  /** The program on screen that `place` is of. @type {Program | null} */
  program = null;
  /** Whether what is open is not that program's, but was asked for at the prompt. */
  isOfPrompt = false;
  /** The latest marks, and the counterexample that is open. @type {Marked | null} */
  marked = null;
  /** @type {{marked: Marked, index: number} | null} */
  counterexample = null;
  steps = new Steps((step) => this.move({ step }));

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
    byId("show-program").addEventListener("click", () => this.drawTabs(false));
    byId("show-steps").addEventListener("click", () => this.show());
    byId("of-program").addEventListener("click", () => {
      this.close();
      this.show();
    });
    const field = /** @type {HTMLInputElement} */ (byId("more-input"));
    const give = (/** @type {string | null} */ line) => {
      field.value = "";
      listener.answer(line);
    };
    byId("give-input").addEventListener("click", () => field.value.trim() && give(field.value));
    field.addEventListener(
      "keydown",
      ({ key, ctrlKey }) => key === "Enter" && !ctrlKey && field.value.trim() && give(field.value),
    );
    byId("no-more-input").addEventListener("click", () => give(null));
    byId("next-fault").addEventListener("click", () => {
      const { marked, index } = this.counterexample ?? {};
      if (marked) this.showFault(marked, ((index ?? 0) + 1) % marked.faults.length);
    });
    byId("edit-fault").addEventListener("click", () => {
      const { marked, index } = this.counterexample ?? {};
      this.drawTabs(false);
      if (marked) listener.edit(marked.faults[index ?? 0], marked);
    });
  }

  /** @param {Partial<import("./store.js").Place>} change */
  move(change) {
    Object.assign(this.place, change);
    this.listener.moved(this.isOfPrompt ? { isShown: false, step: null, fault: 0 } : this.place);
  }

  /** Starts where a tab had come to, or where a link says. @param {import("./store.js").Place} place */
  resume(place) {
    this.program = this.listener.program();
    this.move(place);
    if (place.isShown) this.show();
  }

  /**
   * Starts again if the program on screen has changed. More input changes none of the steps so far, so the step stays.
   */
  follow() {
    const [old, program] = [this.program, this.listener.program()];
    if (!old || JSON.stringify(program) === JSON.stringify(old)) return;
    this.program = program;
    if (this.isOfPrompt && this.place.isShown) return;
    const isMoreInput =
      `${program.input} `.startsWith(old.input) &&
      JSON.stringify({ ...program, input: old.input, isAllInput: old.isAllInput }) === JSON.stringify(old);
    const step = isMoreInput && !this.isOfPrompt ? this.place.step : null;
    this.close();
    this.move({ step });
    if (this.place.isShown) this.show();
  }

  close() {
    this.steps.close();
    [this.isOfPrompt, this.counterexample] = [false, null];
    byId("of-entry").hidden = byId("of-fault").hidden = true;
    this.move({ step: null, fault: 0 });
  }

  /** The prompt has gone on, so what was asked for there is out of date. */
  leavePrompt() {
    if (this.isOfPrompt && !this.place.isShown) this.close();
  }

  /** @param {boolean} isShown */
  drawTabs(isShown) {
    byId("program").hidden = isShown;
    byId("steps").hidden = !isShown;
    byId("show-program").ariaSelected = String(!isShown);
    byId("show-steps").ariaSelected = String(isShown);
    this.move({ isShown });
  }

  show() {
    this.drawTabs(true);
    if (this.steps.feed) {
      // A pane that was hidden has forgotten how far it was scrolled.
      if (this.steps.viewer?.feed === this.steps.feed) this.steps.viewer.draw();
    } else if (!this.listener.isRules()) {
      this.steps.open(null, this.listener.program(), this.place.step ?? 0);
    } else if (this.marked && this.isOnScreen(this.marked)) {
      this.showMarks();
    } else {
      this.steps.say("Marking…");
      this.listener.mark();
    }
  }

  /** @param {Marked} marked */
  isOnScreen({ file, text }) {
    const { name, files } = this.listener.program();
    return name === file && files[name] === text;
  }

  /** Shows what marking has come to, if Steps is waiting for that. */
  showMarks() {
    const { marked, place } = this;
    if (!place.isShown || this.steps.feed || !this.listener.isRules()) return;
    if (!marked || !this.isOnScreen(marked))
      this.steps.say("These rules could not be marked. The prompt, under Program, says why.");
    else if (marked.faults.length === 0)
      this.steps.say(
        `There is no counterexample to show; ${marked.summary}.\n` +
          "To see a derivation by these rules, open a C-- program and choose them under “C-- rules”.",
      );
    else this.showFault(marked, Math.min(place.fault, marked.faults.length - 1), place.step);
  }

  /** @param {Marked} marked @param {number} index @param {number | null} step */
  showFault(marked, index, step = null) {
    const fault = marked.faults[index];
    this.close();
    [this.isOfPrompt, this.counterexample] = [!this.isOnScreen(marked), { marked, index }];
    this.drawTabs(true);
    this.move({ fault: index });
    byId("of-fault").hidden = false;
    byId("fault-verdict").textContent = `${marked.file}:${fault.line}: ${fault.verdict}`;
    byId("fault-remarks").textContent = ` At ${fault.judgement}: ${fault.remarks.join(" ")}`;
    byId("next-fault").hidden = marked.faults.length < 2;
    byId("next-fault").textContent = `Next counterexample (${index + 1} of ${marked.faults.length})`;
    const [name, rules] = ["counterexample.cc", marked.file];
    const files = { [name]: fault.program, [rules]: marked.text };
    const options = { "max-steps": fault.kind === "endless" ? String(START_OF_ENDLESS) : "none" };
    this.steps.open(
      null,
      { name, files, x: "", input: fault.input, isAllInput: true, options, rules },
      step ?? ((run) => stepOfFault(run, fault)),
    );
  }

  /**
   * The run that `:view` left in a session.
   * @param {import("./engine.js").Snapshot | null} snapshot
   * @param {string} title
   * @param {number} step
   */
  showEntry(snapshot, title, step) {
    this.close();
    this.isOfPrompt = true;
    this.drawTabs(true);
    byId("entry-title").textContent = title;
    byId("of-entry").hidden = false;
    this.steps.open(snapshot, null, step);
  }
}
