// What the viewer may ask about a run, and the answers for one that was recorded.

/**
 * @typedef {{name: string, text: string, kinds: string}} Source `kinds` has a letter for each character's colour.
 * @typedef {{source: number, start: number, end: number}} Place
 * @typedef {{kind: string, name: string, value: string, changed: boolean}} Row A variable, a block, a call with
 *   its site as `value`, or what that call `returns`.
 * @typedef {{place: Place, judgement: number, line: number, depth: number, text: string, changes: string,
 *   output: string}} Step
 * @typedef {{calls: number, call: (number: number) => Row[], running: number, output: string}} Moment
 *   Calls are numbered from 0, the top level.
 * @typedef {{place: Place, step: number, cutAt: number, rule: string, context: string,
 *   subject: string, letter: string, result: string, environment: string, side: string}} Judgement
 *   `letter` is `s` for a statement, and `e` for an expression.
 *   If some of its premises are left out, `cutAt` is the step of the first; otherwise it is 0.
 * @typedef {{size: number, judgement: (id: number) => Judgement, premises: (id: number) => number[],
 *   parent: (id: number) => number, round: (id: number) => number, firstRound: (id: number) => number,
 *   key: (id: number) => number}} Tree
 *   The root, 0, is its own parent. `round` is 1 but for a loop's judgement of the same loop again, and all else is
 *   its own `firstRound`. A judgement has the same `key` in every stretch of its run.
 * @typedef {{name: string, text: string}} NamedRule A rule in general form.
 * @typedef {{number: number, step: number, before: string, marked: string, after: string, rule: string}} Reduction
 * @typedef {{sources: Source[], first: number, end: number, last: number, hasMore: boolean, error: string,
 *   failedAt: Place | null, step: (number: number) => Step, moment: (number: number) => Moment, derivation: Tree,
 *   types: Tree, reductions: Reduction[] | null, hasMoreReductions: boolean, rules: NamedRule[],
 *   byRules: string | null, typingRules: NamedRule[], waitsForInput: boolean}} Run
 *   Step 0 is the start, and `last` the end. It holds the steps after `first`, up to `end`. `byRules` names the user's
 *   file of rules, if it goes by one.
 * @typedef {{depth: number} | {source: string, line: number}} Sought A step that is no deeper, or is on that line.
 * @typedef {{around: (step: number, withReductions: boolean) => Promise<Run | null>,
 *   search: (from: number, sought: Sought) => Promise<number | null>}} Feed A live engine. Null is its failure.
 */

/**
 * The data in a page. `src/explain/recording/data.rs` has the meaning of each field. A table is stored by columns, and
 * has the number of its rows as its `length`. Texts and places are given by their numbers in `texts` and `places`.
 * @typedef {{length: number, source: number[], start: number[], end: number[]}} Places
 * @typedef {{length: number, place: number[], judgement: number[], line: number[], depth: number[], text: number[],
 *   changes: number[], output: string[], edits: number[], rows: number[], running: number[],
 *   changed: number[][]}} Steps
 * @typedef {{length: number, position: number[], kind: number[], name: number[], value: number[]}} Edits
 * @typedef {{length: number, toParent: number[], earlierRounds: number[], skipped: number[], step: number[],
 *   place: number[], cutAt: number[], rule: number[], context: number[], subject: number[], letter: number[],
 *   result: number[], environment: number[], sideCondition: number[]}} Judgements
 * @typedef {{length: number, number: number[], step: number[], before: number[], marked: number[], after: number[],
 *   rule: number[]}} Reductions
 * @typedef {{sources: Source[], places: Places, texts: string[], byRules: string | null, rules: NamedRule[],
 *   typingRules: NamedRule[], first: number, last: number, steps: Steps, edits: Edits, judgements: Judgements,
 *   types: Judgements, reductions: Reductions | null, hasMoreReductions: boolean, hasMore: boolean,
 *   waitsForInput: boolean, failedAt: number | null, lastOutput: string, error: string}} Recording
 */

/** @param {Recording} data @param {number} number @returns {Place} */
function placeOf({ places }, number) {
  return { source: places.source[number], start: places.start[number], end: places.end[number] };
}

