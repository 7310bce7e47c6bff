// The ways to move through a run: buttons, keys, the slider and the address.
import { byId } from "./dom.js";

/** @type {Record<string, string>} */
const KEYS = { Home: "first", ArrowLeft: "back", ArrowRight: "next", ArrowDown: "over", ArrowUp: "out", End: "last" };

/** The first step after `from` that is no deeper than `depth`. @param {import("./run.js").Run} run @param {number} from @param {number} depth */
function nextAtDepth(run, from, depth) {
  let step = from + 1;
  while (step < run.last && run.step(step).depth > depth) step++;
  return step;
}

/**
 * The next step on a line, going round to the start if need be; or `from`, if the line has none.
 * @param {import("./run.js").Run} run @param {number} from @param {number} source @param {number} line
 */
export function nextOnLine(run, from, source, line) {
  for (let distance = 0; distance < run.last; distance++) {
    const number = ((from + distance) % run.last) + 1;
    const step = run.step(number);
    if (step.line === line && step.place.source === source) return number;
  }
  return from;
}

export function stepInAddress() {
  return Number.parseInt(new URLSearchParams(location.hash.slice(1)).get("step") ?? "", 10) || 0;
}

/** @param {import("./run.js").Run} run @param {() => number} current @param {(step: number) => void} go */
export function connectControls(run, current, go) {
  /** @type {Record<string, (from: number) => number>} */
  const moves = {
    first: () => 0,
    back: (from) => from - 1,
    next: (from) => from + 1,
    over: (from) => nextAtDepth(run, from, run.step(from).depth),
    out: (from) => nextAtDepth(run, from, run.step(from).depth - 1),
    last: () => run.last,
  };
  for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => go(move(current())));
  document.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.target === byId("to-line")) return;
    event.preventDefault();
    go(moves[KEYS[event.key]](current()));
  });
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  slider.max = String(run.last);
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  window.addEventListener("hashchange", () => go(stepInAddress()));
}

/** @param {import("./run.js").Run} run @param {number} step @param {string} status */
export function drawControls(run, step, status) {
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  slider.valueAsNumber = step;
  slider.ariaValueText = `${status}: ${run.step(step).text}`;
  byId("status").textContent = status;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(step === 0);
  for (const id of ["next", "over", "out", "last"]) byId(id).ariaDisabled = String(step === run.last);
  try {
    history.replaceState(null, "", `#step=${step}`);
  } catch {
    // Some browsers refuse this while a key repeats quickly. The next step mends the address.
  }
}
