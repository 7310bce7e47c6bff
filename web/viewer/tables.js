// The trace and the reductions. Each shows the rows around the current step.
import { button, byId, element, reveal, thousands } from "#viewer/dom.js";

const NEAR_ROWS = 50;

/**
 * @typedef {{step: number, cells: (Node | string)[]}} TableRow
 * @typedef {{id: string, headings: string[], first: number, last: number, row: (index: number) => TableRow,
 *   before: Node | string, after: Node | string}} Table
 */

/** @param {Table} table @param {number} middle @param {number} current @param {(step: number) => void} go */
function drawTable(table, middle, current, go) {
  const [first, last] = [Math.max(table.first, middle - NEAR_ROWS), Math.min(table.last, middle + NEAR_ROWS)];
  const body = element("tbody", "");
  for (let index = first; index <= last; index++) {
    const { step, cells } = table.row(index);
    const row = element("tr", "", ...cells.map((cell) => element("td", "", cell)));
    const isFirstOfStep = index === table.first || table.row(index - 1).step !== step;
    if (step === current && isFirstOfStep) row.ariaCurrent = "step";
    row.addEventListener("click", () => go(step));
    body.append(row);
  }
  const head = element("thead", "", element("tr", "", ...table.headings.map((text) => element("th", "", text))));
  const pane = byId(table.id);
  pane.replaceChildren(element("table", "", head, body));
  const fold = (/** @type {number} */ index, /** @type {string} */ label) =>
    button("gap", () => drawTable(table, index, current, go), label);
  if (first > table.first) pane.prepend(fold(first, `${thousands(first - table.first)} earlier`));
  else pane.prepend(table.before);
  if (last < table.last) pane.append(fold(last, `${thousands(table.last - last)} later`));
  else pane.append(table.after);
  reveal(pane, body.children[Math.max(0, middle - first)]?.firstElementChild);
}

/**
 * What stands around the rows that `run` holds.
 * @param {import("./run.js").Run} run @param {string} ending @param {(step: number) => void} go
 */
function edges(run, ending, go) {
  return {
    before: run.first > 0 ? button("gap", () => go(run.first), "earlier steps") : "",
    after: run.end < run.last ? button("gap", () => go(run.end), "later steps") : element("p", "gap", ending),
  };
}

/** @param {import("./run.js").Run} run @param {number} current @param {(step: number) => void} go */
export function drawTrace(run, current, go) {
  /** @param {number} step */
  const row = (step) => {
    const { line, depth, text, changes, output } = run.step(step);
    const printed = output.replace(/(?<=.)\n$/, "").replaceAll("\n", "\\n");
    return { step, cells: [String(step), String(line), "  ".repeat(Math.min(depth, 8)) + text, changes, printed] };
  };
  const headings = ["step", "line", "statement", "changes", "output"];
  const ending = run.hasMore ? "The run goes on." : "";
  drawTable(
    { id: "trace", headings, first: run.first + 1, last: run.end, row, ...edges(run, ending, go) },
    current,
    current,
    go,
  );
}

/** @param {import("./run.js").Run} run @param {number} current @param {(step: number) => void} go */
export function drawReductions(run, current, go) {
  const reductions = run.reductions ?? [];
  /** @param {number} index */
  const row = (index) => {
    const { number, step, before, marked, after, rule } = reductions[index];
    const text = element("span", "", before, element("span", "next", marked), after);
    return { step, cells: [String(number), before + marked + after ? text : "(nothing left)", rule] };
  };
  const last = reductions.length - 1;
  const found = reductions.findIndex((reduction) => reduction.step >= current);
  const ending = run.hasMoreReductions ? "The page holds no more reductions; bigstep reduce shows them all." : "";
  const table = { id: "reductions", headings: ["", "text", "rule"], first: 0, last, row, ...edges(run, ending, go) };
  drawTable(table, found < 0 ? last : found, current, go);
}
