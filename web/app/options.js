// The menus of options and of rules.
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

/** @param {import("./desk.js").Desk} desk @param {import("./files.js").Files} files */
export function connectOptionMenus(desk, files) {
  const choices = quick.choices();
  byId("option-help").textContent = NO_HELP;
  for (const name of Object.keys(OPTIONS).filter((name) => name in choices)) {
    const menu = addMenu(name);
    menu.append(...choices[name].map((word) => new Option(word, word)));
    menu.addEventListener("change", () => desk.change(desk.withOptions({ [name]: menu.value })));
    desk.watchers.push(() => {
      menu.value = desk.now.options[name];
    });
  }

  // Unlike `:rules FILE`, this does not mark them, which would give an exercise away.
  const menu = addMenu("rules");
  menu.addEventListener("change", () => files.useAsRules(menu.value || null));
  let listed = "";
  desk.watchers.push(() => {
    const { rules } = desk.now;
    const others = Object.keys(files.offered).filter((path) => !(path in files.groups.Exercises));
    const paths = [...files.ownNames(), ...others];
    // A menu that is open would close.
    if (JSON.stringify([paths, rules]) !== listed) {
      listed = JSON.stringify([paths, rules]);
      const named = new Set([
        ...paths.filter((path) => quick.language(path, "") === "rules"),
        ...(rules ? [rules] : []),
      ]);
      menu.replaceChildren(new Option("standard", ""), ...[...named].map((path) => new Option(path, path)));
    }
    menu.value = rules ?? "";
  });
}

/** @param {string} name */
function addMenu(name) {
  const [label, meaning] = OPTIONS[name];
  const menu = Object.assign(document.createElement("select"), { ariaLabel: label, title: meaning });
  const labelled = element("label", "", label, menu);
  const explain = () => byId("option-help").replaceChildren(element("b", "", `${label}. `), meaning);
  for (const event of ["pointerenter", "focusin"]) labelled.addEventListener(event, explain);
  byId("options").append(labelled);
  return menu;
}
