// The latest marks of a file of rules, with a verdict for each form.
import { button, byId, element } from "#viewer/dom.js";

/** @typedef {import("./engine.js").Marks} Marks */

/** Colour alone would not tell them apart. @type {Record<string, string>} */
const SIGNS = { right: "✓", wrong: "✗", missing: "∅", untried: "?" };

export class Verdicts {
  /** @type {Marks | null} */
  marks = null;

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {(marks: Marks, index: number) => void} open Shows a counterexample.
   */
  constructor(desk, open) {
    this.desk = desk;
    this.open = open;
    desk.watchers.push(() => this.drawAge());
  }

  /** The marks, if they are of the very text on screen. */
  current() {
    const { name, text } = this.desk.now;
    return this.marks?.file === name && this.marks.text === text ? this.marks : null;
  }

  /** @param {Marks | null} marks */
  take(marks) {
    this.marks = marks;
    const parts = new Set(marks?.forms.map(({ part }) => part));
    byId("forms").replaceChildren(...(marks ? [...parts].map((part) => this.row(marks, part)) : []));
    this.drawAge();
  }

  /** @param {Marks} marks @param {string} part */
  row(marks, part) {
    const row = element("p", "", element("b", "", part));
    for (const { text, verdict, fault } of marks.forms.filter((form) => form.part === part)) {
      const label = [`${SIGNS[verdict]} `, element("code", "", text), ` ${verdict}`];
      const className = `verdict ${verdict}`;
      row.append(
        fault === null
          ? element("span", className, ...label)
          : button(className, () => this.open(marks, fault), ...label),
      );
    }
    return row;
  }

  drawAge() {
    const isCurrent = this.current() !== null;
    byId("verdicts").hidden = this.marks?.file !== this.desk.now.name || this.marks.forms.length === 0;
    byId("verdicts").classList.toggle("outdated", !isCurrent);
    byId("summary").textContent = isCurrent
      ? (this.marks?.summary ?? "")
      : "This is from before your last edit. Run marks it again.";
  }
}
