// A question and its answer are one file of rules, with a comment between them. The question is not in the editor.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";

/** The reader of rules knows this line too, and takes no heading from what follows it. */
const DIVIDER = "\n# Your answer:\n";

/** The file in which `question` is to be answered. @param {string} question */
export function toAnswerIn(question) {
  return `${question.trimEnd()}\n${DIVIDER}`;
}

/** The start of a file up to its answer, or nothing if it is no answer. @param {string} name @param {string} text */
export function questionOf(name, text) {
  const at = text.indexOf(DIVIDER);
  return at < 0 || quick.language(name, "") !== "rules" ? "" : text.slice(0, at + DIVIDER.length);
}

/** What can be set as a question, of a file that may also have its answer. @param {string} name @param {string} text */
export function questionToSet(name, text) {
  const question = questionOf(name, text);
  return question ? question.slice(0, -DIVIDER.length).trimEnd() : quick.question(text);
}

/** A name for the file of an answer, from the title. @param {string} question */
export function nameOfAnswer(question) {
  const title = /^\s*title\s*:(.*)/im.exec(question)?.[1] ?? "";
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["answer"];
  return `${words.slice(0, 5).join("-")}.rules`;
}

/** What stands between backquotes is code. @param {string} text */
function withCode(text) {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/** @param {string} question With its divider. */
export function drawQuestion(question) {
  const parts = [];
  for (const line of question.slice(0, -DIVIDER.length).split("\n")) {
    const [, key, rest = line] = /^\s*(#|title\s*:|\w+\s*:)\s?(.*)/i.exec(line) ?? [];
    if (key === "#") parts.push(element("p", "", ...withCode(rest)));
    else if (/^title/i.test(key ?? "")) parts.push(element("h2", "", rest));
    else if (line.trim()) parts.push(element("pre", "", ...(key ? [element("b", "", key), " "] : []), rest));
  }
  byId("question").replaceChildren(...parts);
  byId("question").hidden = question === "";
}
