// Files from the visitor's computer. As in a course's tests, `NAME.input` and `NAME.output` go with the program `NAME`.
import { quick } from "./engine.js";

/** No program is longer, even as UTF-16. */
const MOST_BYTES = 32 << 20;
const COMPANION = /^(.+)\.(input|output)$/i;

/** @typedef {{name: string, text: string}} Opened */

/** @param {File[]} files @param {(text: string) => void} complain */
export async function readFiles(files, complain) {
  /** @type {{programs: Opened[], companions: Opened[]}} */
  const read = { programs: [], companions: [] };
  for (const file of files) {
    try {
      if (file.size > MOST_BYTES) throw new Error("it is too large");
      const text = quick.decode(new Uint8Array(await file.arrayBuffer()));
      // The name is to be typed after `:load`, on one line.
      const name = file.name.trim().replace(/\s/g, " ");
      (COMPANION.test(name) ? read.companions : read.programs).push({ name, text });
    } catch (error) {
      complain(`cannot read \`${file.name}\`: ${error instanceof Error ? error.message : error}`);
    }
  }
  return read;
}

/** With or without the program's extension. @param {Opened} companion @param {string} program */
export function goesWith(companion, program) {
  return [program, program.replace(/\.[^.]*$/, "")].includes(companion.name.replace(COMPANION, "$1"));
}

/**
 * `values`, with what the `companions` say.
 * @param {import("./fields.js").Values} values
 * @param {Opened[]} companions
 */
export function withCompanions(values, companions) {
  const input = companions.find(({ name }) => /input$/i.test(name))?.text.trimEnd() ?? values.input;
  const output = companions.find(({ name }) => /output$/i.test(name)) ?? values.expected;
  return { x: values.x, input, expected: output && { ...output, input } };
}
