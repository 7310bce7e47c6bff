// Which judgements of a derivation are drawn: those around the current one, and those that the user has unfolded.

/** @typedef {import("./run.js").Tree} Tree */

/** "Unfold all" stops at this many judgements or levels, so that a step is still drawn quickly. */
const MOST_UNFOLDED = 200;
const MOST_LEVELS_UNFOLDED = 20;
/** The levels that are drawn below the current judgement even if its statement is nearer, and the most that are. */
const LEVELS_BELOW = 3;
const MOST_LEVELS_BELOW = 8;

/** The same loop again, if that is the last premise of `id`. @param {Tree} tree @param {number} id */
export function nextRound(tree, id) {
  const last = tree.premises(id).at(-1);
  return last !== undefined && tree.firstRound(last) !== last ? last : null;
}

/**
 * The rounds of the loop whose first is `id`. Anything else is its only round.
 * @param {Tree} tree
 * @param {number} id
 */
export function roundsOf(tree, id) {
  const rounds = [id];
  for (let next = nextRound(tree, id); next !== null; next = nextRound(tree, next)) rounds.push(next);
  return rounds;
}

/** The premises of `id`, but for the rest of its loop. @param {Tree} tree @param {number} id */
export function ownPremises(tree, id) {
  return nextRound(tree, id) === null ? tree.premises(id) : tree.premises(id).slice(0, -1);
}

export class Folds {
  /** From the current judgement down to the root. Of a loop, it has only the current round. @type {number[]} */
  path = [];
  /** How many levels the user has added below. */
  extraLevels = 0;
  /** What the user has unfolded or folded, by key. It lasts from step to step. @type {Map<number, boolean>} */
  chosen = new Map();
  /** The keys of the judgements of which every premise, or every round, is drawn. @type {Set<number>} */
  widened = new Set();
  /** @type {Set<number>} */
  listed = new Set();
  isAllUnfolded = false;
  /**
   * What "Unfold all" opens, each with its height above the judgement that it starts from.
   * @type {Map<number, number>}
   */
  all = new Map();
  rootOfAll = 0;

  /** @param {Tree} tree */
  constructor(tree) {
    this.tree = tree;
  }

  /** Opens the way to `current`. @param {number} current */
  follow(current) {
    const { tree } = this;
    this.path = [current];
    for (let id = tree.firstRound(current); id > 0; id = tree.firstRound(tree.parent(id)))
      this.path.push(tree.parent(id));
    for (const id of this.path.slice(0, this.lowestLevel(true) + 1))
      if (this.chosen.get(tree.key(id)) === false) this.chosen.delete(tree.key(id));
    if (this.isAllUnfolded && !this.isAmongAll(current)) this.unfoldAll();
  }

  /** Whether "Unfold all" has already opened `id` and its premises. @param {number} id */
  isAmongAll(id) {
    return this.isOfAll(id) && this.tree.premises(id).every((premise) => this.all.has(premise));
  }

  /** The level of the statement that the current judgement is part of; or in a function's body, of the call. */
  enclosingLevel() {
    let isPastStatement = false;
    for (const [level, id] of this.path.slice(0, MOST_LEVELS_BELOW).entries()) {
      const { letter, rule } = this.tree.judgement(id);
      const encloses = letter === "s" ? !/^(Block|Seq)/.test(rule) : isPastStatement;
      if (level > 0 && encloses) return level;
      isPastStatement ||= letter === "s";
    }
    return Math.min(MOST_LEVELS_BELOW, this.path.length) - 1;
  }

  /** The level of the lowest judgement to draw. @param {boolean} hasRoom */
  lowestLevel(hasRoom) {
    const usual = Math.max(this.enclosingLevel(), hasRoom ? LEVELS_BELOW : 0) + this.extraLevels;
    return Math.min(this.path.length - 1, Math.max(usual, this.isAllUnfolded ? this.levelOf(this.rootOfAll) : 0));
  }

  /** @param {number} first The first round of a judgement on the path. */
  levelOf(first) {
    return this.path.findIndex((_, level) => this.at(level) === first);
  }

  /** The first round of the judgement at `level`. @param {number} level */
  at(level) {
    return this.tree.firstRound(this.path[level]);
  }

  /** Unfolds the largest part around the current judgement that is not too large, or else the start of its own part. */
  unfoldAll() {
    this.isAllUnfolded = true;
    for (const level of this.path.keys()) {
      const { heights, isWhole } = this.partAbove(this.at(level));
      if (level > 0 && !isWhole) break;
      [this.all, this.rootOfAll] = [heights, this.at(level)];
    }
  }

  /** The rounds of a loop are all at one height. @param {number} root */
  partAbove(root) {
    const heights = new Map([[root, 0]]);
    for (const [id, height] of heights) {
      for (const premise of this.tree.premises(id)) {
        if (heights.size >= MOST_UNFOLDED || height >= MOST_LEVELS_UNFOLDED) return { heights, isWhole: false };
        heights.set(premise, this.tree.round(premise) > 1 ? height : height + 1);
      }
    }
    return { heights, isWhole: true };
  }

  /** @param {number} id */
  isOfAll(id) {
    return this.isAllUnfolded && this.all.has(id);
  }

  /** Whether the user has asked for its premises, or for none; undefined if neither. @param {number} id */
  choice(id) {
    return this.chosen.get(this.tree.key(id)) ?? (this.isOfAll(id) || undefined);
  }

  /** Goes back to what a step shows by itself. */
  forget() {
    for (const choices of [this.chosen, this.widened, this.listed]) choices.clear();
    this.extraLevels = 0;
    this.isAllUnfolded = false;
  }
}
