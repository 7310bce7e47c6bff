// The fields that go with a program: its X, its input, and the output that it should have.
import { byId } from "#viewer/dom.js";

/**
 * @param {import("./desk.js").Desk} desk
 * @param {(values: Partial<import("./desk.js").Values>) => void} change
 * @param {() => void} run
 */
export function connectFields(desk, change, run) {
  const x = /** @type {HTMLInputElement} */ (byId("x"));
  const input = /** @type {HTMLTextAreaElement} */ (byId("input"));
  x.addEventListener("input", () => change({ x: x.value }));
  x.addEventListener("keydown", ({ key, ctrlKey }) => key === "Enter" && !ctrlKey && run());
  input.addEventListener("input", () => change({ input: input.value }));
  byId("forget-expected").addEventListener("click", () => change({ expected: null }));
  desk.watchers.push(() => {
    const { now } = desk;
    if (x.value !== now.x) x.value = now.x;
    if (input.value !== now.input) input.value = now.input;
    x.disabled = !desk.takesX();
    byId("expected").hidden = desk.expectedNow() === null;
    byId("expected-name").textContent = now.expected?.name ?? "";
    byId("fields").hidden = now.language === "rules";
    byId("signs").hidden = byId("marking").hidden = now.language !== "rules";
  });
}
