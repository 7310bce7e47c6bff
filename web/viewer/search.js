// Finding a step, or a judgement.

/**
 * The first step after `from` that is of the kind `sought`. Failing that, the end; or for a line, its first step. Null
 * if that takes steps which `run` does not hold.
 * @param {import("./run.js").Run} run
 * @param {number} from
 * @param {import("./run.js").Sought} sought
 * @param {boolean} holdsAll
 */
export function searchHeld(run, from, sought, holdsAll) {
  /** @param {number} number */
  const fits = (number) => {
    const { depth, line, place } = run.step(number);
    return "depth" in sought
      ? depth <= sought.depth
      : line === sought.line && run.sources[place.source].name === sought.source;
  };
  if (from < run.first) return null;
  for (let step = from + 1; step <= run.end; step++) if (fits(step)) return step;
  if (!holdsAll) return null;
  if ("depth" in sought) return run.last;
  for (let step = 1; step < from; step++) if (fits(step)) return step;
  return from;
}

/**
 * Goes up from the root for as long as some premise `fits`.
 * @param {import("./run.js").Tree} tree
 * @param {(id: number) => boolean} fits
 */
export function climb(tree, fits) {
  let id = 0;
  while (tree.size > 0) {
    const premise = tree.premises(id).findLast(fits);
    if (premise === undefined) break;
    id = premise;
  }
  return id;
}

/**
 * The innermost typing judgement about the text at `inner`.
 * @param {import("./run.js").Tree} types
 * @param {import("./run.js").Place} inner
 */
export function typeOfPlace(types, inner) {
  /** @param {number} id @returns {boolean} */
  const isAround = (id) => {
    const { place, rule } = types.judgement(id);
    if (rule === "Function") return types.premises(id).some(isAround);
    return place.source === inner.source && place.start <= inner.start && inner.end <= place.end;
  };
  return climb(types, isAround);
}
