// The dialog with a reference for a language, the options and the keys.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";
import { OPTIONS } from "./options.js";

/** It is what `:help` has. @param {string} lang */
export function showReference(lang) {
  byId("reference-text").textContent = quick.help(lang);
  const meanings = Object.values(OPTIONS).flatMap(([label, meaning]) => [
    element("dt", "", label),
    element("dd", "", meaning),
  ]);
  byId("reference-options").replaceChildren(...meanings);
  /** @type {HTMLDialogElement} */ (byId("reference")).showModal();
}
