// Typing the signs of rules: each has a button, and a spelling that turns into it.
import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { button, byId } from "#viewer/dom.js";

const BAR = "─".repeat(24);
/** Each sign, its name, and its spelling. The two arrows share theirs. */
const SIGNS = [
  ["⊢", "turnstile", "|-"],
  ["⇓", "evaluates to", "=>"],
  ["γ", "gamma", "\\g"],
  ["δ", "delta", "\\d"],
  ["σ", "sigma", "\\s"],
  ["⟨", "left angle bracket", "\\<"],
  ["⟩", "right angle bracket", "\\>"],
  ["⇒", "leaves the context", "=>"],
  ["Γ", "capital gamma", "\\G"],
  ["Δ", "capital delta", "\\D"],
  ["Σ", "capital sigma", "\\S"],
  ["ₜ", "subscript t", "\\t"],
  ["∈", "is in", "\\i"],
  ["∉", "is not in", "\\n"],
  ["≠", "is not", "\\!"],
  ["→", "arrow", "\\a"],
  ["…", "dots", "\\."],
  ["ε", "epsilon", "\\e"],
  ["′", "prime", "\\'"],
  ["₁", "subscript 1", "\\1"],
  ["₂", "subscript 2", "\\2"],
  ["ₙ", "subscript n", "\\_"],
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

/** In ASCII, typing and evaluation have the same arrow, and only the context tells. @param {string} line Up to it. */
function arrowAfter(line) {
  const context = line.slice(0, Math.max(0, line.lastIndexOf("⊢")));
  const letter = context.match(/(?<!\p{L})[GΓgγ](?![a-zA-Z])/gu)?.at(-1);
  if (letter === undefined) return "=>";
  return "GΓ".includes(letter) ? "⇒" : "⇓";
}

/** Undoing brings the spelling back. @param {() => boolean} isRules */
export function spelledSigns(isRules) {
  return EditorView.inputHandler.of((view, from, to, text) => {
    const typed = view.state.sliceDoc(Math.max(0, from - 2), from) + text;
    const found = SIGNS.find(([, , spelling]) => typed.endsWith(spelling));
    if (!found || text.length !== 1 || typed === "||-" || !isRules()) return false;
    view.dispatch({ changes: { from, to, insert: text }, userEvent: "input.type" });
    const line = view.state.sliceDoc(view.state.doc.lineAt(from).from, from);
    const sign = found[2] === "=>" ? arrowAfter(line) : found[0];
    const [changes, selection] = [{ from: from - 1, to: from + 1, insert: sign }, { anchor: from - 1 + sign.length }];
    view.dispatch({ changes, selection, annotations: isolateHistory.of("before"), userEvent: "input.type" });
    return true;
  });
}
