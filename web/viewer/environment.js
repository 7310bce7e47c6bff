// The environment: a box for each call, and in it a box for each block.
import { button, byId, element, reveal, thousands } from "#viewer/dom.js";

/**
 * The calls that are shown at each end of a deep stack and around the running one, and that each click on a fold adds.
 */
const NEAR_CALLS = 16;
const MORE_CALLS = 50;

/** @param {import("./run.js").Row} row */
function variableBox({ kind, name, value, changed }) {
  const shown = element("b", "", kind.startsWith("unset") ? "?" : value);
  const box = element("span", `variable ${kind}${changed ? " changed" : ""}`, element("span", "", name), " = ", shown);
  const remark = kind.replace("value", "").trim();
  if (remark) box.append(element("small", "", remark));
  if (changed) box.title = "just changed";
  return box;
}

/**
 * `FILE:LINE:COLUMN`, in words. The file is left out if it is the only one.
 * @param {string} site
 * @param {boolean} namesFile
 */
function siteText(site, namesFile) {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(site) ?? [];
  return `called at line ${line}:${column}${namesFile ? ` of ${file}` : ""}`;
}

/** @param {import("./run.js").Row[]} rows @param {boolean} isRunning @param {boolean} namesFile */
function callBox([call, ...rows], isRunning, namesFile) {
  const heading = element("div", "heading", element("h3", "", call.name || "top level"));
  if (call.value) heading.append(element("small", "site", siteText(call.value, namesFile)));
  const box = element("div", isRunning ? "call running" : "call", heading);
  let innermost = box;
  for (const [index, row] of rows.entries()) {
    if (row.kind === "returns") {
      box.classList.add("leaving");
      box.append(element("p", "returns", "returns ", element("b", "", row.value)));
    } else if (row.kind !== "block") {
      innermost.append(variableBox(row));
    } else if (index > 0 || (rows.length > 1 && rows[1].kind !== "block")) {
      innermost = innermost.appendChild(element("div", "block"));
    }
  }
  return box;
}

export class EnvironmentPane {
  pane = byId("environment");
  /** It lasts from step to step. */
  near = NEAR_CALLS;
  /**
   * The boxes that are drawn, by what they show. Most stay from one step to the next.
   * @type {Map<string, HTMLElement>}
   */
  boxes = new Map();

  forget() {
    this.near = NEAR_CALLS;
  }

  /** @param {import("./run.js").Moment} moment @param {boolean} namesFile */
  draw(moment, namesFile) {
    this.fill(moment, namesFile);
    reveal(this.pane, this.pane.querySelector(".running"));
    reveal(this.pane, this.pane.querySelector(".leaving"));
  }

  /** @param {import("./run.js").Moment} moment @param {boolean} namesFile */
  fill(moment, namesFile) {
    const { calls, running } = moment;
    const unfold = () => {
      this.near += MORE_CALLS;
      this.fill(moment, namesFile);
    };
    /** @type {Map<string, HTMLElement>} */
    const boxes = new Map();
    let folded = 0;
    for (let number = 0; number < calls; number++) {
      if (Math.min(number, calls - 1 - number, Math.abs(number - running)) > this.near) {
        folded++;
        continue;
      }
      if (folded > 0)
        boxes.set(
          `before ${number}`,
          button("gap", unfold, `⋮ ${thousands(folded)} more ${folded === 1 ? "call" : "calls"}`),
        );
      folded = 0;
      const rows = moment.call(number);
      const key = JSON.stringify([number, number === running, namesFile, rows]);
      boxes.set(key, this.boxes.get(key) ?? callBox(rows, number === running, namesFile));
    }
    for (const [key, box] of this.boxes) if (boxes.get(key) !== box) box.remove();
    for (const [index, box] of [...boxes.values()].entries())
      if (!box.isConnected) this.pane.insertBefore(box, this.pane.children[index] ?? null);
    this.boxes = boxes;
  }
}
