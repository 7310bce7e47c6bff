// The page has one current step, and every part follows it.
import { connectControls, drawControls, nextOnLine, stepInAddress } from "./controls.js";
import { DerivationPane } from "./derivation.js";
import { byId, thousands } from "./dom.js";
import { drawEnvironment } from "./environment.js";
import { drawOutput } from "./output.js";
import { recordedRun } from "./run.js";
import { SourcePane } from "./source.js";
import { drawReductions, drawTrace } from "./tables.js";

const TABS = ["derivation", "trace", "reductions"];

/** @param {import("./run.js").Run} run */
export function showRun(run) {
  let current = 0;
  let tab = TABS[0];
  const typesSwitch = /** @type {HTMLInputElement} */ (byId("types"));
  const source = new SourcePane(run.sources, (text, line) => go(nextOnLine(run, current, text, line)));
  const derivation = new DerivationPane(run.derivation, false, go, drawSource);
  const types = new DerivationPane(run.types, true, go, drawSource);

  /** @param {number} step */
  function go(step) {
    current = Math.max(0, Math.min(run.last, step));
    const moment = run.moment(current);
    drawControls(run, current, `Step ${thousands(current)} of ${thousands(run.last)}${run.hasMore ? "+" : ""}`);
    const isLast = current === run.last;
    const more = `The run goes on: this page holds its first ${thousands(run.last)} steps.`;
    drawOutput(moment.output, isLast ? run.error : "", isLast && run.hasMore ? more : "");
    drawSource(null);
    drawEnvironment(moment);
    drawTab();
  }

  /** @param {import("./run.js").Place | null} pointed */
  function drawSource(pointed) {
    const done = run.step(current).place;
    const next = current < run.last ? run.step(current + 1).place : null;
    const failed = next ? null : run.failedAt;
    source.draw({ done, next, failed, pointed }, pointed ?? failed ?? (current === 0 && next ? next : done));
  }

  function drawTab() {
    for (const name of TABS) {
      byId(name).hidden = name !== tab;
      byId(`tab-${name}`).ariaSelected = String(name === tab);
    }
    byId("typing").hidden = byId("rule").hidden = tab !== "derivation";
    typesSwitch.ariaChecked = String(typesSwitch.checked);
    if (tab === "trace") drawTrace(run, current, go);
    else if (tab === "reductions") drawReductions(run, current, go);
    else if (typesSwitch.checked) types.show(typeOfStep());
    else derivation.show(current === run.last && run.failedAt ? stuckJudgement() : run.step(current).judgement);
  }

  /** The innermost typing judgement about the text of the current step. */
  function typeOfStep() {
    const step = run.step(current).place;
    /** @param {number} id @returns {boolean} */
    const holdsStep = (id) => {
      const { place, rule } = run.types.judgement(id);
      if (rule === "Function") return run.types.premises(id).some(holdsStep);
      return place.source === step.source && place.start <= step.start && step.end <= place.end;
    };
    return climb(run.types, holdsStep);
  }

  function stuckJudgement() {
    return climb(run.derivation, (id) => run.derivation.judgement(id).result === "stuck");
  }

  for (const name of TABS) {
    byId(`tab-${name}`).addEventListener("click", () => {
      tab = name;
      drawTab();
    });
  }
  typesSwitch.addEventListener("change", drawTab);
  connectControls(run, () => current, go);
  const name = run.sources[0].name.replace(/.*[/\\]/, "");
  byId("title").textContent = name;
  document.title = `${name} · bigstep`;
  go(stepInAddress());
}

/** Goes up from the root for as long as some premise `fits`. @param {import("./run.js").Tree} tree @param {(id: number) => boolean} fits */
function climb(tree, fits) {
  let id = 0;
  while (!tree.isEmpty) {
    const premise = tree.premises(id).findLast(fits);
    if (premise === undefined) break;
    id = premise;
  }
  return id;
}

showRun(recordedRun(JSON.parse(byId("run").textContent ?? "")));
