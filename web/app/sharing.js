// The dialog of Share.
import { byId } from "#viewer/dom.js";
import { writeLink } from "./links.js";

export class Sharing {
  field = /** @type {HTMLInputElement} */ (byId("link"));
  hasEntry = /** @type {HTMLInputElement} */ (byId("with-entry"));
  entry = /** @type {HTMLTextAreaElement} */ (byId("shared-entry"));
  /** @type {import("./links.js").Link | null} */
  link = null;
  /** Whether its step is one of the entry's. */
  isStepOfEntry = false;

  constructor() {
    this.hasEntry.addEventListener("change", () => this.copy());
    this.entry.addEventListener("input", () => {
      this.hasEntry.checked = true;
      this.copy();
    });
  }

  /**
   * The link's entry is only offered, unless it `isWanted`.
   * @param {import("./links.js").Link} link
   * @param {boolean} isWanted
   * @param {boolean} isStepOfEntry
   */
  async open(link, isWanted, isStepOfEntry) {
    [this.link, this.isStepOfEntry, this.entry.value, this.hasEntry.checked] = [
      link,
      isStepOfEntry,
      link.entry,
      isWanted,
    ];
    await this.copy();
    /** @type {HTMLDialogElement} */ (byId("sharing")).showModal();
    this.field.select();
  }

  async copy() {
    if (!this.link) return;
    const entry = this.hasEntry.checked ? this.entry.value.trim() : "";
    this.field.value = writeLink({
      ...this.link,
      entry,
      step: this.isStepOfEntry && entry === "" ? null : this.link.step,
    });
    const copied = await navigator.clipboard?.writeText(this.field.value).then(
      () => true,
      () => false,
    );
    byId("copied").textContent = copied ? "The link is copied." : "Copy this link:";
  }
}