/** @param {Recording} data @param {Judgements} list @returns {Tree} */
function recordedTree(data, list) {
  /** @type {number[][]} */
  const premises = Array.from({ length: list.length }, () => []);
  // Each step follows these down to the root, which may be far.
  const [parents, firstRounds] = [new Int32Array(list.length), new Int32Array(list.length)];
  for (let id = 1; id < list.length; id++) {
    parents[id] = id - list.toParent[id];
    firstRounds[id] = list.earlierRounds[id] > 0 ? firstRounds[parents[id]] : id;
    premises[parents[id]].push(id);
  }
  return {
    size: list.length,
    premises: (id) => premises[id],
    parent: (id) => parents[id],
    firstRound: (id) => firstRounds[id],
    round: (id) => list.earlierRounds[id] + 1,
    key: (id) => id + list.skipped[id],
    judgement(id) {
      const { texts } = data;
      const result = texts[list.result[id]];
      return {
        place: placeOf(data, list.place[id]),
        step: list.step[id],
        cutAt: list.cutAt[id],
        rule: texts[list.rule[id]],
        context: texts[list.context[id]],
        subject: texts[list.subject[id]],
        letter: texts[list.letter[id]],
        result: data.waitsForInput && result === "stuck" ? "…" : result,
        environment: texts[list.environment[id]],
        side: texts[list.sideCondition[id]],
      };
    },
  };
}

/** @type {Tree} */
export const NO_TREE = recordedTree(/** @type {Recording} */ ({}), /** @type {Judgements} */ ({ length: 0 }));

/**
 * Replays the edits from the start, which is quick even for a full page.
 * @param {Recording} data
 * @param {number} number
 */
function recordedMoment(data, number) {
  const { steps, edits, texts } = data;
  /** For each row of the environment, the latest edit of it. @type {number[]} */
  const latest = [];
  for (let edit = 0; edit < steps.edits[number]; edit++) latest[edits.position[edit]] = edit;
  const length = steps.rows[number];
  /** @type {number[]} */
  const starts = [];
  for (let position = 0; position < length; position++) {
    if (texts[edits.kind[latest[position]]] === "call") starts.push(position);
  }
  /** @param {number} call */
  const rowsOf = (call) =>
    latest.slice(starts[call], starts[call + 1] ?? length).map((edit) => ({
      kind: texts[edits.kind[edit]],
      name: texts[edits.name[edit]],
      value: texts[edits.value[edit]],
      changed: steps.changed[number].includes(edits.position[edit]),
    }));
  let output = steps.output.slice(0, number + 1).join("");
  if (data.first + number === data.last) output += data.lastOutput;
  return { calls: starts.length, call: rowsOf, running: steps.running[number], output };
}

/** @param {Recording} data @param {number} index @returns {Step} */
function recordedStep(data, index) {
  const { steps, texts } = data;
  return {
    place: placeOf(data, steps.place[index]),
    judgement: steps.judgement[index],
    line: steps.line[index],
    depth: steps.depth[index],
    text: texts[steps.text[index]],
    changes: texts[steps.changes[index]],
    output: steps.output[index],
  };
}

/** @param {Recording} data @returns {Reduction[] | null} */
function recordedReductions({ reductions, texts }) {
  if (reductions === null) return null;
  return Array.from({ length: reductions.length }, (_, index) => ({
    number: reductions.number[index],
    step: reductions.step[index],
    before: texts[reductions.before[index]],
    marked: texts[reductions.marked[index]],
    after: texts[reductions.after[index]],
    rule: texts[reductions.rule[index]],
  }));
}

/** @param {Recording} data @returns {Run} */
export function recordedRun(data) {
  const { sources, hasMore, error, first, last } = data;
  return {
    sources,
    rules: data.rules,
    typingRules: data.typingRules,
    byRules: data.byRules,
    waitsForInput: data.waitsForInput,
    hasMore,
    error,
    first,
    end: first + data.steps.length - 1,
    last,
    failedAt: data.failedAt === null ? null : placeOf(data, data.failedAt),
    step: (number) => recordedStep(data, number - first),
    moment: (number) => recordedMoment(data, number - first),
    derivation: recordedTree(data, data.judgements),
    types: recordedTree(data, data.types),
    reductions: recordedReductions(data),
    hasMoreReductions: data.hasMoreReductions,
  };
}
