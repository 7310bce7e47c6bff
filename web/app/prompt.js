// The line at which entries are typed, with history and completion.
import { byId } from "#viewer/dom.js";
import { quick } from "./engine.js";

const HISTORY_ENTRIES = 500;

/**
 * @typedef {{state: () => import("./engine.js").State, paths: () => string[], enter: (text: string) => void,
 *   stop: () => void, changed: () => void}} Listener
 */

/** In a frame, the focus is the outer page's until the visitor brings it here. */
export function mayTakeFocus() {
  return window.top === window.self || document.hasFocus();
}

/**
 * `history` after `text` has been entered: the same list, if that adds nothing.
 * @param {string[]} history
 * @param {string} text
 */
export function withEntry(history, text) {
  return text.trim() && history.at(-1) !== text ? [...history, text].slice(-HISTORY_ENTRIES) : history;
}

export class Prompt {
  field = /** @type {HTMLTextAreaElement} */ (byId("entry"));
  /**
   * While a program waits for input, what takes the line.
   * @type {((line: string | null | undefined) => void) | null}
   */
  reader = null;
  /** How far back in the history the field is, and what was being typed before. */
  back = 0;
  draft = "";

  /** @param {import("./log.js").Log} log @param {string[]} history @param {Listener} listener */
  constructor(log, history, listener) {
    this.log = log;
    this.history = history;
    this.listener = listener;
    this.field.addEventListener("keydown", (event) => this.take(event) && event.preventDefault());
    this.field.addEventListener("input", () => this.put(this.field.value));
    byId("end-input").addEventListener("click", () => this.answer(null));
    byId("console").addEventListener("click", ({ target }) => {
      const isOffer = target instanceof Element && target.matches("#log button");
      if (getSelection()?.isCollapsed && !isOffer) this.field.focus({ preventScroll: true });
    });
  }

  /** @param {string} text */
  put(text) {
    if (this.field.value !== text) this.field.value = text;
    this.field.style.height = "0";
    this.field.style.height = `${this.field.scrollHeight}px`;
    this.log.goToEnd();
    this.listener.changed();
  }

  drawLabel() {
    byId("prompt").textContent = this.reader ? "input> " : this.listener.state().prompt;
    byId("end-input").hidden = !this.reader;
  }

  /** @returns {Promise<string | null | undefined>} */
  readLine() {
    return new Promise((resolve) => {
      this.reader = resolve;
      this.log.flush();
      this.drawLabel();
      if (mayTakeFocus()) this.field.focus();
    });
  }

  /** Null ends the input, and nothing stops the run. @param {string | null} [line] */
  answer(line) {
    const reader = this.reader;
    if (!reader) return;
    if (line !== undefined) this.log.say("prompt", "input> ", line ?? "");
    this.reader = null;
    this.drawLabel();
    reader(line);
  }

  /** Whether the key is the prompt's own. @param {KeyboardEvent} event */
  take({ key, ctrlKey, metaKey, altKey, shiftKey, isComposing }) {
    const { value, selectionStart, selectionEnd } = this.field;
    const [before, after] = [value.slice(0, selectionStart), value.slice(selectionEnd)];
    if (isComposing || (key === "Enter" && (ctrlKey || metaKey))) return false;
    if (key === "Enter") {
      const isCode = !this.reader && !this.listener.state().prompt.startsWith("debug");
      if (shiftKey || altKey || (isCode && quick.continues(value, this.listener.state())))
        this.insert(before.length, "\n");
      else this.submit(value);
    } else if (key === "Tab" && !shiftKey && /\S$|^:.* $/.test(before) && !this.reader) {
      // With nothing to complete, Tab moves on, as it must for those who have no mouse.
      this.complete(before);
    } else if (key === "ArrowUp" && !before.includes("\n")) {
      this.recall(this.back + 1);
    } else if (key === "ArrowDown" && !after.includes("\n")) {
      this.recall(this.back - 1);
    } else if (key === "c" && ctrlKey && selectionStart === selectionEnd) {
      this.put("");
      this.listener.stop();
    } else if (key === "l" && ctrlKey) {
      this.log.clear();
    } else if (key === "d" && ctrlKey && this.reader) {
      this.answer(null);
    } else {
      return false;
    }
    return true;
  }

  /** Replaces what is between `start` and the cursor. @param {number} start @param {string} text */
  insert(start, text) {
    this.field.setRangeText(text, start, this.field.selectionEnd, "end");
    this.put(this.field.value);
  }

  /** @param {string} text */
  submit(text) {
    if (!this.reader) this.history = withEntry(this.history, text);
    this.back = 0;
    this.put("");
    if (this.reader) this.answer(text);
    else this.listener.enter(text);
  }

  /** @param {number} back */
  recall(back) {
    if (back < 0 || back > this.history.length) return;
    if (this.back === 0) this.draft = this.field.value;
    this.back = back;
    this.put(back === 0 ? this.draft : this.history[this.history.length - back]);
  }

  /** @param {string} before */
  complete(before) {
    const pathStart = before.lastIndexOf(" ") + 1;
    const paths = this.listener.paths().filter((path) => path.startsWith(before.slice(pathStart)));
    const { start, words } = quick.complete(before, this.listener.state()) ?? { start: pathStart, words: paths };
    if (words.length === 0) return;
    let common = words[0];
    while (!words.every((word) => word.startsWith(common))) common = common.slice(0, -1);
    if (start + common.length > before.length) this.insert(start, common);
    else if (words.length > 1) this.log.say("", "", words.join("  "));
  }
}
