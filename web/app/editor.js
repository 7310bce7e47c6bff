// The editor. Its colours and its errors both come from the Rust library.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { forceLinting, linter, lintGutter, lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { byId } from "#viewer/dom.js";
import { Engine, quick } from "./engine.js";
import { difference } from "./merge.js";

/** Colouring more than this at every key would be felt. */
const MOST_COLOURED = 100_000;
/** A longer text is worth a worker. */
const MOST_CHECKED_AT_ONCE = 20_000;

/** @typedef {{state: () => import("./engine.js").State, changed: (isAllNew: boolean) => void, run: () => void}} Listener */

/** Says that the same text may now read differently. */
const reread = StateEffect.define();

/** @param {{effects: readonly StateEffect<unknown>[]}} transaction */
const asksToReread = ({ effects }) => effects.some((effect) => effect.is(reread));

export class Editor {
  name = "";
  checker = new Engine();
  view = new EditorView({ parent: byId("editor") });

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
    const colours = StateField.define({
      create: (state) => this.colours(state),
      update: (old, transaction) => (transaction.docChanged ? this.colours(transaction.state) : old),
      provide: (field) => EditorView.decorations.from(field),
    });
    const run = () => {
      listener.run();
      return true;
    };
    this.extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      colours,
      linter(() => this.check(), { delay: 400, needsRefresh: (update) => update.transactions.some(asksToReread) }),
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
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
    this.name = name;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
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
    const marks = Array.from(kinds.matchAll(/k+|n+|s+|c+/g), (run) => Decoration.mark({ class: run[0][0] }).range(run.index, run.index + run[0].length));
    return Decoration.set(marks);
  }

  /** @returns {Promise<import("@codemirror/lint").Diagnostic[]>} */
  async check() {
    const { options } = this.listener.state();
    const request = { do: "check", name: this.name, text: this.text, state: { options } };
    if (request.text.length <= MOST_CHECKED_AT_ONCE) return quick.check(request);
    const { reply, trap } = await this.checker.ask(request);
    if (trap) this.checker.stop();
    return reply ?? [];
  }
}
