// The pane of a derivation. It draws as much around the current judgement as fits, however large the whole is.
import { button, byId, element, reveal, thousands } from "#viewer/dom.js";
import { Folds } from "#viewer/folds.js";
import { drawLegend, Legend } from "#viewer/legend.js";
import { judgementText, Proofs } from "#viewer/proofs.js";
import { NO_TREE } from "#viewer/run.js";

/** The first that fits is drawn. @type {import("./proofs.js").Detail[]} */
const DETAILS = [
  { hasRoom: true, opened: 2, near: 2, isBrief: false, wraps: false },
  { hasRoom: false, opened: 0, near: 2, isBrief: false, wraps: false },
  { hasRoom: false, opened: 0, near: 1, isBrief: true, wraps: false },
  { hasRoom: false, opened: 0, near: 1, isBrief: true, wraps: true },
  { hasRoom: false, opened: 0, near: 0, isBrief: true, wraps: false },
];
/** In pixels: the smallest letters that fitting makes, the range of zooming, and a pane that counts as narrow. */
const SMALLEST_FITTED = 12;
const [SMALLEST, LARGEST] = [5, 48];
const NARROW = 560;
/** The levels that each click below the tree adds. */
const MORE_LEVELS = 6;

/** @param {Element} row */
function isStacked({ firstElementChild: first, lastElementChild: last }) {
  return first !== null && last !== null && last.getBoundingClientRect().top >= first.getBoundingClientRect().bottom;
}

export class DerivationPane {
  pane = byId("derivation");
  folds = new Folds(NO_TREE);
  /** @type {Legend | null} */
  legend = null;
  /** Whether what is left out of the tree can be had by going there. */
  hasRest = false;
  /** @type {(rule: string) => string[]} */
  generalForms = () => [];
  /** The size of the letters, and whether the user chose it. */
  size = 16;
  isZoomed = false;
  /** How many times larger the user has made it. */
  scale = 1;
  /** The pane's width and height when it was last drawn. */
  drawnFor = "";
  /** @type {HTMLElement | null} */
  drawing = null;
  /** @type {number | null} */
  pointed = null;

  /**
   * @param {boolean} isTyping
   * @param {(step: number) => void} go @param {(place: import("./run.js").Place | null) => void} markSource
   */
  constructor(isTyping, go, markSource) {
    this.isTyping = isTyping;
    this.go = go;
    this.markSource = markSource;
  }

  /** @param {import("./run.js").Tree} tree @param {boolean} hasRest @param {(rule: string) => string[]} generalForms */
  hold(tree, hasRest, generalForms) {
    this.generalForms = generalForms;
    this.folds.tree = tree;
    [this.folds.path, this.drawing] = [[], null];
    this.folds.all.clear();
    this.hasRest = hasRest;
    this.legend = null;
  }

  /** Opens the tree along the path to `current`. @param {number} current */
  show(current) {
    if (this.folds.tree.size === 0) return this.pane.replaceChildren();
    const { folds, pane } = this;
    // Drawing all of it again would take long, and change only the mark.
    const isDrawn = folds.isAmongAll(current) && this.drawing?.parentNode === pane && this.drawnFor === this.paneSize();
    folds.follow(current);
    if (isDrawn && this.drawn("judgement", current)) this.markCurrent(null);
    else this.redraw(null);
  }

  /** @param {number | null} factor Null fits the tree to the pane again. */
  zoom(factor) {
    const size = Math.max(SMALLEST, Math.min(LARGEST, this.size * (factor ?? 1)));
    this.isZoomed = factor !== null;
    this.scale = this.isZoomed ? (this.scale * size) / this.size : 1;
    this.size = size;
    this.redraw(null);
  }

  followPaneSize() {
    if (this.pane.offsetWidth > 0 && this.drawnFor !== this.paneSize()) this.redraw(null);
  }

  paneSize() {
    return `${this.pane.offsetWidth} ${this.pane.offsetHeight}`;
  }

  toggleAll() {
    const wasUnfolded = this.folds.isAllUnfolded;
    this.folds.forget();
    if (!wasUnfolded) this.folds.unfoldAll();
    this.redraw(null);
  }

  /** Draws it with the element of this `id` in view, or else the current judgement. @param {string | null} id */
  redraw(id) {
    const { pane, folds } = this;
    if (folds.path.length === 0) return;
    const focused = pane.contains(document.activeElement) ? document.activeElement : null;
    // The legend and the rule grow with the tree, but are too small to shrink with it.
    byId("deriving").style.setProperty("--zoom", String(Math.max(1, this.scale)));
    this.drawing = this.fit();
    // Premises that had to go under one another are boxed, or one would pass for a premise of the next.
    for (const row of [...this.drawing.querySelectorAll(".premises")].filter(isStacked)) row.classList.add("stacked");
    this.drawnFor = this.paneSize();
    const target = this.markCurrent(id);
    if (focused && focused !== pane) (document.getElementById(focused.id) ?? target)?.focus({ preventScroll: true });
  }

