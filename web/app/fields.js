// What goes with a program when it is run: its X, its input, and the output that it should have.
import { byId } from "#viewer/dom.js";

/**
 * @typedef {{name: string, text: string, input: string}} Expected The text of a file of output, and the input that it
 *   is for.
 * @typedef {{x: string, input: string, expected: Expected | null}} Values
 */

/** @type {Values} */
export const NO_VALUES = { x: "", input: "", expected: null };

export class Fields {
  x = /** @type {HTMLInputElement} */ (byId("x"));
  input = /** @type {HTMLTextAreaElement} */ (byId("input"));
  /** @type {Expected | null} */
  expected = null;

  /** @param {() => void} changed */
  constructor(changed) {
    /** @param {Partial<Values>} values */
    this.change = (values) => {
      this.put({ ...this.values(), ...values });
      changed();
    };
    for (const field of [this.x, this.input]) field.addEventListener("input", () => this.change({}));
    byId("forget-expected").addEventListener("click", () => this.change({ expected: null }));
  }

  /** @returns {Values} */
  values() {
    return { x: this.x.value, input: this.input.value, expected: this.expected };
  }

  /** @param {Values} values */
  put({ x, input, expected }) {
    if (this.x.value !== x) this.x.value = x;
    if (this.input.value !== input) this.input.value = input;
    this.expected = expected;
    byId("expected").hidden = this.expectedNow() === null;
    byId("expected-name").textContent = expected?.name ?? "";
  }

  /** Nothing is expected of other input. */
  expectedNow() {
    return this.expected?.input.trim() === this.input.value.trim() ? this.expected : null;
  }

  /** @param {string} lang */
  drawFor(lang) {
    this.x.disabled = lang === "cmm" || lang === "rules";
    byId("fields").hidden = lang === "rules";
    byId("signs").hidden = byId("marking").hidden = lang !== "rules";
  }
}
