// The environment: a box for each call, and in it a box for each block.
import { button, byId, element, reveal, thousands } from "#viewer/dom.js";

/** Calls that are shown around the running one, and that each click on a fold adds. */
const NEAR_CALLS = 2;
const MORE_CALLS = 20;

/** @param {import("./run.js").Row} row */
function variableBox({ kind, name, value, changed }) {
  const shown = element("b", "", kind.startsWith("unset") ? "?" : value);
  const box = element("span", `variable ${kind}${changed ? " changed" : ""}`, element("span", "", name), " = ", shown);
  const remark = kind.replace("value", "").trim();
  if (remark) box.append(element("small", "", remark));
  if (changed) box.title = "just changed";
  return box;
}

/** @param {import("./run.js").Row[]} rows @param {boolean} isRunning */
function callBox([call, ...rows], isRunning) {
  const box = element("div", isRunning ? "call running" : "call", element("h3", "", call.name || "top level"));
  let innermost = box;
  for (const [index, row] of rows.entries()) {
    if (row.kind !== "block") {
      innermost.append(variableBox(row));
    } else if (index > 0 || (rows.length > 1 && rows[1].kind !== "block")) {
      innermost = innermost.appendChild(element("div", "block"));
    }
  }
  return box;
}

/** @param {import("./run.js").Moment} moment */
export function drawEnvironment(moment, near = NEAR_CALLS) {
  const { calls, running } = moment;
  const pane = byId("environment");
  pane.replaceChildren();
  let folded = 0;
  for (let number = 0; number < calls; number++) {
    if (number > 0 && number < calls - 1 && Math.abs(number - running) > near) {
      folded++;
      continue;
    }
    const label = `⋮ ${thousands(folded)} more ${folded === 1 ? "call" : "calls"}`;
    if (folded > 0) pane.append(button("gap", () => drawEnvironment(moment, near + MORE_CALLS), label));
    folded = 0;
    pane.append(callBox(moment.call(number), number === running));
  }
  reveal(pane, pane.querySelector(".running"));
}