  /** The element for a part of a judgement. @param {"judgement" | "fold"} part @param {number} id */
  drawn(part, id) {
    return document.getElementById(`${part}-${this.folds.tree.key(id)}`);
  }

  /** Gives the element that it has brought into view, as `redraw` does. @param {string | null} id */
  markCurrent(id) {
    const { pane, folds } = this;
    const current = this.drawn("judgement", folds.path[0]);
    pane.querySelector("[aria-current]")?.removeAttribute("aria-current");
    if (current) current.ariaCurrent = this.isTyping ? "true" : "step";
    const target = id ? document.getElementById(id) : current;
    // The last of these wins, if they do not all fit.
    const around = id ? [] : [this.drawn("fold", folds.path[folds.enclosingLevel()]), current?.parentElement];
    for (const part of [...around, target]) reveal(pane, part);
    this.pointed = null;
    this.explain(folds.path[0]);
    byId("fit").ariaPressed = String(!this.isZoomed);
    byId("unfold").ariaPressed = String(folds.isAllUnfolded);
    return target;
  }

  /**
   * Tries less and less detail until the tree fits in letters that can be read. The last is wrapped if even that is too
   * wide.
   */
  fit() {
    const { pane, folds } = this;
    const largest = this.isZoomed ? this.size : Number.parseFloat(getComputedStyle(pane).fontSize);
    const smallest = this.isZoomed ? this.size : SMALLEST_FITTED;
    const isNarrow = pane.clientWidth < NARROW;
    if (this.legend?.isNarrow !== isNarrow) this.legend = new Legend(folds.tree, this.isTyping ? "Γ" : "γ", isNarrow);
    const isAsked = folds.isAllUnfolded || folds.listed.size > 0 || folds.extraLevels > 0;
    let whole = pane;
    for (const detail of isAsked ? DETAILS.slice(1, 2) : DETAILS) {
      whole = this.whole(this.legend, detail);
      this.size = detail.wraps ? smallest : largest;
      whole.style.fontSize = `${this.size}px`;
      whole.classList.toggle("wraps", detail.wraps);
      pane.replaceChildren(whole);
      const room = pane.getBoundingClientRect();
      // On a phone the pane grows with the tree, so the screen is the limit.
      if (detail.wraps && whole.offsetHeight <= Math.min(room.height, innerHeight / 4)) break;
      if (detail.wraps) continue;
      const share = Math.min(
        room.width / (whole.offsetWidth + 2),
        isAsked ? 1 : room.height / (whole.offsetHeight + 2),
      );
      // Borders and small letters do not shrink quite in step.
      const size = share >= 1 ? largest : largest * share * 0.97;
      this.size = Math.max(smallest, size);
      if (size >= smallest) break;
    }
    whole.style.fontSize = `${this.size}px`;
    whole.classList.add("wraps");
    return whole;
  }

  /** @param {Legend} legend @param {import("./proofs.js").Detail} detail */
  whole(legend, detail) {
    const { folds, isTyping, hasRest, go } = this;
    const owner = { isTyping, hasRest, go, redraw: this.redraw.bind(this), point: this.point.bind(this) };
    const level = folds.lowestLevel(detail.hasRoom);
    const whole = element("div", "whole", new Proofs(folds, legend, detail, owner).draw(folds.at(level)));
    const hidden = folds.path.length - 1 - level;
    const extend = () => {
      folds.extraLevels += MORE_LEVELS;
      this.redraw(`judgement-${folds.tree.key(folds.path[level])}`);
    };
    if (hidden > 0) whole.append(button("gap", extend, `⋮ ${thousands(hidden)} more down to the root`));
    return whole;
  }

  /** @param {number | null} id */
  point(id) {
    if (id !== null && id === this.pointed) return;
    this.pointed = id;
    if (id !== null) this.explain(id);
    this.markSource(id === null ? null : this.folds.tree.judgement(id).place);
  }

  /**
   * Shows the rule in general form, this use of it with nothing shortened, and what the names stand for.
   * @param {number} id
   */
  explain(id) {
    const { tree } = this.folds;
    const judgement = tree.judgement(id);
    const whole = judgementText(judgement, this.isTyping);
    const side = judgement.side ? `  where  ${judgement.side}` : "";
    const forms = this.generalForms(judgement.rule).map((form) => element("span", "form", form));
    byId("rule").replaceChildren(
      ...forms,
      element("span", "use", element("b", "", judgement.rule), `  ${whole}${side}`),
    );
    drawLegend(byId("legend"), this.pane, this.drawn("judgement", id));
  }
}
