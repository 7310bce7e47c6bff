// The menus of options. Each only types `:set`, and shows what the session says.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";

const LABELS = { course: "Course form", edition: "C-- edition", call: "Call by", shortcut: "Shortcut", order: "Order", assign: "Assignment" };

export class OptionMenus {
  /** @type {Map<string, HTMLSelectElement>} */
  menus = new Map();

  /** @param {(command: string) => void} type */
  constructor(type) {
    const choices = quick.choices();
    for (const [name, label] of Object.entries(LABELS)) {
      const menu = document.createElement("select");
      menu.append(...choices[name].map((word) => new Option(word, word)));
      menu.ariaLabel = label;
      menu.addEventListener("change", () => type(`:set ${name} ${menu.value}`));
      byId("options").append(element("label", "", label, menu));
      this.menus.set(name, menu);
    }
  }

  /** @param {Record<string, string>} options */
  draw(options) {
    for (const [name, menu] of this.menus) menu.value = options[name];
  }
}
