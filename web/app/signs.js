// Typing the signs of rules: each has a button, and a spelling that turns into it.
import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { button, byId } from "#viewer/dom.js";

const BAR = "─".repeat(24);
/** Each sign, its name, and its spelling. */
const SIGNS = [
  ["⊢", "turnstile", "|-"],
  ["⇓", "evaluates to", "=>"],
  ["γ", "gamma", "\\g"],
  ["⟨", "left angle bracket", "\\<"],
  ["⟩", "right angle bracket", "\\>"],
  ["δ", "delta", "\\d"],
  ["σ", "sigma", "\\s"],
  ["ε", "epsilon", "\\e"],
  ["′", "prime", "\\'"],
  ["₁", "subscript 1", "\\1"],
  ["₂", "subscript 2", "\\2"],
  [BAR, "bar", "\\-"],
];

/** @param {EditorView} view */
export function connectSignButtons(view) {
  for (const [sign, name, spelling] of SIGNS) {
    const insert = () => {
      view.dispatch(view.state.replaceSelection(sign), { scrollIntoView: true, userEvent: "input" });
      view.focus();
    };
    const keys = Object.assign(document.createElement("kbd"), { textContent: spelling });
    const made = button("tool", insert, sign.slice(0, 2), keys);
    byId("signs").append(Object.assign(made, { title: `${name}: type ${spelling}`, ariaLabel: name }));
  }
}

/** Undoing brings the spelling back. @param {() => boolean} isRules */
export function spelledSigns(isRules) {
  return EditorView.inputHandler.of((view, from, to, text) => {
    const typed = view.state.sliceDoc(Math.max(0, from - 2), from) + text;
    const found = SIGNS.find(([, , spelling]) => typed.endsWith(spelling));
    if (!found || text.length !== 1 || typed === "||-" || !isRules()) return false;
    view.dispatch({ changes: { from, to, insert: text }, userEvent: "input.type" });
    const [changes, selection] = [
      { from: from - 1, to: from + 1, insert: found[0] },
      { anchor: from - 1 + found[0].length },
    ];
    view.dispatch({ changes, selection, annotations: isolateHistory.of("before"), userEvent: "input.type" });
    return true;
  });
}
