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
import { connectSignButtons, spelledSigns } from "./signs.js";

/** Colouring more than this at every key would be felt. */
const MOST_COLOURED = 100_000;
/** A longer text is worth a worker. */
const MOST_CHECKED_AT_ONCE = 20_000;

/** @typedef {{state: () => import("./engine.js").State, changed: (isAllNew: boolean) => void}} Listener */

/** These are the page's, and the browser's Back and Forward. */
const KEYS_LEFT_ALONE = ["Mod-Enter", "Alt-ArrowLeft", "Alt-ArrowRight"];

/** Says that the same text may now read differently. */
const reread = StateEffect.define();

/** @param {{effects: readonly StateEffect<unknown>[]}} transaction */
const asksToReread = ({ effects }) => effects.some((effect) => effect.is(reread));

export class Editor {
  name = "";
  checker = new Engine();
  view = new EditorView({ parent: byId("editor") });
  /** The files that have been left, each with its cursor and what can be undone. @type {Map<string, EditorState>} */
  left = new Map();
  /** Where a run of this very text has failed. @type {import("./engine.js").State["failedAt"]} */
  failure = null;

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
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
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      colours,
      linter(() => this.check(), { delay: 400, needsRefresh: (update) => update.transactions.some(asksToReread) }),
      indenting(isCode),
      spelledSigns(() => quick.language(this.name, "") === "rules"),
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
        listener.changed(isAllNew);
      }),
      // A dropped file is opened by the page, and not pasted.
      EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
    ];
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** @param {string} name @param {string} text */
  open(name, text) {
    if (this.name) this.left.set(this.name, this.view.state);
    this.name = name;
    const earlier = this.left.get(name);
    this.view.setState(
      earlier?.doc.toString() === text ? earlier : EditorState.create({ doc: text, extensions: this.extensions }),
    );
    this.view.dispatch({ effects: reread.of(null), scrollIntoView: earlier !== undefined });
  }

  /** @param {string} name */
  rename(name) {
    this.name = name;
    this.checkAgain();
  }

  /**
   * Marks where a run has failed, for as long as the text is that run's.
   * @param {import("./engine.js").State["failedAt"]} failure
   */
  markFailure(failure) {
    if (!failure && !this.failure) return;
    this.failure = failure;
    this.checkAgain();
    const [mark] = this.failureMarks();
    if (!mark) return;
    // Only the editor scrolls. On a phone the page has just gone to the result.
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(mark.from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  failureMarks() {
    const { failure } = this;
    return failure?.file === this.name && failure.text === this.text ? [failure.mark] : [];
  }

  /** Takes in another tab's edit. The cursor stays, and so does what can be undone. @param {string} text */
  follow(text) {
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    if (text !== this.text) this.view.dispatch({ changes: difference(this.text, text), annotations });
  }

  checkAgain() {
    this.view.dispatch({ effects: reread.of(null) });
    forceLinting(this.view);
  }

  /** @param {EditorState} state */
  colours(state) {
    const text = state.doc.sliceString(0, MOST_COLOURED);
    const kinds = quick.colours(text, quick.language(this.name, text));
    const marks = Array.from(kinds.matchAll(/(\S)\1*/g), (run) =>
      Decoration.mark({ class: run[0][0] }).range(run.index, run.index + run[0].length),
    );
    return Decoration.set(marks);
  }

  /** @returns {Promise<import("@codemirror/lint").Diagnostic[]>} */
  async check() {
    const { options } = this.listener.state();
    const request = { do: "check", name: this.name, text: this.text, state: { options } };
    if (request.text.length <= MOST_CHECKED_AT_ONCE) return [...quick.check(request), ...this.failureMarks()];
    const { reply, trap } = await this.checker.ask(request);
    if (trap) this.checker.stop();
    return [...(reply ?? []), ...this.failureMarks()];
  }
}
