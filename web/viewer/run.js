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
 *   The root, 0, is its own parent. `round` is 1 but for a loop's judgement of the same loop again, and all else is its own
 *   `firstRound`. A judgement has the same `key` in every stretch of its run.
 * @typedef {[name: string, text: string]} NamedRule A rule in general form.
 * @typedef {{number: number, step: number, before: string, marked: string, after: string, rule: string}} Reduction
 * @typedef {{sources: Source[], first: number, end: number, last: number, hasMore: boolean, error: string, failedAt: Place | null,
 *   step: (number: number) => Step, moment: (number: number) => Moment, derivation: Tree, types: Tree,
 *   reductions: Reduction[] | null, hasMoreReductions: boolean, rules: NamedRule[], byRules: string | null,
 *   waitsForInput: boolean}} Run
 *   Step 0 is the start, and `last` the end. It holds the steps after `first`, up to `end`. `byRules` names the user's
 *   file of rules, if it goes by one.
 * @typedef {{depth: number} | {source: string, line: number}} Sought A step that is no deeper, or is on that line.
 * @typedef {{around: (step: number, withReductions: boolean) => Promise<Run | null>,
 *   search: (from: number, sought: Sought) => Promise<number | null>}} Feed A live engine. Null is its failure.
 */

/**
 * The data in a page. Numbers stand for entries of `texts` and `places`.
 * @typedef {[length: number, running: number, changed: number[], edits: number[][]]} Changes
 * @typedef {{sources: Source[], places: number[][], texts: string[], judgements: number[][], types: number[][],
 *   steps: [number, number, Changes, number, number, number, number, string][], hasMore: boolean, error: string,
 *   reductions: {lines: number[][], hasMore: boolean} | null, failedAt: number | null, lastOutput: string,
 *   first: number, last: number, rules: NamedRule[], byRules: string | null, waitsForInput?: boolean}} Recording
 */

/** @param {Recording} data @param {number} number @returns {Place} */
function placeOf(data, number) {
  const [source, start, end] = data.places[number];
  return { source, start, end };
}

/** @param {Recording} data @param {number[][]} list @returns {Tree} */
function recordedTree(data, list) {
  /** @type {number[][]} */
  const premises = list.map(() => []);
  // Each step follows these down to the root, which may be far.
  const [parents, firstRounds] = [new Int32Array(list.length), new Int32Array(list.length)];
  for (let id = 1; id < list.length; id++) {
    parents[id] = id - list[id][0];
    firstRounds[id] = list[id][1] > 0 ? firstRounds[parents[id]] : id;
    premises[parents[id]].push(id);
  }
  return {
    size: list.length,
    premises: (id) => premises[id],
    parent: (id) => parents[id],
    firstRound: (id) => firstRounds[id],
    round: (id) => list[id][1] + 1,
    key: (id) => id + list[id][2],
    judgement(id) {
      const [, , , place, step, cutAt, ...texts] = list[id];
      const [rule, context, subject, letter, verdict, environment, side] = texts.map((number) => data.texts[number]);
      const result = data.waitsForInput && verdict === "stuck" ? "…" : verdict;
      return { place: placeOf(data, place), step, cutAt, rule, context, subject, letter, result, environment, side };
    },
  };
}

/** @type {Tree} */
export const NO_TREE = recordedTree(/** @type {Recording} */ ({}), []);

/** Replays the changes from the start, which is quick even for a full page. @param {Recording} data @param {number} number */
function recordedMoment(data, number) {
  /** @type {number[][]} */
  const edited = [];
  let output = "";
  for (let step = 0; step <= number; step++) {
    for (const edit of data.steps[step][2][3]) edited[edit[0]] = edit;
    output += data.steps[step][7];
  }
  const [length, running, changed] = data.steps[number][2];
  /** @type {number[]} */
  const starts = [];
  for (let position = 0; position < length; position++) {
    if (data.texts[edited[position][1]] === "call") starts.push(position);
  }
  /** @param {number} call */
  const rowsOf = (call) =>
    edited.slice(starts[call], starts[call + 1] ?? length).map(([position, kind, name, value]) => ({
      kind: data.texts[kind],
      name: data.texts[name],
      value: data.texts[value],
      changed: changed.includes(position),
    }));
  if (data.first + number === data.last) output += data.lastOutput;
  return { calls: starts.length, call: rowsOf, running, output };
}

/** @param {Recording} data @returns {Run} */
export function recordedRun(data) {
  const { sources, texts, hasMore, error, first, last } = data;
  return {
    sources,
    rules: data.rules,
    byRules: data.byRules,
    waitsForInput: data.waitsForInput ?? false,
    hasMore,
    error,
    first,
    end: first + data.steps.length - 1,
    last,
    failedAt: data.failedAt === null ? null : placeOf(data, data.failedAt),
    step(number) {
      const [place, judgement, , line, depth, text, changes, output] = data.steps[number - first];
      return { place: placeOf(data, place), judgement, line, depth, text: texts[text], changes: texts[changes], output };
    },
    moment: (number) => recordedMoment(data, number - first),
    derivation: recordedTree(data, data.judgements),
    types: recordedTree(data, data.types),
    reductions:
      data.reductions?.lines.map(([number, step, ...parts]) => {
        const [before, marked, after, rule] = parts.map((part) => texts[part]);
        return { number, step, before, marked, after, rule };
      }) ?? null,
    hasMoreReductions: data.reductions?.hasMore ?? false,
  };
}
