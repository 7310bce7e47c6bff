// What the program has printed, and how it ended.
import { button, byId, element } from "#viewer/dom.js";

/** Laying out more of the output than this would slow each step, so the rest waits to be asked for. */
const OUTPUT_SHOWN = 1000;
const CODE_SHOWN = 60;

/** Once it has been asked for, it stays. */
let isAllShown = false;

export function forgetOutput() {
  isAllShown = false;
}

/** @param {string} output @param {string} error @param {string} remark */
export function drawOutput(output, error, remark) {
  const [text, earlier] = [byId("output"), byId("earlier")];
  const drawAll = () => {
    if (text.textContent !== output) text.textContent = output;
    earlier.replaceChildren();
  };
  const showAll = () => {
    isAllShown = true;
    drawAll();
  };
  if (isAllShown || output.length <= OUTPUT_SHOWN) {
    drawAll();
  } else {
    // It starts with a whole line, if it has more than one.
    text.textContent = output.slice(-OUTPUT_SHOWN).replace(/^.*\n(?!$)/, "");
    earlier.replaceChildren(button("gap", showAll, "earlier output"));
  }
  byId("error").textContent = error;
  byId("more").textContent = remark;
  const results = byId("results");
  results.scrollTop = results.scrollHeight;
  // Of a long error, the start matters most.
  const above = results.getBoundingClientRect().top - byId("error").getBoundingClientRect().top;
  if (error && above > 0) results.scrollTop -= above;
}

/** Says at every step that the run will fail, and where. @param {import("./run.js").Run} run */
export function drawFailure({ error, failedAt, sources }) {
  byId("failure").hidden = error === "";
  byId("failure-message").textContent = error.split(/\n\s*-->|\n\S+:/)[0];
  const where = byId("failure-place");
  if (failedAt === null) return where.replaceChildren();
  const { name, text } = sources[failedAt.source];
  const line = text.slice(0, failedAt.start).split("\n").length;
  const code = element("code", "", text.slice(failedAt.start, failedAt.end).split("\n")[0].slice(0, CODE_SHOWN));
  where.replaceChildren(`at line ${line}${sources.length > 1 ? ` of ${name}` : ""}: `, code);
}
