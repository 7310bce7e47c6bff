// Two edits of one text, made in two tabs, as one.

/** @typedef {{from: number, to: number, insert: string}} Change */

/**
 * The one replacement that makes `after` of `before`.
 * @param {string} before
 * @param {string} after
 * @returns {Change}
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

/**
 * Where both changed the same part of `base`, both new texts are kept.
 * @param {string} base
 * @param {string} mine
 * @param {string} theirs
 */
export function merge(base, mine, theirs) {
  if (mine === base || mine === theirs) return theirs;
  if (theirs === base) return mine;
  const [first, second] = [difference(base, theirs), difference(base, mine)].sort((a, b) => a.from - b.from);
  const between = base.slice(first.to, Math.max(first.to, second.from));
  return base.slice(0, first.from) + first.insert + between + second.insert + base.slice(Math.max(first.to, second.to));
}
