// The editor. Its colours and its errors both come from the Rust library.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { forceLinting, linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { byId } from "#viewer/dom.js";
import { Engine, quick } from "./engine.js";
import { indenting } from "./indenting.js";
import { difference } from "./merge.js";
import { drawQuestion, questionOf } from "./question.js";
import { connectSignButtons, spelledSigns } from "./signs.js";

/** @typedef {import("@codemirror/lint").Diagnostic} Diagnostic */

/** Colouring more than this at every key would be felt. */
const MOST_COLOURED = 100_000;
/** A longer text is worth a worker. */
const MOST_CHECKED_AT_ONCE = 20_000;

/** These are the page's, and the browser's Back and Forward. */
const KEYS_LEFT_ALONE = ["Mod-Enter", "Alt-ArrowLeft", "Alt-ArrowRight"];

/** Says that the same text may now read differently. */
const reread = StateEffect.define();

/** @param {{effects: readonly StateEffect<unknown>[]}} transaction */
const asksToReread = ({ effects }) => effects.some((effect) => effect.is(reread));

export class Editor {
  /** The desk as it was last drawn, or as this editor has just made it. @type {import("./desk.js").OnScreen} */
  drawn;
  /** The start of the file that stands above the editor, where it cannot be changed. */
  question = "";
  checker = new Engine();
  view = new EditorView({ parent: byId("editor") });
  /** The files that have been left, each with its cursor and what can be undone. @type {Map<string, EditorState>} */
  left = new Map();
  /** Where a run of this very text has failed. @type {import("./engine.js").State["failedAt"]} */
  failure = null;

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {(text: string, isAllNew: boolean) => void} edited
   */
  constructor(desk, edited) {
    this.drawn = desk.now;
    desk.watchers.push(() => this.draw(desk.now));
    const colours = StateField.define({
      create: (state) => this.colours(state),
      update: (old, transaction) =>
        transaction.docChanged || asksToReread(transaction) ? this.colours(transaction.state) : old,
      provide: (field) => EditorView.decorations.from(field),
    });
    /** @param {EditorState} state @param {number} at */
    const isCode = (state, at) => {
      let kind = "";
      state.field(colours).between(at, at, (_from, to, mark) => {
        if (to > at) kind = mark.spec.class;
      });
      return kind !== "c" && kind !== "s";
    };
    connectSignButtons(this.view);
    this.extensions = [
      lineNumbers({ formatNumber: (line) => String(line + this.question.split("\n").length - 1) }),
      lintGutter(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      colours,
      linter(() => this.check(), { delay: 400, needsRefresh: (update) => update.transactions.some(asksToReread) }),
      indenting(isCode),
      spelledSigns(() => this.drawn.language === "rules"),
      keymap.of([
        ...defaultKeymap.filter(({ key }) => !KEYS_LEFT_ALONE.includes(key ?? "")),
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "editor-keys", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, transactions, changes }) => {
        if (!docChanged || transactions.every((transaction) => transaction.annotation(Transaction.remote))) return;
        let isAllNew = true;
        changes.iterGaps(() => {
          isAllNew = false;
        });
        this.drawn = { ...this.drawn, text: this.question + this.view.state.doc.toString() };
        edited(this.drawn.text, isAllNew);
      }),
      // A dropped file is opened by the page, and not pasted.
      EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
    ];
  }

  /** @param {import("./desk.js").OnScreen} now */
  draw(now) {
    const before = this.drawn;
    this.drawn = now;
    if (now.opening !== before.opening) {
      this.left.set(before.name, this.view.state);
      this.open(this.left.get(now.name));
    } else if (now.name !== before.name || now.text !== before.text) {
      // A divider that is being typed stays in the editor until the file is opened again.
      const hasSameQuestion = this.question === "" || questionOf(now.name, now.text) === this.question;
      if (hasSameQuestion) this.follow(now.text.slice(this.question.length));
      else this.open(undefined);
    }
    const readsAs = (/** @type {typeof now} */ { name, language, options }) =>
      [name, language, options.course, options.edition].join();
    if (readsAs(now) !== readsAs(before)) this.checkAgain();
  }

  /** @param {EditorState | undefined} earlier How the file was left. */
  open(earlier) {
    const { name, text } = this.drawn;
    this.question = questionOf(name, text);
    drawQuestion(this.question);
    const doc = text.slice(this.question.length);
    const isAsLeft = earlier?.doc.toString() === doc;
    this.view.setState(earlier && isAsLeft ? earlier : EditorState.create({ doc, extensions: this.extensions }));
    this.view.dispatch({ effects: reread.of(null), scrollIntoView: isAsLeft });
  }

  /** Takes in another tab's edit. The cursor stays, and so does what can be undone. @param {string} text */
  follow(text) {
    const old = this.view.state.doc.toString();
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    if (text !== old) this.view.dispatch({ changes: difference(old, text), annotations });
  }

  /**
   * Marks where a run has failed, for as long as the text is that run's.
   * @param {import("./engine.js").State["failedAt"]} failure
   */
  markFailure(failure) {
    if (!failure && !this.failure) return;
    this.failure = failure;
    this.checkAgain();
    const [mark] = this.inEditor(this.failureMarks());
    if (!mark) return;
    // Only the editor scrolls. On a phone the page has just gone to the result.
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(mark.from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
    }
  }

  failureMarks() {
    const { failure, drawn } = this;
    return failure?.file === drawn.name && failure.text === drawn.text ? [failure.mark] : [];
  }

  /** The `marks` of the file, as marks of what follows its question. @param {Diagnostic[]} marks */
  inEditor(marks) {
    const at = (/** @type {number} */ offset) => Math.max(0, offset - this.question.length);
    return marks.map((mark) => ({ ...mark, from: at(mark.from), to: at(mark.to) }));
  }

  checkAgain() {
    this.view.dispatch({ effects: reread.of(null) });
    forceLinting(this.view);
  }

  /** @param {EditorState} state */
  colours(state) {
    const kinds = quick.colours(state.doc.sliceString(0, MOST_COLOURED), this.drawn.language);
    const marks = Array.from(kinds.matchAll(/(\S)\1*/g), (run) =>
      Decoration.mark({ class: run[0][0] }).range(run.index, run.index + run[0].length),
    );
    return Decoration.set(marks);
  }

  /** @returns {Promise<Diagnostic[]>} */
  async check() {
    const { name, text, options } = this.drawn;
    const request = { do: "check", name, text, state: { options } };
    const found = text.length <= MOST_CHECKED_AT_ONCE ? quick.check(request) : await this.checkInWorker(request);
    const failures = this.failureMarks().filter(({ message }) => found.every((mark) => mark.message !== message));
    return this.inEditor([...found, ...failures]);
  }

  /** @param {object} request @returns {Promise<Diagnostic[]>} */
  async checkInWorker(request) {
    const { reply, trap } = await this.checker.ask(request);
    if (trap) this.checker.stop();
    return reply ?? [];
  }
}
