// A derivation as a tree. Only the part around the current judgement is drawn, however large the whole is.
import { button, byId, element, reveal, thousands } from "#viewer/dom.js";
import { generalForms } from "#viewer/rules.js";
import { NO_TREE } from "#viewer/run.js";

/** Levels that are drawn below the current judgement, and that each click below the tree adds. */
const LEVELS_BELOW = 3;
const MORE_LEVELS = 6;
/** Premises drawn on either side of the one that leads to the current judgement. */
const NEAR_PREMISES = 6;

export class DerivationPane {
  pane = byId("derivation");
  current = 0;
  below = LEVELS_BELOW;
  /** From the current judgement down to the root. @type {number[]} */
  path = [];
  /** @type {Set<number>} */
  unfolded = new Set();
  /** The judgements of which every premise is drawn. @type {Set<number>} */
  widened = new Set();

  /** @type {import("./run.js").Tree} */
  tree = NO_TREE;
  /** Whether what is left out of it can be had by going there. */
  hasRest = false;
  /** @type {import("./run.js").NamedRule[]} */
  rules = [];

  /**
   * @param {boolean} isTyping
   * @param {(step: number) => void} go @param {(place: import("./run.js").Place | null) => void} point
   */
  constructor(isTyping, go, point) {
    this.isTyping = isTyping;
    this.go = go;
    this.point = point;
  }

  /** @param {import("./run.js").Tree} tree @param {boolean} hasRest */
  hold(tree, hasRest) {
    this.tree = tree;
    this.hasRest = hasRest;
    this.widened.clear();
  }

  /** Opens the tree along the path to `current`. @param {number} current */
  show(current) {
    if (this.tree.isEmpty) return this.pane.replaceChildren();
    this.current = current;
    this.below = LEVELS_BELOW;
    this.path = [current];
    for (let id = current; id > 0; this.path.push(id)) id = this.tree.parent(id);
    this.unfolded = new Set([...this.path, ...this.tree.premises(current).slice(0, 2)]);
    this.draw(`judgement-${current}`);
    this.explain(current);
  }

  /** Draws it again, with the element of this `id` in view, and with the keyboard if that was in the tree. @param {string} id */
  draw(id) {
    const hadFocus = this.pane.contains(document.activeElement);
    const level = Math.min(this.below, this.path.length - 1);
    const whole = element("div", "whole", this.proof(this.path[level]));
    const hidden = this.path.length - 1 - level;
    if (hidden > 0) {
      const extend = () => {
        this.below += MORE_LEVELS;
        this.draw(`judgement-${this.path[level]}`);
      };
      whole.append(button("gap", extend, `⋮ ${thousands(hidden)} more down to the root`));
    }
    this.pane.replaceChildren(whole);
    const target = document.getElementById(id);
    reveal(this.pane, target);
    if (hadFocus) target?.focus({ preventScroll: true });
  }

  /** @param {number} id @returns {HTMLElement} */
  proof(id) {
    const judgement = this.tree.judgement(id);
    const above = element("div", "premises");
    const proof = element("div", "proof", this.conclusion(id, judgement), above);
    if (this.tree.premises(id).length === 0) {
      proof.append(element("span", "name", judgement.rule));
    } else {
      const isOpen = this.unfolded.has(id);
      const toggle = () => {
        if (!this.unfolded.delete(id)) this.unfolded.add(id);
        this.draw(`fold-${id}`);
      };
      const name = button("name", toggle, `${judgement.rule} ${isOpen ? "−" : "+"}`);
      name.id = `fold-${id}`;
      name.ariaExpanded = String(isOpen);
      name.ariaLabel = `premises of ${judgement.rule}`;
      proof.append(name);
      if (isOpen) this.addPremises(id, above);
      else above.append(Object.assign(button("unfold", toggle, "⋮"), { tabIndex: -1, ariaHidden: "true" }));
    }
    if (judgement.cutAt > 0 && this.hasRest) above.append(button("gap", () => this.go(judgement.cutAt), "other steps"));
    else if (judgement.cutAt > 0) above.append(element("span", "gap", "not recorded"));
    return proof;
  }

  /** @param {number} id @param {HTMLElement} above */
  addPremises(id, above) {
    const premises = this.tree.premises(id);
    const middle = Math.max(0, premises.indexOf(this.path[this.path.indexOf(id) - 1]));
    const near = this.widened.has(id) ? premises.length : NEAR_PREMISES;
    const [first, end] = [Math.max(0, middle - near), middle + near + 1];
    const widen = () => {
      this.widened.add(id);
      this.draw(`fold-${id}`);
    };
    if (first > 0) above.append(button("gap", widen, `${thousands(first)} more`));
    for (const premise of premises.slice(first, end)) above.append(this.proof(premise));
    if (end < premises.length) above.append(button("gap", widen, `${thousands(premises.length - end)} more`));
  }

  /** @param {number} id @param {import("./run.js").Judgement} judgement */
  conclusion(id, judgement) {
    const drawn = button("judgement", () => this.isTyping || this.go(judgement.step), ...this.pieces(judgement));
    drawn.id = `judgement-${id}`;
    if (id === this.current && !this.isTyping) drawn.ariaCurrent = "step";
    for (const event of ["pointerenter", "focus"]) {
      drawn.addEventListener(event, () => {
        this.explain(id);
        this.point(judgement.place);
      });
    }
    for (const event of ["pointerleave", "blur"]) drawn.addEventListener(event, () => this.point(null));
    return drawn;
  }

  /** @param {import("./run.js").Judgement} judgement */
  pieces({ context, subject, result, environment }) {
    const left = [element("span", "context", context), " ⊢ ", element("span", "subject", subject)];
    const value = element("span", result === "stuck" ? "result stuck" : "result", result);
    const after = element("span", "context", environment);
    if (this.isTyping) return [...left, " ", value];
    return result && environment ? [...left, " ⇓ ⟨", value, "; ", after, "⟩"] : [...left, " ⇓ ", value, after];
  }

  /** Shows the rule in general form, and then this use of it, with nothing shortened. @param {number} id */
  explain(id) {
    const judgement = this.tree.judgement(id);
    const whole = element("span", "", ...this.pieces(judgement)).textContent;
    const side = judgement.side ? `  where  ${judgement.side}` : "";
    const forms = generalForms(judgement.rule, this.isTyping ? null : this.rules).map((form) => element("span", "form", form));
    byId("rule").replaceChildren(...forms, element("span", "use", element("b", "", judgement.rule), `  ${whole}${side}`));
  }
}
