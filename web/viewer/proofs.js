// Draws judgements under their premises, and a loop as its rounds.
import { button, element, thousands } from "#viewer/dom.js";
import { nextRound, ownPremises, roundsOf } from "#viewer/folds.js";

/**
 * @typedef {import("./run.js").Judgement} Judgement
 * @typedef {{hasRoom: boolean, opened: number, near: number, isBrief: boolean, wraps: boolean}} Detail
 *   How much is drawn unasked: how many premises of the current judgement are `opened`, how many are drawn on either
 *   side of the way to it, whether those go without their environments, and whether they may go under one another.
 * @typedef {{redraw: (id: string) => void, go: (step: number) => void, point: (id: number | null) => void,
 *   isTyping: boolean, hasRest: boolean}} Owner `hasRest` is whether what is left out can be had by going there.
 */

/** The premises of the current judgement that are drawn unasked, and the rounds of a loop that one list has. */
const MOST_PREMISES = 7;
const MOST_ROUNDS = 30;

/**
 * The parts of a judgement, with or without its environments.
 * @param {Judgement} judgement
 * @param {(className: string, text: string) => Node | string} piece
 * @param {boolean} isTyping
 */
function pieces({ context, subject, result, environment }, piece, isTyping, isBrief = false) {
  const left = isBrief ? [piece("subject", subject)] : [piece("context", context), " ⊢ ", piece("subject", subject)];
  const value = element("span", result === "stuck" ? "result stuck" : "result", result);
  if (isTyping && environment && !isBrief) {
    const turnstile = result ? [" ⊢", element("sub", "", result), " "] : [" ⊢ "];
    return [piece("context", context), ...turnstile, piece("subject", subject), " ⇒ ", piece("context", environment)];
  }
  if (isTyping) return environment ? left : [...left, " ", value];
  if (isBrief) return result ? [...left, " ⇓ ", value] : left;
  if (!environment) return [...left, " ⇓ ", value];
  const after = piece("context", environment);
  return result ? [...left, " ⇓ ⟨", value, "; ", after, "⟩"] : [...left, " ⇓ ", after];
}

/** With nothing shortened. @param {Judgement} judgement @param {boolean} isTyping */
export function judgementText(judgement, isTyping) {
  return element("span", "", ...pieces(judgement, (_, text) => text, isTyping)).textContent;
}

export class Proofs {
  /**
   * @param {import("./folds.js").Folds} folds
   * @param {import("./legend.js").Legend} legend
   * @param {Detail} detail
   * @param {Owner} owner
   */
  constructor(folds, legend, detail, owner) {
    this.folds = folds;
    this.tree = folds.tree;
    this.legend = legend;
    this.detail = detail;
    this.owner = owner;
    /** From the current judgement down to the lowest that is drawn. */
    this.way = folds.path.slice(0, folds.lowestLevel(detail.hasRoom) + 1);
    this.opened = new Set([...this.way, ...ownPremises(this.tree, this.way[0]).slice(0, detail.opened)]);
  }

  /** @param {number} id */
  isOpen(id) {
    return this.folds.choice(id) ?? this.opened.has(id);
  }

  /** The judgement `id`, or the loop that it starts. @param {number} id @returns {HTMLElement} */
  draw(id, isAside = false) {
    const rounds = roundsOf(this.tree, id);
    const open = rounds.filter((round) => this.isOpen(round));
    if (rounds.length === 1 || open.length === 0)
      return this.proof(id, isAside && this.detail.isBrief && open.length === 0);
    return this.loop(rounds, open);
  }

  /** A box with the `open` rounds one after another. @param {number[]} rounds @param {number[]} open */
  loop(rounds, open) {
    const { tree, folds } = this;
    const key = tree.key(rounds[0]);
    const focus = rounds.find((round) => this.way.includes(round)) ?? open[0];
    const index = rounds.indexOf(focus);
    const isListed = folds.listed.has(key);
    const start = Math.max(0, index - MOST_ROUNDS / 2);
    const drawn = isListed ? rounds.slice(start, start + MOST_ROUNDS) : open;
    const list = () => {
      if (!folds.listed.delete(key)) folds.listed.add(key);
      this.owner.redraw(`rounds-${key}`);
    };
    const lister = Object.assign(button("lister", list, "list"), {
      id: `rounds-${key}`,
      ariaExpanded: String(isListed),
      ariaLabel: "list the rounds",
    });
    const strip = element("div", "rounds", "rounds", ...this.roundButtons(rounds, index, drawn.length === 1), lister);
    const labelled = (/** @type {number} */ round) =>
      element(
        "div",
        "round",
        drawn.length > 1 ? element("small", "", this.roundName(round)) : "",
        this.proof(round, false),
      );
    return element("div", "loop", ...drawn.map(labelled), strip);
  }

