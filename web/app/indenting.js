// Indentation, for all the languages alike: it goes by their brackets.
import { indentLess, indentMore } from "@codemirror/commands";
import { getIndentUnit, indentOnInput, indentService } from "@codemirror/language";
import { countColumn, EditorState } from "@codemirror/state";
import { keymap } from "@codemirror/view";

/** Further back than this, a bracket is not looked for. */
const MOST_LINES = 500;

/**
 * The column for the line that starts at `position`. After an open bracket it is one deeper than that bracket's line,
 * and after anything else as deep as that thing began.
 * @param {import("@codemirror/language").IndentContext} context
 * @param {number} position
 * @param {(state: EditorState, at: number) => boolean} isCode False in a comment or a string.
 */
function columnFor(context, position, isCode) {
  const { state } = context;
  const closes = /^\s*[)\]}]/.test(context.textAfterPos(position));
  const last = state.doc.lineAt(position).number;
  let depth = 0;
  for (let number = last; number > Math.max(0, last - MOST_LINES); number--) {
    const line = state.doc.line(number);
    const text = line.text.slice(0, position - line.from);
    const column = countColumn(/^\s*/.exec(text)?.[0] ?? "", state.tabSize);
    for (const bracket of [...text.matchAll(/[()[\]{}]/g)].reverse()) {
      if (!isCode(state, line.from + bracket.index)) continue;
      depth += "([{".includes(bracket[0]) ? -1 : 1;
      if (depth < 0) return closes ? column : column + context.unit;
    }
    if (depth === 0 && !closes && text.trim() !== "") return column;
  }
  return null;
}

/**
 * Spaces up to the next stop, or with a selection its lines further in.
 * @param {import("@codemirror/view").EditorView} view
 */
function tab(view) {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (!empty) return indentMore(view);
  const unit = getIndentUnit(state);
  const spaces = " ".repeat(unit - ((head - state.doc.lineAt(head).from) % unit));
  view.dispatch(state.replaceSelection(spaces), { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** After Escape, CodeMirror leaves Tab to the browser. @param {(state: EditorState, at: number) => boolean} isCode */
export function indenting(isCode) {
  return [
    indentService.of((context, position) => columnFor(context, position, isCode)),
    EditorState.languageData.of(() => [{ indentOnInput: /^\s*[)\]}]$/ }]),
    indentOnInput(),
    keymap.of([{ key: "Tab", run: tab, shift: indentLess }]),
  ];
}
