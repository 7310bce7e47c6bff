// What the program has printed, and how it ended.
import { button, byId } from "#viewer/dom.js";

/** Laying out more of the output than this would slow each step, so the rest waits to be asked for. */
const OUTPUT_SHOWN = 1000;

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
  byId("results").scrollTop = byId("results").scrollHeight;
}