  /**
   * The first round, the last, and those beside the one at `index`. Each goes to its first step.
   * @param {number[]} rounds @param {number} index @param {boolean} isAlone Whether that one is the only one drawn.
   */
  roundButtons(rounds, index, isAlone) {
    const near = new Set([rounds[0], ...rounds.slice(Math.max(0, index - 2), index + 3), rounds[rounds.length - 1]]);
    /** @type {(HTMLElement | string)[]} */
    const buttons = [];
    let expected = 1;
    for (const round of near) {
      if (this.tree.round(round) > expected) buttons.push(element("span", "", "…"));
      expected = this.tree.round(round) + 1;
      const made = button(
        isAlone && round === rounds[index] ? "shown" : "",
        () => this.goInto(round),
        this.roundName(round).replace("round ", ""),
      );
      buttons.push(Object.assign(made, { ariaLabel: this.roundName(round), id: `round-${this.tree.key(round)}` }));
    }
    if (this.tree.judgement(rounds[rounds.length - 1]).cutAt > 0) buttons.push(element("span", "", "…"));
    return buttons;
  }

  /** @param {number} round */
  goInto(round) {
    const [first] = ownPremises(this.tree, round);
    this.owner.go(this.tree.judgement(first ?? round).step);
  }

  /** The last judgement of a loop may be only its failed test. @param {number} round */
  roundName(round) {
    const isEnd = nextRound(this.tree, round) === null && /-(False|Bottom)$/.test(this.tree.judgement(round).rule);
    return isEnd ? "end" : `round ${thousands(this.tree.round(round))}`;
  }

  /** @param {number} id @param {boolean} isBrief */
  proof(id, isBrief) {
    const { tree, folds, owner } = this;
    const judgement = tree.judgement(id);
    const above = element("div", "premises");
    const proof = element("div", "proof", this.conclusion(id, judgement, isBrief), above);
    if (tree.premises(id).length === 0) {
      proof.append(element("span", "name", judgement.rule));
    } else {
      const [isOpen, key] = [this.isOpen(id), tree.key(id)];
      const toggle = () => {
        folds.chosen.set(key, !isOpen);
        owner.redraw(`fold-${key}`);
      };
      const name = button("name", toggle, `${isOpen ? "▾" : "▸"} ${judgement.rule}`);
      proof.append(
        Object.assign(name, {
          id: `fold-${key}`,
          ariaExpanded: String(isOpen),
          ariaLabel: `premises of ${judgement.rule}`,
        }),
      );
      if (isOpen) this.addPremises(id, above);
      else proof.classList.add("folded");
    }
    if (judgement.cutAt > 0 && this.isOpen(id)) {
      above.append(
        owner.hasRest
          ? button("gap", () => owner.go(judgement.cutAt), "other steps")
          : element("span", "gap", "not recorded"),
      );
    }
    return proof;
  }

  /** @param {number} id @param {HTMLElement} above */
  addPremises(id, above) {
    const { tree, folds } = this;
    const [premises, key, level] = [ownPremises(tree, id), tree.key(id), this.way.indexOf(id)];
    const onWay = level > 0 ? premises.indexOf(folds.at(level - 1)) : -1;
    let [first, end] = onWay < 0 ? [0, MOST_PREMISES] : [onWay - this.detail.near, onWay + this.detail.near + 1];
    // A premise that the user has unfolded is not put out of sight again.
    const asked = premises.flatMap((premise, index) => (folds.choice(premise) ? [index] : []));
    [first, end] = [Math.min(first, asked[0] ?? first), Math.max(end, (asked.at(-1) ?? 0) + 1)];
    if (folds.widened.has(key)) [first, end] = [0, premises.length];
    const widen = () => {
      folds.widened.add(key);
      this.owner.redraw(`fold-${key}`);
    };
    if (first > 0) above.append(button("gap", widen, `${thousands(first)} more`));
    for (const premise of premises.slice(Math.max(0, first), end)) above.append(this.draw(premise, onWay >= 0));
    if (end < premises.length) above.append(button("gap", widen, `${thousands(premises.length - end)} more`));
    const next = nextRound(tree, id);
    if (next !== null) above.append(button("gap", () => this.goInto(next), this.roundName(next)));
  }

  /** @param {number} id @param {Judgement} judgement @param {boolean} isBrief */
  conclusion(id, judgement, isBrief) {
    const { isTyping, go, point } = this.owner;
    const parts = pieces(judgement, (className, text) => this.legend.piece(className, text), isTyping, isBrief);
    const drawn = button("judgement", () => isTyping || go(judgement.step), ...parts);
    drawn.id = `judgement-${this.tree.key(id)}`;
    // A pointer that rests where a judgement comes to be drawn is not pointing at it.
    for (const event of ["pointermove", "focus"]) drawn.addEventListener(event, () => point(id));
    for (const event of ["pointerleave", "blur"]) drawn.addEventListener(event, () => point(null));
    return drawn;
  }
}
