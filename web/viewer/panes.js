// Resizing the panes, and giving one the whole window.
import { byId } from "#viewer/dom.js";

/** In pixels: the least that a pane keeps, and what an arrow key moves a divider by. */
const SMALLEST = 80;
const NUDGE = 30;
/** @type {Record<string, number>} */
const DIRECTIONS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** Lets `divider` share out the room of the two panes beside it. @param {HTMLElement} divider */
function connectDivider(divider) {
  const isUpright = divider.ariaOrientation === "vertical";
  const [before, after] = /** @type {HTMLElement[]} */ ([divider.previousElementSibling, divider.nextElementSibling]);
  const extent = (/** @type {HTMLElement} */ pane) => (isUpright ? pane.offsetWidth : pane.offsetHeight);
  const growth = (/** @type {HTMLElement} */ pane) => Number(getComputedStyle(pane).flexGrow);
  /** @param {number} pixels Of the first pane. */
  const resize = (pixels) => {
    const [room, total] = [extent(before) + extent(after), growth(before) + growth(after)];
    const share = Math.max(SMALLEST, Math.min(room - SMALLEST, pixels)) / room;
    before.style.flexGrow = String(total * share);
    after.style.flexGrow = String(total * (1 - share));
    divider.ariaValueNow = String(Math.round(100 * share));
  };
  divider.addEventListener("pointerdown", (event) => {
    divider.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    const { left, top } = before.getBoundingClientRect();
    if (divider.hasPointerCapture(pointerId)) resize(isUpright ? clientX - left : clientY - top);
  });
  divider.addEventListener("keydown", (event) => {
    if (!(event.key in DIRECTIONS) || event.altKey) return;
    event.preventDefault();
    resize(extent(before) + NUDGE * DIRECTIONS[event.key]);
  });
}

export function connectPanes() {
  for (const divider of document.querySelectorAll("[role=separator]"))
    connectDivider(/** @type {HTMLElement} */ (divider));
  const maximise = (/** @type {boolean} */ isOn) => {
    byId("panes").classList.toggle("maximised", isOn);
    byId("maximise").ariaPressed = String(isOn);
  };
  byId("maximise").addEventListener("click", () => maximise(byId("maximise").ariaPressed !== "true"));
  document.addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && !document.querySelector("dialog[open]") && maximise(false),
  );
}
