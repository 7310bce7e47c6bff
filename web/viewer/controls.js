// The ways to move through a run: buttons, keys and the slider.
import { byId } from "#viewer/dom.js";

/** @type {Record<string, string>} */
const KEYS = { Home: "first", ArrowLeft: "back", ArrowRight: "next", ArrowDown: "over", ArrowUp: "out", End: "last" };

/** @param {(step: number) => void} go @param {Record<string, () => void>} moves Each is named after its button. */
export function connectControls(go, moves) {
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  const field = /** @type {HTMLInputElement} */ (byId("to-step"));
  field.addEventListener("keydown", ({ key }) => {
    // The status has commas in its numbers.
    const digits = field.value.replace(/[\s,]/g, "");
    if (key !== "Enter" || !/^\d+$/.test(digits)) return;
    go(Number(digits));
    // The arrow keys then go on from there.
    field.value = "";
    slider.focus({ preventScroll: true });
  });
  byId("to-failure").addEventListener("click", moves.last);
  for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
  document.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    const isHidden = slider.offsetParent === null || document.querySelector("dialog[open]") !== null;
    if (isTyping || isHidden || event.defaultPrevented) return;
    event.preventDefault();
    moves[KEYS[event.key]]();
  });
}

/** @param {number} step @param {number} last @param {string} status @param {string} text */
export function drawControls(step, last, status, text) {
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  slider.max = String(last);
  slider.valueAsNumber = step;
  slider.ariaValueText = `${status}: ${text}`;
  byId("status").textContent = status;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(step === 0);
  for (const id of ["next", "over", "out", "last"]) byId(id).ariaDisabled = String(step === last);
}
