// The menus of options. Each only types a command, and shows what the session says.
import { byId, element } from "#viewer/dom.js";
import { quick } from "./engine.js";

/** Each option's label, and what it means. @type {Record<string, [string, string]>} */
export const OPTIONS = {
  course: [
    "Course form",
    "On allows only what the course's own language has, and behaves as that does: " +
      "in xy, assignment is lazy and operators group to the right.",
  ],
  edition: [
    "C-- edition",
    "In the edition of 2018, an int never converts to a double, and == binds more loosely than <.",
  ],
  call: [
    "Call by",
    "By value, an argument is evaluated before the call; " +
      "by name, at each use of its parameter; by need, at the first use.",
  ],
  shortcut: [
    "Shortcut",
    "On, && and || (and, or in SIMP) stop as soon as they know the answer. Off, they evaluate every operand.",
  ],
  order: ["Order", "Left evaluates operands and arguments from first to last, and right from last to first."],
  assign: [
    "Assignment",
    "Lazy stores the error of an xy or SIMP assignment as ⊥ until the value is needed. " +
      "Auto is lazy only in the course's xy.",
  ],
  rules: [
    "C-- rules",
    "C-- programs run, and are derived, by the inference rules in this file. " +
      "The standard rules cover what it leaves out.",
  ],
};
const NO_HELP = "Point at an option, or choose it, to see what it means.";

export class OptionMenus {
  /** @type {Map<string, HTMLSelectElement>} */
  menus = new Map();

  /** @param {(name: string, value: string) => void} set The value of the standard rules is empty. */
  constructor(set) {
    const [choices, help] = [quick.choices(), byId("option-help")];
    help.textContent = NO_HELP;
    for (const [name, [label, meaning]] of Object.entries(OPTIONS)) {
      const menu = Object.assign(document.createElement("select"), { ariaLabel: label, title: meaning });
      menu.append(...(choices[name] ?? []).map((word) => new Option(word, word)));
      menu.addEventListener("change", () => set(name, menu.value));
      const labelled = element("label", "", label, menu);
      for (const event of ["pointerenter", "focusin"])
        labelled.addEventListener(event, () => help.replaceChildren(element("b", "", `${label}. `), meaning));
      byId("options").append(labelled);
      this.menus.set(name, menu);
    }
  }

  /** @param {import("./engine.js").State} state @param {string[]} paths Of all the files. */
  draw({ options, rules }, paths) {
    const files = [
      ...new Set([...paths.filter((path) => quick.language(path, "") === "rules"), ...(rules ? [rules] : [])]),
    ];
    const ruleMenu = this.menus.get("rules");
    const listed = [...(ruleMenu?.options ?? [])].map(({ value }) => value);
    // A menu that is open would close.
    if (listed.join("\n") !== ["", ...files].join("\n") || listed.length === 0) {
      ruleMenu?.replaceChildren(new Option("standard", ""), ...files.map((path) => new Option(path, path)));
    }
    for (const [name, menu] of this.menus) menu.value = name === "rules" ? (rules ?? "") : options[name];
  }
}
