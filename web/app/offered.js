// The files that come with the page.
import { byId } from "#viewer/dom.js";
import { quick } from "./engine.js";
import { toAnswerIn } from "./question.js";

/**
 * @typedef {Record<string, Partial<import("./desk.js").Values> & {text: string, course?: string}>} Offered
 *   Files that are not the visitor's, by path. Choosing one opens a copy.
 */

/** @type {Offered} */
export const EXAMPLES = JSON.parse(byId("examples").textContent ?? "");

/** @returns {Offered} */
export function exercises() {
  const files = quick
    .exercises()
    .map(([name, question]) => [`exercises/${name}.rules`, { text: toAnswerIn(question) }]);
  return Object.fromEntries(files);
}
