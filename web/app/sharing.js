// The dialog of Share. It makes a link of what is on the desk, and says what that leaves out.
import { byId, element } from "#viewer/dom.js";
import { changedOptions } from "./desk.js";
import { quick } from "./engine.js";
import { writeLink } from "./links.js";
import { questionToSet } from "./question.js";

export class Sharing {
  field = /** @type {HTMLInputElement} */ (byId("link"));
  isQuestion = /** @type {HTMLInputElement} */ (byId("as-question"));
  hasEntry = /** @type {HTMLInputElement} */ (byId("with-entry"));
  entry = /** @type {HTMLTextAreaElement} */ (byId("shared-entry"));
  /** How many entries were typed before the one that is offered. */
  earlierEntries = 0;

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {import("./files.js").Files} files
   * @param {import("./steps-tab.js").StepsTab} steps
   * @param {import("./prompt.js").Prompt} prompt
   */
  constructor(desk, files, steps, prompt) {
    this.desk = desk;
    this.files = files;
    this.steps = steps;
    this.prompt = prompt;
    for (const box of [this.isQuestion, this.hasEntry]) box.addEventListener("change", () => this.copy());
    this.entry.addEventListener("input", () => {
      this.hasEntry.checked = true;
      this.copy();
    });
  }

  /** Whether Steps shows an entry from the prompt. */
  showsEntry() {
    return this.desk.now.place.isShown && this.steps.isOfPrompt && !this.steps.counterexample;
  }

  question() {
    const { name, text, language } = this.desk.now;
    return language === "rules" ? questionToSet(name, text) : null;
  }

  /** The last entry is only offered, unless it is what Steps shows, or has yet to be sent. */
  async open() {
    const { history, field } = this.prompt;
    const unsent = this.showsEntry() ? "" : field.value.trim();
    // `:view` by itself is of the entry before it.
    const last = history.slice(/^:v\w*\s*$/.test(history.at(-1) ?? "") ? -2 : -1);
    this.entry.value = unsent || last.join("\n");
    this.earlierEntries = history.length - (unsent ? 0 : last.length);
    this.hasEntry.checked = this.showsEntry() || unsent !== "";
    // A teacher's file may have the model answer in it.
    this.isQuestion.checked = this.question() !== null;
    byId("offer-question").hidden = !this.isQuestion.checked;
    await this.copy();
    /** @type {HTMLDialogElement} */ (byId("sharing")).showModal();
    this.field.select();
  }

  async copy() {
    const offered = this.question();
    const question = this.isQuestion.checked ? offered : null;
    const link = question === null ? this.link() : { question };
    byId("offer-entry").hidden = question !== null;
    byId("shared-question").hidden = question === null;
    byId("shared-question").textContent = question;
    const remarks = question === null ? this.leftOut(link) : [];
    byId("left-out").replaceChildren(...remarks.map((remark) => element("p", "", `The link leaves out ${remark}.`)));
    byId("no-question").hidden = this.desk.now.language !== "rules" || offered !== null;
    this.field.value = writeLink(link);
    const copying = navigator.clipboard?.writeText(this.field.value).then(() => true);
    byId("copied").textContent = (await copying?.catch(() => false)) ? "The link is copied." : "Copy this link:";
  }

  /** @returns {Partial<import("./links.js").Link>} */
  link() {
    const { language, text, options, rules, place } = this.desk.now;
    const { x, input, isAllInput } = this.desk.answeredProgram();
    const entry = this.hasEntry.checked ? this.entry.value.trim() : "";
    const hasStep = this.showsEntry() ? entry !== "" : place.isShown && place.fault === 0 && !this.steps.isOfPrompt;
    return {
      lang: language,
      code: text,
      x,
      input,
      isAllInput,
      output: this.desk.expectedNow()?.text,
      options: changedOptions(quick.defaults(), options),
      rules: rules === null || language === "rules" ? "" : this.files.all()[rules],
      entry,
      step: hasStep ? place.step : null,
    };
  }

  /**
   * What might make the link show something else than this page does.
   * @param {Partial<import("./links.js").Link>} link
   */
  leftOut({ entry, rules, step, lang }) {
    const { now } = this.desk;
    const remarks = [];
    if (entry && this.earlierEntries > 0) {
      remarks.push("your earlier entries, and what they defined, changed or queued. Add any that this entry needs");
    }
    const files = Object.keys(this.files.all()).filter((path) => !(path in this.files.groups.Examples));
    const named = files.filter((path) => entry?.includes(path));
    if (named.length > 0)
      remarks.push(`the ${named.length > 1 ? "files" : "file"} ${named.join(", ")}. Its own has another name`);
    const mayNeedRules = lang === "cmm" || entry;
    if (now.rules !== null && mayNeedRules && !rules) remarks.push(`the rules of ${now.rules}`);
    if (now.place.isShown && step === null) remarks.push("what Steps is showing");
    return remarks;
  }
}
